#include "processing/output/rasters/arrays.h"

#include <cpl_compressor.h>

#include <QJsonDocument>

#include "processing/output/files/cf.h"
#include "processing/output/files/headroom.h"
#include "processing/output/rasters/formatoptions.h"

namespace curvekrige {
namespace {

using cf::annotate;
using cf::Coordinate;

/// It is the unlimited dimension, along which other programs join files.
Coordinate sliceCoordinate(const Bands &bands) {
  const auto *slices = std::get_if<Slices>(&bands);
  if (!slices) {
    const int count = bandCount(bands);
    return {"band",
            Vector::LinSpaced(count, 1, count),
            {{"band_names", std::get<QStringList>(bands).join("; ")}},
            true};
  }
  Coordinate axis = cf::sliceCoordinate(*slices);
  axis.isUnlimited = true;
  return axis;
}

std::vector<Coordinate> coordinates(const Grid &grid, const Bands &bands) {
  std::vector<Coordinate> all;
  if (std::holds_alternative<Slices>(bands) || bandCount(bands) > 1) all.push_back(sliceCoordinate(bands));
  const Vector y =
      Vector::NullaryExpr(grid.part.height(), [&](Index i) { return grid.y(grid.part.top() + i); });
  const Vector x =
      Vector::NullaryExpr(grid.part.width(), [&](Index i) { return grid.x(grid.part.left() + i); });
  const auto [east, north] = cf::placeCoordinates(grid.crs, x, y);
  all.insert(all.end(), {north, east});
  return all;
}

/// In the units of the time axis; empty unless the slices are periods.
Vector endsOf(const Bands &bands) {
  const auto *slices = std::get_if<Slices>(&bands);
  if (!slices || !slices->axis.isDated() || slices->ends.size() == 0) return {};
  const bool isDaily = (slices->times.array() == slices->times.array().floor()).all();
  return isDaily ? slices->ends : Vector((slices->ends.array() * 864e5).round() / 1000);
}

/// TMAX for the values, and TMAX_sd for OUTPUT_SD.
std::string variableName(const Variable &variable, const QString &parameter) {
  if (!variable.isDeclared || variable.name.isEmpty()) return "value";
  return cf::safeName(variable.name + parameter.mid(QString("OUTPUT").size()).toLower(), "value",
                      {"x", "y", "lon", "lat", "time", "month", "slice", "band", "crs"});
}

QString inputsOf(const Provenance &provenance) {
  return QString::fromUtf8(QJsonDocument(provenance.inputs).toJson(QJsonDocument::Compact));
}

/// Returns the values, or null if GDAL failed. Zarr gets no bounds, which would stop GDAL from opening it as
/// one raster.
std::shared_ptr<GDALMDArray> define(GDALGroup &root, const Grid &grid, const Bands &bands,
                                    const Variable &variable, const Location &output, bool isZarr,
                                    const CPLStringList &storage) {
  const auto doubles = GDALExtendedDataType::Create(GDT_Float64);
  const auto chunked = [](const QString &sizes) { return gdalOptions({"BLOCKSIZE=" + sizes}); };
  const std::vector<Coordinate> axes = coordinates(grid, bands);
  std::vector<std::shared_ptr<GDALDimension>> dimensions;
  std::vector<std::shared_ptr<GDALMDArray>> variables;
  for (const Coordinate &axis : axes) {
    const CPLStringList options =
        gdalOptions({axis.isUnlimited && !isZarr ? "UNLIMITED=YES" : "UNLIMITED=NO"});
    dimensions.push_back(root.CreateDimension(axis.name, "", "", axis.values.size(), options.List()));
    if (!dimensions.back()) return {};
    variables.push_back(root.CreateMDArray(axis.name, {dimensions.back()}, doubles,
                                           chunked(QString::number(axis.values.size())).List()));
    if (!variables.back()) return {};
    annotate(*variables.back(), axis.attributes);
    // Only then does GDAL name the dimensions as xarray needs them.
    if (isZarr) dimensions.back()->SetIndexingVariable(variables.back());
  }
  std::shared_ptr<GDALMDArray> bounds;
  if (endsOf(bands).size() > 0 && !isZarr) {
    const auto sides = root.CreateDimension("bnds", "", "", 2);
    bounds = sides ? root.CreateMDArray("time_bnds", {dimensions[0], sides}, doubles,
                                        chunked(QString("%1,2").arg(bandCount(bands))).List())
                   : nullptr;
    if (!bounds) return {};
    annotate(*variables[0], {{"bounds", "time_bnds"}});
  }
  auto values = root.CreateMDArray(variableName(variable, output.parameter), dimensions,
                                   GDALExtendedDataType::Create(GDT_Float32), storage.List());
  if (!values) return {};
  values->SetNoDataValue(kNoData);
  const bool isMain = output.parameter == "OUTPUT" || !output.definition;
  const QStringList words{variable.name, axes.size() == 2 ? bandName(bands, 0)
                                         : isMain         ? QString()
                                                          : output.description.toLower()};
  annotate(*values, cf::attributesOf({words.filter(QRegularExpression(".")).join(": "), variable.unit}));
  const OGRSpatialReference reference = spatialReference(grid.crs);
  if (!reference.IsEmpty()) values->SetSpatialRef(&reference);
  for (size_t i = 0; i < axes.size(); ++i) {
    const GUInt64 start = 0;
    const size_t count = axes[i].values.size();
    if (!variables[i]->Write(&start, &count, nullptr, nullptr, doubles, axes[i].values.data())) {
      return {};
    }
  }
  if (!bounds) return values;
  const Matrix edges =
      (Matrix(2, axes[0].values.size()) << axes[0].values.transpose(), endsOf(bands).transpose()).finished();
  const std::array<GUInt64, 2> start{};
  const std::array<size_t, 2> count{static_cast<size_t>(edges.cols()), 2};
  return bounds->Write(start.data(), count.data(), nullptr, nullptr, doubles, edges.data()) ? values
                                                                                            : nullptr;
}

/// The format has no band names, so they go into GDAL's sidecar, with the provenance.
QByteArray auxiliaryXml(const Bands &bands, const Provenance &provenance) {
  QString xml = "<PAMDataset>\n<Metadata>\n";
  for (const auto &[key, text] :
       {std::pair(Provenance::kOutputKey, provenance.output), {Provenance::kInputsKey, inputsOf(provenance)}})
    xml += QString("<MDI key=\"%1\">%2</MDI>\n").arg(key, text.toHtmlEscaped());
  xml += "</Metadata>\n";
  for (int i = 0; i < bandCount(bands); ++i) {
    const auto *slices = std::get_if<Slices>(&bands);
    const QString share =
        slices && slices->isIncomplete(i)
            ? QString("<Metadata><MDI key=\"COMPLETE\">%1</MDI></Metadata>").arg(slices->complete[i])
            : QString();
    xml += QString("<PAMRasterBand band=\"%1\"><Description>%2</Description>%3</PAMRasterBand>\n")
               .arg(QString::number(i + 1), bandName(bands, i).toHtmlEscaped(), share);
  }
  return xml.toUtf8() + "</PAMDataset>\n";
}

class ArrayWriter : public BlockWriter {
public:
  ~ArrayWriter() override {
    const GdalErrors quiet;
    mValues.reset();
    mFile.reset();
  }

protected:
  /// A chunk has about `chunkCells`.
  ArrayWriter(const StagedOutput &output, const Grid &grid, const RasterSpec &spec, int side, int chunkCells)
      : mOutput(output),
        mSize(grid.part.size()),
        mSide(side),
        mBands(bandCount(spec.bands)),
        mDepth(std::clamp(chunkCells / (side * side), 1, mBands)),
        mHasBandAxis(std::holds_alternative<Slices>(spec.bands) || mBands > 1) {}

