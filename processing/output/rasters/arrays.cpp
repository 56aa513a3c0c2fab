#include "processing/output/rasters/arrays.h"

#include <cpl_compressor.h>

#include <QDirIterator>
#include <QJsonDocument>

#include "processing/output/files/cf.h"
#include "processing/output/files/headroom.h"
#include "processing/output/grid/rasterlimits.h"
#include "processing/output/rasters/arraylayout.h"
#include "processing/output/rasters/formatoptions.h"

namespace curvekrige {
namespace {

QString inputsOf(const Provenance &provenance) {
  return QString::fromUtf8(QJsonDocument(provenance.inputs).toJson(QJsonDocument::Compact));
}

/// The format has no band names, so they go into GDAL's sidecar, with the provenance.
QByteArray auxiliaryXml(const Bands &bands, const Provenance &provenance) {
  QString xml = "<PAMDataset>\n<Metadata>\n";
  for (const auto &[key, text] :
       {std::pair(Provenance::kOutputKey, provenance.output), {Provenance::kInputsKey, inputsOf(provenance)}})
    xml += QString("<MDI key=\"%1\">%2</MDI>\n").arg(key, text.toHtmlEscaped());
  xml += "</Metadata>\n";
  for (int i = 0; i < bandCount(bands) && bandCount(bands) <= kMostBands; ++i) {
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
        mShape(bandDimensions(spec.bands)),
        mSlices(mShape.empty() ? 1 : mShape.back()),
        mDepth(std::clamp(chunkCells / (side * side), 1, mSlices)) {}

  void create(const QString &driver, const Grid &grid, const RasterSpec &spec, const Provenance &provenance) {
    const bool isZarr = driver == "Zarr";
    mOptions = creationOptions(driver, grid.storage);
    // NetCDF takes no chunk that is larger than its array.
    const QSize chunk = isZarr ? QSize(mSide, mSide) : mSize.boundedTo({mSide, mSide});
    mOptions.SetNameValue("BLOCKSIZE",
                          qUtf8Printable(joined({1, mDepth, chunk.height(), chunk.width()}, ',')));
    // Newer GDALs make Zarr 3 by default, which names its chunks otherwise than ZarrWriter does.
    const QStringList format =
        isZarr ? QStringList{"FORMAT=ZARR_V2"} : QStringList{"FORMAT=NC4", "CONVENTIONS=CF-1.8"};
    const GdalErrors errors;
    mFile.reset(GetGDALDriverManager()
                    ->GetDriverByName(qUtf8Printable(driver))
                    ->CreateMultiDimensional(qUtf8Printable(mOutput.stagedPath()), nullptr,
                                             gdalOptions(format).List()));
    if (!mFile) mOutput.fail(errors.first());
    const std::shared_ptr<GDALGroup> root = mFile->GetRootGroup();
    cf::annotate(*root, {{"source", "CurveKrige"},
                         {"curvekrige_output", provenance.output},
                         {"history", "curvekrige " + inputsOf(provenance)}});
    mValues = defineArray(*root, grid, spec.bands, spec.variable, mOutput.location(), isZarr, mOptions);
    if (!mValues) mOutput.fail(errors.first());
  }

  /// Of a realisation, a slice, a row and a column: those that the array has.
  QString joined(const std::array<int, 4> &numbers, char separator) const {
    QStringList words;
    for (size_t k = 2 - mShape.size(); k < numbers.size(); ++k) words << QString::number(numbers[k]);
    return words.join(separator);
  }

  void closeFile() {
    const GdalErrors errors;
    mValues.reset();
    mFile.reset();
    if (errors.any()) mOutput.fail(errors.first());
  }

  const StagedOutput &mOutput;
  QSize mSize;
  int mSide, mBands;
  std::vector<int> mShape;
  int mSlices, mDepth;  ///< Of a realisation, and of a chunk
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
    const std::array<GUInt64, 4> start{0, 0, static_cast<GUInt64>(block.top()),
                                       static_cast<GUInt64>(block.left())};
    const std::array<size_t, 4> size{static_cast<size_t>(mBands / mSlices), static_cast<size_t>(mSlices),
                                     static_cast<size_t>(block.height()), static_cast<size_t>(block.width())};
    // GDAL hands a buffer with strides to NetCDF a value at a time.
    std::vector<float> packed;
    for (Index band = 0; band < mBands && block.size() != QSize(mSide, mSide); ++band) {
      for (Index row = 0; row < block.height(); ++row) {
        const float *first = cells + (band * mSide + row) * mSide;
        packed.insert(packed.end(), first, first + block.width());
      }
    }
    const size_t skipped = 2 - mShape.size();
    const std::lock_guard lock(mMutex);
    mHeadroom.require(4LL * (mBands / mSlices) * (mSlices + mDepth) * mSide * mSide);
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
    keepMetadataToAscii();
    const QString method = QString(mOptions.FetchNameValueDef("COMPRESS", "NONE")).toLower();
    mCompressor = CPLGetCompressor(qUtf8Printable(method));
    mLevel.SetNameValue("LEVEL", mOptions.FetchNameValueDef(qUtf8Printable(method + "_LEVEL"), "1"));
  }

  void writeBlocks(int blockColumn, int blockRow, float *cells) override {
    const size_t area = static_cast<size_t>(mSide) * mSide;
    std::vector<float> chunk(mDepth * area);
    QByteArray packed(static_cast<int>(5 * chunk.size() + 1000), Qt::Uninitialized);
    for (int first = 0, count = 0; first < mBands; first += count) {
      count = std::min(mDepth, mSlices - first % mSlices);
      std::fill(std::copy_n(cells + first * area, count * area, chunk.begin()), chunk.end(),
                static_cast<float>(kNoData));
      void *bytes = mCompressor ? static_cast<void *>(packed.data()) : chunk.data();
      size_t size = mCompressor ? packed.size() : 4 * chunk.size();
      if (mCompressor && !mCompressor->pfnFunc(chunk.data(), 4 * chunk.size(), &bytes, &size,
                                               std::as_const(mLevel).List(), mCompressor->user_data))
        mOutput.fail(tr("a chunk could not be compressed"));
      const QString name = joined({first / mSlices, first % mSlices / mDepth, blockRow, blockColumn}, '.');
      mOutput.writeWhole(mFolder + name,
                         QByteArray::fromRawData(static_cast<const char *>(bytes), static_cast<int>(size)));
    }
  }

  void close() override {}

private:
  /// The zarr library of Python reads no other, and a degree sign is in many a unit and CRS.
  void keepMetadataToAscii() const {
    for (QDirIterator files(mOutput.stagedPath(), {".z*"}, QDir::Files | QDir::Hidden,
                            QDirIterator::Subdirectories);
         files.hasNext();) {
      QFile file(files.next());
      if (!file.open(QIODevice::ReadOnly)) mOutput.fail(file.errorString());
      QString escaped;
      for (const QChar letter : QString::fromUtf8(file.readAll())) {
        const int code = letter.unicode();
        escaped += code < 128 ? QString(letter) : QString("\\u%1").arg(code, 4, 16, QChar('0'));
      }
      file.close();
      mOutput.writeWhole(file.fileName(), escaped.toLatin1());
    }
  }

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
