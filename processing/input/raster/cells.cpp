#include "processing/input/raster/cells.h"

#include <gdal_priv.h>
#include <qgsrasterlayer.h>

#include "processing/common/text.h"

namespace curvekrige::input {
namespace {

/// Null unless GDAL shows the same cells as QGIS does.
std::shared_ptr<GDALDataset> openUpright(const QgsRasterLayer &layer) {
  if (layer.providerType() != "gdal") return {};
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  std::shared_ptr<GDALDataset> file =
      GDALDatasetUniquePtr(GDALDataset::Open(layer.source().toUtf8().constData(), GDAL_OF_RASTER));
  std::array<double, 6> transform{};
  if (!file || file->GetGeoTransform(transform.data()) != CE_None) return {};
  if (transform[1] <= 0 || transform[2] != 0 || transform[4] != 0 || transform[5] >= 0) return {};
  if (file->GetRasterCount() != layer.bandCount() || file->GetRasterXSize() != layer.width()) return {};
  for (int band = 1; band <= layer.bandCount(); ++band) {
    if (!layer.dataProvider()->userNoDataValues(band).isEmpty()) return {};
  }
  return file;
}

}  // namespace

RasterCells::RasterCells(const QgsRasterLayer &layer) : mName(layer.name()) {
  if (!layer.isValid() || layer.width() <= 0 || layer.height() <= 0 || layer.bandCount() == 0) {
    refuse(tr("The raster '%1' has no grid of values. Save it as a GeoTIFF, and use that.").arg(mName));
  }
  mSize = {layer.width(), layer.height()};
  mExtent = layer.dataProvider()->extent();
  mBands.resize(layer.bandCount());
  mFile = openUpright(layer);
  if (!mFile) mProvider.reset(layer.dataProvider()->clone());
  for (int i = 0; mFile && i < bandCount(); ++i) {
    GDALRasterBand *band = mFile->GetRasterBand(i + 1);
    int hasNoData = 0;
    const double noData = GDALAdjustValueToDataType(band->GetRasterDataType(),
                                                    band->GetNoDataValue(&hasNoData), nullptr, nullptr);
    const bool usesNoData = hasNoData && layer.dataProvider()->useSourceNoDataValue(i + 1);
    mBands[i] = {usesNoData ? noData : kNoData, band->GetScale(), band->GetOffset()};
  }
}

Matrix RasterCells::read(const QRect &window) {
  Matrix cells(static_cast<Index>(window.width()) * window.height(), bandCount());
  mFile ? readFile(window, cells) : readProvider(window, cells);
  return cells.array().isFinite().select(cells, kNoData);
}

void RasterCells::readFile(const QRect &window, Matrix &cells) {
  if (mFile->RasterIO(GF_Read, window.left(), window.top(), window.width(), window.height(), cells.data(),
                      window.width(), window.height(), GDT_Float64, bandCount(), nullptr, 0, 0, 0,
                      nullptr) != CE_None) {
    refuse(tr("The raster '%1' cannot be read: %2").arg(mName, QString::fromUtf8(CPLGetLastErrorMsg())));
  }
  for (int i = 0; i < bandCount(); ++i) {
    const auto raw = cells.col(i).array();
    cells.col(i) = (raw == mBands[i].noData).select(kNoData, raw * mBands[i].scale + mBands[i].offset);
  }
}

void RasterCells::readProvider(const QRect &window, Matrix &cells) {
  const double width = mExtent.width() / mSize.width(), height = mExtent.height() / mSize.height();
  const double left = mExtent.xMinimum() + window.left() * width,
               top = mExtent.yMaximum() - window.top() * height;
  const QgsRectangle area(left, top - window.height() * height, left + window.width() * width, top);
  for (int band = 0; band < bandCount(); ++band) {
    const std::unique_ptr<QgsRasterBlock> block(
        mProvider->block(band + 1, area, window.width(), window.height()));
    if (!block || !block->isValid())
      refuse(tr("The raster '%1' cannot be read. Save it as a GeoTIFF, and use that.").arg(mName));
    for (Index cell = 0; cell < cells.rows(); ++cell) {
      bool isNoData = false;
      const double value = block->valueAndNoData(static_cast<qgssize>(cell), isNoData);
      cells(cell, band) = isNoData ? kNoData : value;
    }
  }
}

}  // namespace curvekrige::input