  void create(const QString &driver, const Grid &grid, const RasterSpec &spec, const Provenance &provenance) {
    const bool isZarr = driver == "Zarr";
    mOptions = creationOptions(driver, grid.storage);
    // NetCDF takes no chunk that is larger than its array.
    const QSize chunk = isZarr ? QSize(mSide, mSide) : mSize.boundedTo({mSide, mSide});
    mOptions.SetNameValue("BLOCKSIZE",
                          qUtf8Printable((mHasBandAxis ? QString("%1,").arg(mDepth) : QString()) +
                                         QString("%1,%2").arg(chunk.height()).arg(chunk.width())));
    const GdalErrors errors;
    mFile.reset(GetGDALDriverManager()
                    ->GetDriverByName(qUtf8Printable(driver))
                    ->CreateMultiDimensional(
                        qUtf8Printable(mOutput.stagedPath()), nullptr,
                        gdalOptions(isZarr ? QStringList() : QStringList{"FORMAT=NC4", "CONVENTIONS=CF-1.8"})
                            .List()));
    if (!mFile) mOutput.fail(errors.first());
    const std::shared_ptr<GDALGroup> root = mFile->GetRootGroup();
    annotate(*root, {{"source", "CurveKrige"},
                     {"curvekrige_output", provenance.output},
                     {"history", "curvekrige " + inputsOf(provenance)}});
    mValues = define(*root, grid, spec.bands, spec.variable, mOutput.location(), isZarr, mOptions);
    if (!mValues) mOutput.fail(errors.first());
  }

  void closeFile() {
    const GdalErrors errors;
    mValues.reset();
    mFile.reset();
    if (errors.any()) mOutput.fail(errors.first());
  }

