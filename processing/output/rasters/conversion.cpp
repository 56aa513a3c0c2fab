#include "processing/output/rasters/conversion.h"

#include <QDir>
#include <QRegularExpression>

#include <mutex>

#include "curvekrige/core/parallel.h"
#include "processing/output/grid/rasterlimits.h"
#include "processing/output/rasters/formatoptions.h"

namespace curvekrige {
namespace {

GDALDriver *driverNamed(const QString &name) {
  return GetGDALDriverManager()->GetDriverByName(qUtf8Printable(name));
}

bool isArrayPath(const Location &location) {
  return location.kind != Location::Kind::Folder &&
         QStringList{"nc", "zarr"}.contains(QFileInfo(location.path).suffix().toLower());
}

constexpr float kProbe = -1234.5625F;
constexpr int kMostBandsTried = 8;

/// Tries the format on a few cells, because drivers do not say which bands and options they take. Returns
/// what is read back of kProbe, or NaN.
float probe(GDALDriver &driver, const StagedOutput &output, Grid grid, int bands,
            CPLStringList options = {}) {
  const GdalErrors quiet;
  grid.part.setSize({2, 2});
  const Dataset sample(driverNamed("MEM")->Create("", 2, 2, bands, GDT_Float32, nullptr));
  if (!sample) return NAN;
  georeference(*sample, grid);
  for (GDALRasterBand *band : sample->GetBands()) band->Fill(kProbe);
  QDir folder(output.scratchPath("trial"));
  folder.mkpath(".");
  const QString path = folder.filePath(QFileInfo(output.stagedPath()).fileName());
  Dataset copy(driver.CreateCopy(qUtf8Printable(path), sample.get(), TRUE, options.List(), nullptr, nullptr));
  const bool isMade = copy != nullptr;
  copy.reset();
  if (isMade) copy = openDataset(path, GDAL_OF_RASTER);
  float cell = 0;
  const bool isWhole = copy && copy->GetRasterCount() == bands &&
                       copy->GetRasterBand(bands)->RasterIO(GF_Read, 0, 0, 1, 1, &cell, 1, 1, GDT_Float32, 0,
                                                            0, nullptr) == CE_None;
  copy.reset();
  folder.removeRecursively();
  return isWhole ? cell : NAN;
}

}  // namespace

bool isArrayOutput(const Destination &output) {
  const StagedOutput *staged = output.open();
  return staged && isArrayPath(staged->location());
}

QString rasterDriver(const StagedOutput &output, const Grid &grid, const Bands &bands) {
  const Location &location = output.location();
  const int count = bandCount(bands);
  if (count < 1 || (count > kMostBands && !isArrayPath(location))) {
    refuse(tr("%1 would have %2 bands, and the limit is %3. Write a .nc or a .zarr, which have none, or "
              "choose fewer %4.")
               .arg(location.parameter, formatCount(count), formatCount(kMostBands),
                    areRealisations(bands) ? "with SAVED_REALIZATIONS" : "with SLICES"));
  }
  const QString extension = QFileInfo(location.path).suffix().toLower();
  if (location.kind == Location::Kind::Folder || extension == "tif" || extension == "tiff")
    return grid.storage.isCloudOptimised || location.format == "COG" ? "COG" : "GTiff";
  if (const QString driver = extension == "nc" ? "netCDF" : "Zarr";
      isArrayPath(location) && driverNamed(driver)) {
    const QString name = driver == "Zarr" ? driver : "NetCDF";
    if (!grid.turn.isIdentity())
      refuse(tr("%1: %2 cannot hold the rotated cells of TEMPLATE. Use .tif.").arg(location.parameter, name));
    if (std::min(grid.part.width(), grid.part.height()) < 2) {
      refuse(tr("%1: %2 cannot tell the cell size of a single row or column. Use .tif.")
                 .arg(location.parameter, name));
    }
    return driver;
  }
  for (int i = 0; i < GetGDALDriverManager()->GetDriverCount() && extension != "vrt"; ++i) {
    GDALDriver &driver = *GetGDALDriverManager()->GetDriver(i);
    const bool writes =
        driver.GetMetadataItem(GDAL_DCAP_CREATE) || driver.GetMetadataItem(GDAL_DCAP_CREATECOPY);
    const bool isChosen = location.format.isEmpty() || location.format == driver.GetDescription();
    if (writes && isChosen && driver.GetMetadataItem(GDAL_DCAP_RASTER) &&
        QString(driver.GetMetadataItem(GDAL_DMD_EXTENSIONS)).split(' ').contains(extension) &&
        probe(driver, output, grid, count) == kProbe) {
      return driver.GetDescription();
    }
  }
  refuse(tr("%1: the format .%2 cannot hold these bands (%3, of decimal numbers). Use .tif or .nc.")
             .arg(location.parameter, extension, formatCount(count)));
}

void tryCreationOptions(const QString &driver, const StagedOutput &output, const Grid &grid, int bands) {
  if (grid.storage.creationOptions.isEmpty()) return;
  CPLStringList options = creationOptions(driver, grid.storage);
  // GDAL loses the errors of its compressing threads.
  if (options.FetchNameValue("NUM_THREADS")) options.SetNameValue("NUM_THREADS", "1");
  const float cell = probe(*driverNamed(driver), output, grid, std::min(bands, kMostBandsTried), options);
  // A lossy option may round it.
  if (!(std::abs(cell / kProbe - 1) < 0.1))
    refuse(tr("With CREATION_OPTIONS '%1', the format %2 of %3 cannot hold decimal numbers. Remove them, or "
              "use COMPRESSION.")
               .arg(grid.storage.creationOptions.join('|'), driver, output.location().parameter));
}

QStringList sliceFileNames(const Grid &grid, const Bands &bands) {
  static const QRegularExpression unsafe("[^\\p{L}\\p{N}.-]+");
  const auto padded = [](int number, int most) {
    return QString::number(number).rightJustified(QString::number(most).size(), '0');
  };
  const int count = bandCount(bands);
  const QString part =
      grid.part.height() < grid.rows ? "_row" + padded(grid.part.top() + 1, grid.rows) : QString();
  QStringList names;
  for (int i = 0; i < count; ++i)
    names << bandName(bands, i).remove(':').replace(unsafe, "_").left(60) + part + ".tif";
  const auto *slices = std::get_if<Slices>(&bands);
  const bool ascends = std::adjacent_find(names.cbegin(), names.cend(), std::greater_equal()) == names.cend();
  if (slices && slices->axis.isDated() && ascends) return names;
  for (int i = 0; i < count; ++i) names[i].prepend(padded(i + 1, count) + '_');
  return names;
}

void Conversion::toFolder() const {
  const QStringList names = sliceFileNames(grid, bands);
  int side = 0;
  source.GetRasterBand(1)->GetBlockSize(&side, &side);
  std::mutex reading;
  parallelFor(names.size(), feedback, [&](Index index) {
    const auto band = static_cast<int>(index);
    const ThreadLimit oneEach(1);
    const QString path = output.stagedPath() + '/' + names[band];
    const bool streams = streamsTiff(grid.storage);
    const QString working = streams ? path : output.scratchPath(QString("slice%1.tif").arg(band));
    TiffWriter file(output, working, grid, bands, band, 1, side, streams ? grid.storage : Storage());
    describeVariable(file.dataset(), variable);
    std::vector<float> cells(static_cast<size_t>(side) * side);
    for (int row = 0; row * side < grid.part.height(); ++row) {
      feedback.throwIfCancelled();
      for (int column = 0; column * side < grid.part.width(); ++column) {
        std::unique_lock lock(reading);
        const GdalErrors errors;
        if (source.GetRasterBand(band + 1)->ReadBlock(column, row, cells.data()) != CE_None)
          output.fail(errors.first());
        lock.unlock();
        file.writeBlocks(column, row, cells.data());
      }
    }
    file.close();
    if (streams) return;
    Quiet quiet(feedback);
    if (const Dataset whole = openDataset(working, GDAL_OF_RASTER))
      copy(*whole, grid.storage.isCloudOptimised ? "COG" : "GTiff", path, quiet);
    else
      output.fail(tr("its working file cannot be read"));
    QFile::remove(working);
  });
}

void Conversion::toFormat(const QString &driver) const {
  copy(source, driver, output.stagedPath(), feedback);
}

void Conversion::copy(GDALDataset &from, const QString &driver, const QString &path,
                      Feedback &progress) const {
  CPLStringList options = creationOptions(driver, grid.storage);
  // A block of a Cloud Optimized GeoTIFF holds all the bands.
  if (driver == "COG" && !options.FetchNameValue("BLOCKSIZE"))
    options.SetNameValue("BLOCKSIZE", from.GetRasterCount() > 1000 ? "64"
                                      : from.GetRasterCount() > 50 ? "128"
                                                                   : "512");
  const auto report = [](double share, const char *, void *data) {
    auto &listener = *static_cast<Feedback *>(data);
    listener.progress(share);
    return listener.isCancelled() ? FALSE : TRUE;
  };
  const GdalErrors errors;
  Dataset made(
      driverNamed(driver)->CreateCopy(qUtf8Printable(path), &from, FALSE, options.List(), report, &progress));
  const bool isMade = made != nullptr;
  made.reset();
  feedback.throwIfCancelled();
  if (!isMade || errors.any()) output.fail(errors.first());
}

}  // namespace curvekrige
