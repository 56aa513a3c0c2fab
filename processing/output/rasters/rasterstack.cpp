#include "processing/output/rasters/rasterstack.h"

#include <QDir>

#include "processing/output/grid/rasterlimits.h"
#include "processing/output/rasters/arrays.h"
#include "processing/output/rasters/conversion.h"
#include "processing/output/rasters/formatoptions.h"

namespace curvekrige {
namespace {

bool isFolder(const StagedOutput &output) { return output.location().kind == Location::Kind::Folder; }

bool isArray(const QString &driver) { return driver == "netCDF" || driver == "Zarr"; }

ValueRange rangeOf(const Eigen::Ref<const Eigen::MatrixXf> &values) {
  const Eigen::Map<const Eigen::ArrayXf> cells(values.data(), values.size());
  if (std::isfinite(cells.sum())) return {cells.minCoeff(), cells.maxCoeff()};
  ValueRange range{cells.minCoeff<Eigen::PropagateNumbers>(), cells.maxCoeff<Eigen::PropagateNumbers>()};
  if (std::isfinite(range.minimum + range.maximum)) return range;
  range = {};
  for (const float value : cells) range.add(value);
  return range;
}

}  // namespace

RasterStack::RasterStack(const Grid &grid, RasterSpec spec, Feedback &feedback)
    : mGrid(grid), mSpec(std::move(spec)) {
  for (const Destination &destination : mSpec.outputs) {
    StagedOutput *output = destination.open();
    if (!output) continue;
    output->setVariable(mSpec.variable);
    mProvenance = destination.staging().provenance();
    mTargets.push_back({output, rasterDriver(*output, grid, mSpec.bands)});
    Target &target = mTargets.back();
    checkCreationOptions(target.driver, grid.storage, *output);
    target.streams = isArray(target.driver);
    if (!target.streams) tryCreationOptions(target.driver, *output, grid, isFolder(*output) ? 1 : bands());
    if (grid.storage.isCloudOptimised && target.driver != "COG")
      logWarning(
          feedback,
          tr("CLOUD_OPTIMIZED does not apply to %1, which is no GeoTIFF.").arg(destination.parameter()));
    if (isFolder(*output)) {
      if (grid.isTile) output->markShared();
      for (const QString &name : sliceFileNames(grid, mSpec.bands))
        destination.staging().checkFileOfFolder(*output, name);
    } else if (!mDirect && target.driver == "GTiff" && streamsTiff(grid.storage)) {
      mDirect = output;
      target.streams = true;
    }
  }
  if (bands() > kMostBands) {
    logWarning(
        feedback,
        tr("%1 has %2 maps, which is more than QGIS can open. Read it with xarray or another program for "
           "arrays.")
            .arg(mSpec.outputs.front().parameter(), formatCount(bands())));
  } else if (bands() >= kManyBands) {
    logWarning(
        feedback,
        tr("The rasters have %1 bands, and QGIS is slow to open and draw so many. To thin them, set SLICES "
           "to first:last:step, or use AGGREGATE when building the curve layer.")
            .arg(formatCount(bands())));
  }
  const auto *groups = std::get_if<SliceGroups>(&mSpec.bands);
  mRanges.resize(std::holds_alternative<Slices>(mSpec.bands) || areRealisations(mSpec.bands) ? 1
                 : groups ? groups->names.size()
                          : bands());
}

QStringList RasterStack::places() const {
  QStringList folders;
  for (const Target &target : mTargets) folders << target.output->scratchPath(".");
  if (!mDirect && isConverted()) folders << folders.first();
  return folders;
}

QString RasterStack::tiffPath() const {
  return mDirect ? mDirect->stagedPath() : mTargets.front().output->scratchPath("bands.tif");
}

void RasterStack::open(int blockSide, const QString &variogram) {
  if (mTargets.empty()) return;
  if (!variogram.isEmpty()) mProvenance["variogram"] = variogram;
  const Provenance provenance{mSpec.outputs.front().parameter(), mProvenance};
  for (const Target &target : mTargets)
    if (isArray(target.driver))
      mFiles.push_back(arrayWriter(target.driver, *target.output, mGrid, mSpec, provenance, blockSide));
  if (!mDirect && !isConverted()) return;
  auto tiff =
      std::make_unique<TiffWriter>(mDirect ? *mDirect : *mTargets.front().output, tiffPath(), mGrid,
                                   mSpec.bands, 0, bands(), blockSide, mDirect ? mGrid.storage : Storage());
  provenance.write(tiff->dataset());
  describeVariable(tiff->dataset(), mSpec.variable);
  mFiles.push_back(std::move(tiff));
}

void RasterStack::writeBlocks(QPoint block, float *cells) {
  for (const auto &file : mFiles) file->writeBlocks(block.x(), block.y(), cells);
}

void RasterStack::settle(Eigen::MatrixXf &values) {
  if (const std::optional<double> precision = mGrid.storage.precision;
      precision && mSpec.rounding != Rounding::None) {
    const auto step =
        static_cast<float>(std::exp2(std::clamp(std::floor(std::log2(*precision)), -60.0, 60.0)));
    // Adding zero turns -0 into 0.
    const auto rounded = (values.array() * (1 / step)).rint() * step + 0.0F;
    if (mSpec.rounding == Rounding::NeverToZero)
      values = (values.array() < step).select(values, rounded);
    else
      values = rounded;
  }
  const Index width = values.cols() / std::ssize(mRanges);
  for (Index i = 0; i < std::ssize(mRanges); ++i) {
    const ValueRange range = rangeOf(values.middleCols(i * width, width));
    const std::lock_guard lock(mMutex);
    mRanges[i].add(range);
  }
}

void RasterStack::shareScale(const RasterStack &other) {
  if (!mSpec.sharesScale || !other.mSpec.sharesScale || bands() == 0 || other.bands() == 0) return;
  mRanges[0].add(other.mRanges[0]);
}

void RasterStack::finish(const QByteArray &style, Feedback &feedback) {
  if (mTargets.empty()) return;
  for (const auto &file : mFiles) file->close();
  const auto *slices = std::get_if<Slices>(&mSpec.bands);
  const auto share = [&](size_t done) {
    return static_cast<double>(done) / static_cast<double>(mTargets.size());
  };
  for (size_t i = 0; i < mTargets.size(); ++i) {
    const auto &[output, driver, streams] = mTargets[i];
    if (!streams) {
      const GdalErrors errors;
      const Dataset source = openDataset(tiffPath(), GDAL_OF_RASTER);
      if (!source) output->fail(errors.first());
      Phase phase(feedback, share(i), share(i + 1));
      const Conversion conversion{*source, *output, mGrid, mSpec.bands, mSpec.variable, phase};
      if (isFolder(*output)) {
        conversion.toFolder();
      } else {
        conversion.toFormat(driver);
      }
    }
    if (!isFolder(*output)) {
      if (bands() > kMostBands) output->markUnloadable();
      output->finish(style.isEmpty()
                         ? rasterStyle(mSpec.style, mRanges.front(), slices, 0, bands(), mSpec.variable.unit)
                         : style);
      continue;
    }
    const QStringList names = sliceFileNames(mGrid, mSpec.bands);
    for (int band = 0; band < names.size(); ++band) {
      feedback.throwIfCancelled();
      const QByteArray own = rasterStyle(mSpec.style, mRanges[band * mRanges.size() / names.size()], slices,
                                         band, 1, mSpec.variable.unit);
      if (!writeStyleFile(output->stagedPath() + '/' + names[band], own)) {
        logWarning(feedback, tr("The styles of %1 could not be saved.").arg(output->location().parameter));
      }
    }
    output->finish();
  }
  if (!mDirect) QFile::remove(tiffPath());
}

}  // namespace curvekrige
