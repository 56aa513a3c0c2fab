#include "processing/input/raster/series.h"

#include <gdal_rat.h>

#include <QFileInfo>
#include <QRegularExpression>
#include <numeric>

#include "curvekrige/core/statistics.h"
#include "processing/input/data/messages.h"
#include "processing/input/raster/opening.h"

namespace curvekrige::input {
namespace {

QString shortName(const QString &source) { return QFileInfo(source.section('|', 0, 0)).fileName(); }

QMap<double, QString> classNamesOf(GDALRasterBand &band) {
  QMap<double, QString> names;
  CSLConstList categories = band.GetCategoryNames();
  for (int k = 0; categories && categories[k]; ++k)
    if (*categories[k]) names[k] = QString::fromUtf8(categories[k]);
  const QStringList codes = metadataItem(band, "flag_values").remove('{').remove('}').split(','),
                    meanings = metadataItem(band, "flag_meanings").split(' ', Qt::SkipEmptyParts);
  for (int k = 0; k < std::min(codes.size(), meanings.size()); ++k) names[codes[k].toDouble()] = meanings[k];
  const GDALRasterAttributeTable *table = band.GetDefaultRAT();
  for (int column = 0; table && column < table->GetColumnCount() && names.isEmpty(); ++column) {
    const int values = table->GetColOfUsage(GFU_MinMax);
    for (int row = 0; table->GetTypeOfCol(column) == GFT_String && row < table->GetRowCount(); ++row)
      if (*table->GetValueAsString(row, column))
        names[values < 0 ? row : table->GetValueAsDouble(row, values)] =
            QString::fromUtf8(table->GetValueAsString(row, column));
  }
  return names;
}

}  // namespace

RasterSeries::RasterSeries(RasterReference reference) : mReference(std::move(reference)) {
  std::vector<std::optional<BandTimes>> times;
  for (const QString &source :
       mReference.provider == "gdal" ? rasterFiles(mReference.source) : QStringList{mReference.source})
    addFile(source, times);
  mFiles.size() == 1 ? void(mTimes = times[0]) : joinTimes(times);
  if (!mTimes) return;
  findRunningTotals();
  inferBounds(*mTimes);
}

// Of all that the values fall from band to band, nearly all then falls in the first step of a day. Sunshine
// in the Pacific falls there too, if the steps are long, but also in other steps. Whole days are read from
// all over the record, until three have shown something.
void RasterSeries::findRunningTotals() {
  constexpr Index kMostDays = 40, kEnoughDays = 3, kRows = 6;
  BandTimes &own = mTimes.value();
  const double step = usualBandStep(own);
  if (own.bounds.size() > 0 || own.areMoments || !(step < (own.endAtStamps ? 0.6 : 0.3))) return;
  const Vector &stamps = own.slices.times;
  const Index perDay = std::lround(1 / step), days = (stamps.size() - 1) / perDay;
  if (perDay > 300) return;
  std::vector<QRect> rows;
  for (int k = 0, height = mGeometry.size.height(); k < std::min<Index>(kRows, height); ++k)
    rows.emplace_back(0, (2 * k + 1) * height / (2 * std::min<int>(kRows, height)), mGeometry.size.width(),
                      1);
  double atMidnight = 0, elsewhere = 0;
  Index rising = 0;
  Index shown = 0;
  Indices sample = shuffledIndices(days, 1);
  sample.resize(std::min(days, kMostDays));
  for (const Index day : sample) {
    BandWeights bands;
    for (Index k = 0; k <= perDay; ++k) bands.push_back({{day * perDay + k}});
    const Eigen::ArrayXXd sizes = pool(rows, bands, Feedback()).array().abs();
    const double before = atMidnight + elsewhere;
    for (Index k = 1; k <= perDay; ++k) {
      const Eigen::ArrayXd falls = sizes.row(k - 1) - sizes.row(k);
      const Index band = day * perDay + k;
      (std::ceil(stamps[band]) > std::ceil(stamps[band - 1]) ? atMidnight : elsewhere) +=
          (falls > 0).select(falls, 0).sum();
    }
    rising += (sizes.row(perDay) > sizes.row(0)).any();
    shown += atMidnight + elsewhere > before;
    if (shown >= kEnoughDays &&
        (atMidnight == 0 || elsewhere < atMidnight / 50 || elsewhere > 4 * atMidnight))
      break;
  }
  // A flux that changes its sign in the day falls elsewhere too.
  const double share = own.endAtStamps && step < 0.13 ? 0.6 : 0.98;
  own.runOn = atMidnight > share * (atMidnight + elsewhere);
  own.endAtStamps = own.endAtStamps || own.runOn;
  own.neverFall = shown == 0 && rising >= kEnoughDays;
}

void RasterSeries::addFile(const QString &source, std::vector<std::optional<BandTimes>> &times) {
  // Listing a folder of thousands for each of its files would take their square.
  std::optional<CPLConfigOptionSetter> unlisted;
  if (!mFiles.isEmpty()) unlisted.emplace("GDAL_DISABLE_READDIR_ON_OPEN", "TRUE", true);
  mOpen = std::make_unique<RasterCells>(mReference, source);
  GDALDataset *file = mOpen->file();
  if (mFiles.isEmpty()) {
    mGeometry = mOpen->geometry();
    mBlockSize = mOpen->blockSize();
    mGeometry.crs = mReference.crs.isValid() ? mReference.crs : mOpen->crs();
    if (file && mOpen->bandCount() == 1) {
      mClassNames = classNamesOf(*file->GetRasterBand(1));
      mHasPalette = file->GetRasterBand(1)->GetColorTable() != nullptr;
    }
  } else if (!isSameGrid(mGeometry, mOpen->geometry())) {
    refuse(tr("'%1' and '%2' have different grids, so they are no series. Choose files of one grid with a "
              "pattern, or "
              "join tiles with gdalbuildvrt.")
               .arg(shortName(mFiles[0]), shortName(source)));
  }
  times.push_back(file ? bandTimes(*file, mOpen->bandNumbers()) : std::nullopt);
  mOpenFile = mFiles.size();
  mFiles << source;
  mFirstBands.push_back(mFirstBands.back() + mOpen->bandCount());
}

void RasterSeries::joinTimes(const std::vector<std::optional<BandTimes>> &times) {
  const auto isAlike = [&](const std::optional<BandTimes> &own) {
    return own && times[0] && own->slices.axis.isDated() == times[0]->slices.axis.isDated();
  };
  if (std::ranges::all_of(times, isAlike)) {
    BandTimes all{{times[0].value().slices.axis, Vector(bandCount())},
                  Matrix(bandCount(), 2),
                  times[0].value().areMoments,
                  times[0].value().endAtStamps};
    bool hasBounds = true;
    for (size_t file = 0; file < times.size(); ++file) {
      const BandTimes &own = times[file].value();
      all.slices.times.segment(mFirstBands[file], own.slices.times.size()) = own.slices.times;
      hasBounds = hasBounds && own.bounds.size() > 0;
      if (hasBounds) all.bounds.middleRows(mFirstBands[file], own.bounds.rows()) = own.bounds;
      if (own.slices.axis.kind == TimeAxis::Kind::DateTime) all.slices.axis = own.slices.axis;
    }
    if (!hasBounds) all.bounds = Matrix();
    QHash<double, int> fileOf;
    for (int file = 0; file < mFiles.size(); ++file) {
      const double first = all.slices.times[mFirstBands[file]];
      if (fileOf.contains(first) && bandCount() > mFiles.size()) {
        refuse(tr("'%1' and '%2' hold the same times. Choose the files of one variable with a pattern.")
                   .arg(shortName(mFiles[fileOf[first]]), shortName(mFiles[file])));
      }
      fileOf[first] = file;
    }
    if (fileOf.size() == mFiles.size()) return void(mTimes = all);
  }
  QStringList names, paths;
  for (const QString &source : std::as_const(mFiles)) {
    names << QFileInfo(shortName(source)).completeBaseName();
    paths << source.section('|', 0, 0).section('/', -4);
  }
  std::optional<Slices> slices = fileTimes(names);
  if (!slices) slices = fileTimes(paths);
  for (int one = 0; !slices && one < std::min(50, static_cast<int>(names.size())); ++one) {
    for (int other = one + 1; other < names.size(); ++other) {
      static const QRegularExpression words(R"(\D+)");
      if (names[one].contains(QRegularExpression(R"(\d{4})")) &&
          QString(names[one]).remove(words) == QString(names[other]).remove(words))
        refuse(tr("'%1' and '%2' have the same date. Choose the files of one variable with a pattern.")
                   .arg(names[one], names[other]));
    }
  }
  if (!slices || bandCount() != mFiles.size() ||
      QSet<double>(slices->times.begin(), slices->times.end()).size() < mFiles.size()) {
    refuse(tr("The files of '%1' do not each tell a time of their own: %2. Give files of one band with a "
              "date in each name, "
              "such as rain_2024-01-31.tif, or NetCDF files with times. A pattern can choose among them.")
               .arg(mReference.name, firstNames(names, 4)));
  }
  mTimes = {*slices};
}

bool RasterSeries::isGlobal() const {
  const double width = std::abs(mGeometry.transform[1]);
  return mGeometry.crs.isGeographic() && !mGeometry.isRotated() &&
         std::abs(width * mGeometry.size.width() - 360) < width / 100;
}

Matrix RasterSeries::read(const QRect &window, std::span<const int> bands) {
  const int columns = mGeometry.size.width();
  if (window.left() >= 0 && window.right() < columns) return mOpen->read(window, bands);
  Matrix cells(Index{window.width()} * window.height(), bands.size());
  for (int done = 0; done < window.width();) {
    const int left = ((window.left() + done) % columns + columns) % columns,
              width = std::min(window.width() - done, columns - left);
    const Matrix part = mOpen->read({left, window.top(), width, window.height()}, bands);
    for (Index row = 0; row < window.height(); ++row)
      cells.middleRows(row * window.width() + done, width) = part.middleRows(row * width, width);
    done += width;
  }
  return cells;
}

void RasterSeries::release() {
  const std::lock_guard lock(mMutex);
  if (mOpen) mOpen->release(std::array{0});
}

void RasterSeries::openFile(Index file) {
  if (file == mOpenFile) return;
  const CPLConfigOptionSetter unlisted("GDAL_DISABLE_READDIR_ON_OPEN", "TRUE", true);
  mOpen = std::make_unique<RasterCells>(mReference, mFiles[static_cast<int>(file)]);
  mOpenFile = file;
  if (!isSameGrid(mGeometry, mOpen->geometry()) ||
      mOpen->bandCount() != mFirstBands[file + 1] - mFirstBands[file])
    refuse(
        tr("'%1' has changed during the run. Run it again.").arg(shortName(mFiles[static_cast<int>(file)])));
}

void RasterSeries::readBands(const QRect &window, Eigen::Ref<Eigen::MatrixXf> values,
                             const Feedback &feedback) {
  const std::lock_guard lock(mMutex);
  const auto step = static_cast<size_t>(std::max<Index>(1, kValuesAStep / 2 / values.rows()));
  for (Index file = 0; file < mFiles.size(); ++file) {
    openFile(file);
    std::vector<int> bands(mOpen->bandCount());
    std::iota(bands.begin(), bands.end(), 0);
    for (size_t first = 0; first < bands.size(); first += step) {
      feedback.throwIfCancelled();
      const auto some = std::span(bands).subspan(first, std::min(step, bands.size() - first));
      values.middleCols(mFirstBands[file] + some[0], std::ssize(some)) =
          mOpen->read(window, some).cast<float>();
    }
    mOpen->release(bands);
  }
}

Matrix RasterSeries::pool(std::span<const QRect> windows, std::span<const std::vector<BandShare>> slices,
                          const Feedback &feedback) {
  struct Use {
    Index slice;
    double factor, weight;
    bool isNeeded;  // a difference has no value without both its bands
  };
  std::map<Index, std::vector<Use>> uses;  // by band
  for (Index slice = 0; slice < std::ssize(slices); ++slice) {
    for (const BandShare &share : slices[slice]) {
      if (!(share.weight > 0)) continue;
      uses[share.band].push_back({slice, share.weight * share.factor, share.weight, share.less >= 0});
      if (share.less >= 0) uses[share.less].push_back({slice, -share.weight * share.factor, 0, true});
    }
  }
  Index cells = 0;
  for (const QRect &window : windows) cells += Index{window.width()} * window.height();
  Eigen::ArrayXXd sums = Eigen::ArrayXXd::Zero(cells, std::ssize(slices)), weights = sums;

  const std::lock_guard lock(mMutex);
  for (auto use = uses.begin(); use != uses.end();) {
    feedback.throwIfCancelled();
    const Index file = std::ranges::upper_bound(mFirstBands, use->first) - mFirstBands.begin() - 1;
    openFile(file);
    Index touched = 0;
    for (const QRect &window : windows) touched += mOpen->cellsTouched(window);
    touched = std::max(cells, std::min(touched, mOpen->cellsTouched({{}, mGeometry.size})));
    std::vector<int> bands;
    for (auto next = use; next != uses.end() && next->first < mFirstBands[file + 1] &&
                          std::ssize(bands) * touched < kValuesAStep;
         ++next)
      bands.push_back(static_cast<int>(next->first - mFirstBands[file]));
    for (Index first = 0; const QRect &window : windows) {
      const Matrix values = read(window, bands);
      auto own = use;
      for (const auto &band : values.colwise()) {
        for (const auto &[slice, factor, weight, isNeeded] : own++->second) {
          sums.col(slice).segment(first, band.size()) +=
              band.array().isNaN().select(isNeeded ? kNoData : 0, factor * band.array());
          weights.col(slice).segment(first, band.size()) += weight * (!band.array().isNaN()).cast<double>();
        }
      }
      first += values.rows();
    }
    if (bandCount() > 1) mOpen->release(bands);
    std::advance(use, bands.size());
  }
  sums /= weights;
  weights.resize(0, 0);
  return sums.matrix().transpose();
}

}  // namespace curvekrige::input