  const StagedOutput &mOutput;
  QSize mSize;
  int mSide, mBands, mDepth;
  bool mHasBandAxis;
  CPLStringList mOptions;
  Dataset mFile;
  std::shared_ptr<GDALMDArray> mValues;
};

class NetCdfWriter final : public ArrayWriter {
public:
  NetCdfWriter(const StagedOutput &output, const Grid &grid, const RasterSpec &spec,
               const Provenance &provenance, int side)
      : ArrayWriter(output, grid, spec, side, 1 << 14),
        mHeadroom(output),
        mSidecar(auxiliaryXml(spec.bands, provenance)) {
    mHeadroom.require(8 * (4LL * mBands + mSize.width() + mSize.height()));
    create("netCDF", grid, spec, provenance);
  }

  void writeBlocks(int blockColumn, int blockRow, float *cells) override {
    const QRect block = QRect(blockColumn * mSide, blockRow * mSide, mSide, mSide) & QRect({}, mSize);
    const std::array<GUInt64, 3> start{0, static_cast<GUInt64>(block.top()),
                                       static_cast<GUInt64>(block.left())};
    const std::array<size_t, 3> size{static_cast<size_t>(mBands), static_cast<size_t>(block.height()),
                                     static_cast<size_t>(block.width())};
    // GDAL hands a buffer with strides to NetCDF a value at a time.
    std::vector<float> packed;
    for (Index band = 0; band < mBands && block.size() != QSize(mSide, mSide); ++band) {
      for (Index row = 0; row < block.height(); ++row) {
        const float *first = cells + (band * mSide + row) * mSide;
        packed.insert(packed.end(), first, first + block.width());
      }
    }
    const size_t skipped = mHasBandAxis ? 0 : 1;
    const std::lock_guard lock(mMutex);
    mHeadroom.require(4LL * (mBands + mDepth) * mSide * mSide);
    const GdalErrors errors;
    if (!mValues->Write(&start[skipped], &size[skipped], nullptr, nullptr,
                        GDALExtendedDataType::Create(GDT_Float32), packed.empty() ? cells : packed.data()))
      mOutput.fail(errors.first());
  }

  void close() override {
    mHeadroom.release();
    closeFile();
    mOutput.writeWhole(mOutput.stagedPath() + ".aux.xml", mSidecar);
  }

private:
  Headroom mHeadroom;  // which goes before the file closes
  QByteArray mSidecar;
  std::mutex mMutex;
};

/// GDAL writes the metadata. Chunks are files of their own, so each thread compresses and writes its own.
class ZarrWriter final : public ArrayWriter {
public:
  ZarrWriter(const StagedOutput &output, const Grid &grid, const RasterSpec &spec,
             const Provenance &provenance, int side)
      : ArrayWriter(output, grid, spec, side, 1 << 17) {
    create("Zarr", grid, spec, provenance);
    mFolder = output.stagedPath() + '/' + QString::fromStdString(mValues->GetName()) + '/';
    closeFile();
    const QString method = QString(mOptions.FetchNameValueDef("COMPRESS", "NONE")).toLower();
    mCompressor = CPLGetCompressor(qUtf8Printable(method));
    mLevel.SetNameValue("LEVEL", mOptions.FetchNameValueDef(qUtf8Printable(method + "_LEVEL"), "1"));
  }

  void writeBlocks(int blockColumn, int blockRow, float *cells) override {
    const size_t area = static_cast<size_t>(mSide) * mSide;
    std::vector<float> chunk(mDepth * area);
    QByteArray packed(static_cast<int>(5 * chunk.size() + 1000), Qt::Uninitialized);
    for (int first = 0; first < mBands; first += mDepth) {
      std::fill(std::copy_n(cells + first * area, std::min(mDepth, mBands - first) * area, chunk.begin()),
                chunk.end(), static_cast<float>(kNoData));
      void *bytes = mCompressor ? static_cast<void *>(packed.data()) : chunk.data();
      size_t size = mCompressor ? packed.size() : 4 * chunk.size();
      if (mCompressor && !mCompressor->pfnFunc(chunk.data(), 4 * chunk.size(), &bytes, &size,
                                               std::as_const(mLevel).List(), mCompressor->user_data))
        mOutput.fail(tr("a chunk could not be compressed"));
      const QString name = (mHasBandAxis ? QString("%1.").arg(first / mDepth) : QString()) +
                           QString("%1.%2").arg(blockRow).arg(blockColumn);
      mOutput.writeWhole(mFolder + name,
                         QByteArray::fromRawData(static_cast<const char *>(bytes), static_cast<int>(size)));
    }
  }

  void close() override {}

private:
  QString mFolder;
  const CPLCompressor *mCompressor = nullptr;
  CPLStringList mLevel;
};

}  // namespace

std::unique_ptr<BlockWriter> arrayWriter(const QString &driver, const StagedOutput &output, const Grid &grid,
                                         const RasterSpec &spec, const Provenance &provenance,
                                         int blockSide) {
  if (driver == "Zarr") return std::make_unique<ZarrWriter>(output, grid, spec, provenance, blockSide);
  return std::make_unique<NetCdfWriter>(output, grid, spec, provenance, blockSide);
}

}  // namespace curvekrige
