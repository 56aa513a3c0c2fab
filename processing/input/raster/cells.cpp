#include "processing/input/raster/cells.h"

#include <qgsrasterlayer.h>

#include "processing/common/text.h"
#include "processing/input/raster/opening.h"

namespace curvekrige::input {

RasterCells::RasterCells(const RasterReference &reference, const QString &source) : mName(reference.name) {
  if (reference.provider == "gdal") mFile = openRaster(source);
  if (mFile && mFile->GetGeoTransform(mGeometry.transform.data()) != CE_None) {
    if (QString(mFile->GetDriverName()) == "netCDF" || mFile->GetMetadata("GEOLOCATION")) {
      refuse(
          tr("The raster '%1' is no regular grid. Make one of it, as with gdalwarp -geoloc or cdo remapbil.")
              .arg(mName));
    }
    mFile.reset();
  }
  mFile ? openFile(reference, source) : openProvider(reference, source);
  for (Band &band : mBands)
    if (const auto set = reference.noData.find(band.number); set != reference.noData.end())
      band.ranges = set->second.ranges;
}

RasterCells::~RasterCells() = default;

void RasterCells::openFile(const RasterReference &reference, const QString &source) {
  constexpr double kCustomaryMark = -9999;  // which CHIRPS and others leave undeclared
  checkAxes(*mFile, mName, mGeometry.transform);
  mGeometry.size = {mFile->GetRasterXSize(), mFile->GetRasterYSize()};
  GDALRasterBand *last = mFile->GetRasterBand(mFile->GetRasterCount());
  GDALRasterBand *alpha =
      mFile->GetRasterCount() > 1 && last->GetColorInterpretation() == GCI_AlphaBand ? last : nullptr;
  // Looking for a mask costs a search of the folder, and NetCDF has none.
  GDALRasterBand *first = mFile->GetRasterBand(1);
  const int flags = QString(mFile->GetDriverName()) == "netCDF" ? GMF_ALL_VALID : first->GetMaskFlags();
  for (const int number : valueBands(*mFile, source)) {
    GDALRasterBand *band = mFile->GetRasterBand(number);
    int hasNoData = 0;
    const double noData = GDALAdjustValueToDataType(band->GetRasterDataType(),
                                                    band->GetNoDataValue(&hasNoData), nullptr, nullptr);
    const auto set = reference.noData.find(band->GetBand());
    const bool usesNoData = hasNoData && (set == reference.noData.end() || !set->second.ignoresOwn);
    GDALRasterBand *mask = alpha                                    ? alpha
                           : flags == GMF_PER_DATASET || flags == 0 ? band->GetMaskBand()
                                                                    : nullptr;
    mBands.push_back({band->GetBand(),
                      usesNoData  ? noData
                      : hasNoData ? kNoData
                                  : kCustomaryMark,
                      band->GetScale(),
                      band->GetOffset(),
                      {},
                      mask});
  }
}

void RasterCells::openProvider(const RasterReference &reference, const QString &source) {
  const QgsRasterLayer layer(source, mName, reference.provider, QgsRasterLayer::LayerOptions(false));
  if (!layer.isValid() || layer.width() <= 0 || layer.height() <= 0 || layer.bandCount() == 0)
    refuse(tr("The raster '%1' has no grid of values. Save it as a GeoTIFF, and use that.").arg(mName));
  mProvider.reset(layer.dataProvider()->clone());
  const QgsRectangle extent = mProvider->extent();
  mGeometry = {{extent.xMinimum(), extent.width() / layer.width(), 0, extent.yMaximum(), 0,
                -extent.height() / layer.height()},
               {layer.width(), layer.height()}};
  for (int band = 1; band <= layer.bandCount(); ++band) mBands.push_back({band});
  for (const auto &[band, set] : reference.noData)
    if (set.ignoresOwn && band <= bandCount()) mProvider->setUseSourceNoDataValue(band, false);
}

std::vector<int> RasterCells::bandNumbers() const {
  std::vector<int> numbers;
  numbers.reserve(mBands.size());
  for (const Band &band : mBands) numbers.push_back(band.number);
  return numbers;
}

Crs RasterCells::crs() const { return mFile ? crsOf(*mFile) : Crs(mProvider->crs()); }

Matrix RasterCells::read(const QRect &window, std::span<const int> bands) {
  Matrix cells(static_cast<Index>(window.width()) * window.height(), bands.size());
  mFile ? readFile(window, bands, cells) : readProvider(window, bands, cells);
  for (Index k = 0; k < cells.cols(); ++k) {
    QgsRasterRangeList ranges;
    for (const auto &[minimum, maximum, ends] : mBands[bands[k]].ranges)
      ranges << QgsRasterRange(minimum, maximum, static_cast<QgsRasterRange::BoundsType>(ends));
    for (double &cell : cells.col(k))
      if (!std::isfinite(cell) || (!ranges.isEmpty() && QgsRasterRange::contains(cell, ranges)))
        cell = kNoData;
  }
  return cells;
}

QSize RasterCells::blockSize() const {
  QSize size(1, 1);
  if (mFile) mFile->GetRasterBand(1)->GetBlockSize(&size.rwidth(), &size.rheight());
  return size;
}

Index RasterCells::cellsTouched(const QRect &window) const {
  const QSize block = blockSize();
  const int width = block.width(), height = block.height();
  return Index{window.right() / width - window.left() / width + 1} * width *
         (window.bottom() / height - window.top() / height + 1) * height;
}

void RasterCells::release(std::span<const int> bands) {
  if (!mFile) return;
  for (const int band : bands) mFile->GetRasterBand(mBands[band].number)->FlushCache();
}

void RasterCells::readFile(const QRect &window, std::span<const int> bands, Matrix &cells) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const auto check = [&](CPLErr outcome) {
    if (outcome != CE_None)
      refuse(tr("The raster '%1' cannot be read: %2").arg(mName, QString::fromUtf8(CPLGetLastErrorMsg())));
  };
  std::vector<int> numbers;
  for (const int band : bands) numbers.push_back(mBands[band].number);
  check(mFile->RasterIO(GF_Read, window.left(), window.top(), window.width(), window.height(), cells.data(),
                        window.width(), window.height(), GDT_Float64, static_cast<int>(numbers.size()),
                        numbers.data(), 0, 0, 0, nullptr));
  Eigen::ArrayXf shown;
  const GDALRasterBand *lastMask = nullptr;
  for (Index k = 0; k < cells.cols(); ++k) {
    const Band &band = mBands[bands[k]];
    const auto raw = cells.col(k).array();
    cells.col(k) = (raw == band.noData).select(kNoData, raw * band.scale + band.offset);
    if (!band.mask) continue;
    if (std::exchange(lastMask, band.mask) != band.mask) {
      shown.resize(cells.rows());
      check(band.mask->RasterIO(GF_Read, window.left(), window.top(), window.width(), window.height(),
                                shown.data(), window.width(), window.height(), GDT_Float32, 0, 0, nullptr));
    }
    cells.col(k) = (shown > 0).select(raw, kNoData);
  }
}

void RasterCells::readProvider(const QRect &window, std::span<const int> bands, Matrix &cells) {
  const auto &[west, width, skewX, north, skewY, height] = mGeometry.transform;
  const double left = west + window.left() * width, top = north + window.top() * height;
  const QgsRectangle area(left, top + window.height() * height, left + window.width() * width, top);
  for (Index k = 0; k < cells.cols(); ++k) {
    const std::unique_ptr<QgsRasterBlock> block(
        mProvider->block(mBands[bands[k]].number, area, window.width(), window.height()));
    if (!block || !block->isValid())
      refuse(tr("The raster '%1' cannot be read. Save it as a GeoTIFF, and use that.").arg(mName));
    for (Index cell = 0; cell < cells.rows(); ++cell) {
      bool isNoData = false;
      const double value = block->valueAndNoData(static_cast<qgssize>(cell), isNoData);
      cells(cell, k) = isNoData ? kNoData : value;
    }
  }
}

}  // namespace curvekrige::input
