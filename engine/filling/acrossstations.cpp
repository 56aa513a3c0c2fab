#include "curvekrige/filling/acrossstations.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/gappy.h"

namespace curvekrige {
namespace {

constexpr Index kFewestTimesATile = 64, kValuesATile = 24'000;

}  // namespace

AcrossStations::AcrossStations(const SpaceTimeModel &model, const Feedback &feedback)
    : mModel(model),
      mFeedback(feedback),
      mStations(model.stations()),
      mTimes(model.times.size()),
      mGroups((mStations + kLanes - 1) / kLanes),
      mLags(model.lags.empty() ? std::vector<SparseRows>(1, model.space) : model.lags),
      mSeries(kLanes * mTimes * (mGroups + 1)),
      mSpare(mLags.size() > 1 ? mSeries.size() : 0) {
  for (const SparseRows &rows : mLags) mLagsTransposed.push_back(transposed(rows));
  for (Vector *series : {&mSeries, &mSpare})
    series->tail(std::min(series->size(), 2 * mTimes * kLanes)).setZero();
}

template <typename Body>
void AcrossStations::forEachTile(const Body &body) const {
  const Index length = kFewestTimesATile * (1 + kValuesATile / (kFewestTimesATile * (mStations + 1))),
              tiles = std::max<Index>(1, mTimes / length);
  Quiet quiet(mFeedback);
  parallelFor(tiles, quiet, [&](Index k) { body(k * length, k + 1 < tiles ? (k + 1) * length : mTimes); });
}

Index AcrossStations::offsetOf(Index series, Index time) const {
  const Index place = series < mStations ? series : kLanes * mGroups;
  return kLanes * (place / kLanes * mTimes + time) + place % kLanes;
}

Vector AcrossStations::precisions() const {
  Vector sums = Vector::Zero(mStations + 1);
  for (const SparseRows &rows : mLags) sums += columnSquares(rows);
  return sums;
}

Matrix AcrossStations::whitenedIn(Index first, Index end) const {
  Matrix tile(end - first, mStations + 1);
  forEachColumn(tile, [&](Index i) {
    tile.col(i) = Vector::Map(mSeries.data() + offsetOf(i, first), tile.rows(), Eigen::InnerStride<kLanes>());
  });
  return tile;
}

Matrix AcrossStations::combined(const std::vector<SparseRows> &lags, const Matrix &series,
                                int direction) const {
  const Index times = series.rows();
  Matrix result(times, mStations + 1);
  forColumnRuns(times, result.cols(), [&](Index first, Index count) {
    Vector part(times);
    for (Index i = first; i < first + count; ++i) {
      lags[0][i].combine(series, result.col(i).data());
      for (Index lag = 1; lag < std::min(std::ssize(lags), times); ++lag) {
        lags[lag][i].combine(series, part.data());
        result.col(i).segment(direction > 0 ? lag : 0, times - lag) +=
            part.segment(direction > 0 ? 0 : lag, times - lag);
      }
    }
  });
  return result;
}

Matrix AcrossStations::residualsIn(Index first, Index end) const {
  const Index earlier = std::min(first, std::ssize(mLags) - 1);
  Matrix tile = combined(mLags, whitenedIn(first - earlier, end), 1);
  if (earlier > 0) tile = tile.bottomRows(end - first).eval();
  return tile;
}

Matrix AcrossStations::whitened() const { return whitenedIn(0, mTimes); }

Matrix AcrossStations::residuals() const {
  Matrix result(mTimes, mStations + 1);
  forEachTile(
      [&](Index first, Index end) { result.middleRows(first, end - first) = residualsIn(first, end); });
  return result;
}

template <typename Residuals>
void AcrossStations::pullBack(const Residuals &residualsOf) {
  Vector &target = mSpare.size() > 0 ? mSpare : mSeries;
  forEachTile([&](Index first, Index end) {
    Matrix tile = residualsOf(first, std::min(mTimes, end + std::ssize(mLags) - 1));
    if (mModel.weights.size() > 0) tile.array() *= mModel.weights.middleRows(first, tile.rows()).array();
    tile = combined(mLagsTransposed, tile, -1);
    forEachColumn(tile, [&](Index i) {
      Vector::Map(target.data() + offsetOf(i, first), end - first, Eigen::InnerStride<kLanes>()) =
          tile.col(i).head(end - first);
    });
  });
  if (mSpare.size() > 0) mSeries.swap(mSpare);
}

void AcrossStations::toGradient() {
  pullBack([&](Index first, Index end) { return residualsIn(first, end); });
}

void AcrossStations::toGradient(const Matrix &residuals) {
  pullBack([&](Index first, Index end) -> Matrix { return residuals.middleRows(first, end - first); });
}

}  // namespace curvekrige
