#include "processing/output/rasters/tiff.h"
#include "processing/output/rasters/formatoptions.h"

namespace curvekrige {

void georeference(GDALDataset &dataset, const Grid &grid) {
  const QTransform &turn = grid.turn;
  const QPointF corner = turn.map(
      QPointF(grid.left + grid.part.left() * grid.cellWidth, grid.top - grid.part.top() * grid.cellHeight));
  std::array transform{corner.x(), turn.m11() * grid.cellWidth, 0.0 - turn.m21() * grid.cellHeight,
                       corner.y(), turn.m12() * grid.cellWidth, 0.0 - turn.m22() * grid.cellHeight};
  dataset.SetGeoTransform(transform.data());
  const OGRSpatialReference reference = spatialReference(grid.crs);
  if (!reference.IsEmpty()) dataset.SetSpatialRef(&reference);
}

TiffWriter::TiffWriter(const StagedOutput &output, const QString &path, const Grid &grid, const Bands &bands,
                       int first, int count, int blockSide, const Storage &storage)
    : mOutput(output), mBlockSide(blockSide) {
  // The last two options write each block at once, empty or not, and nothing on closing. So a finished file
  // is dense, for any reader, and a cancelled one closes at once.
  const QString side = QString::number(blockSide);
  CPLStringList options =
      gdalOptions({"TILED=YES", "BLOCKXSIZE=" + side, "BLOCKYSIZE=" + side, "INTERLEAVE=BAND",
                   "SPARSE_OK=YES", "@WRITE_EMPTY_TILES_SYNCHRONOUSLY=YES"});
  const CPLStringList given = creationOptions("GTiff", storage);
  for (int k = 0; k < given.size(); ++k) options.AddString(given[k]);
  const GdalErrors errors;
  mFile.reset(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(
      qUtf8Printable(path), grid.part.width(), grid.part.height(), count, GDT_Float32, options.List()));
  if (!mFile) output.fail(errors.first());
  georeference(*mFile, grid);
  describeBands(*mFile, bands, first);
  for (GDALRasterBand *band : mFile->GetBands()) band->SetNoDataValue(kNoData);
}

TiffWriter::~TiffWriter() {
  const GdalErrors quiet;
  mFile.reset();
}

void TiffWriter::writeBlocks(int blockColumn, int blockRow, float *cells) {
  const std::lock_guard lock(mMutex);
  const GdalErrors errors;
  for (GDALRasterBand *band : mFile->GetBands()) {
    if (band->WriteBlock(blockColumn, blockRow, cells) != CE_None) mOutput.fail(errors.first());
    cells += mBlockSide * mBlockSide;
  }
}

void TiffWriter::close() {
  const GdalErrors errors;
  mFile.reset();
  if (errors.any()) mOutput.fail(errors.first());
}

}  // namespace curvekrige
