#include "curvekrige/robust/possible.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr double kFarShare = 0.5;
constexpr Index kValuesAnOutlier = 50, kMostOutliers = 1000, kFewestAtATime = 3;

// The least of the highest values that lies far above all below it; infinite if none does.
double startOfOutliers(std::vector<double> values) {
  const Index count = std::min<Index>(kMostOutliers, 1 + std::ssize(values) / kValuesAnOutlier);
  if (std::ssize(values) <= 2 * count) return kInfinity;
  std::ranges::nth_element(values, values.end() - 1 - count, std::greater());
  const double low = *(values.end() - 1 - count);
  std::ranges::partial_sort(values, values.begin() + count + 1, std::greater());
  for (Index k = count; k > 0; --k)
    if (values[k] > low && values[k - 1] - values[k] > kFarShare * (values[k] - low)) return values[k - 1];
  return kInfinity;
}

// Each station's lowest and highest value.
struct Ranges {
  explicit Ranges(const Matrix &values)
      : lows(values.array().isNaN().select(kInfinity, values).rowwise().minCoeff()),
        highs(values.array().isNaN().select(-kInfinity, values).rowwise().maxCoeff()) {}

  bool othersHold(Index station, double value) const {
    const auto byOthers = [&](const auto &holds) { return holds.count() > (holds[station] ? 1 : 0); };
    return byOthers(lows <= value) && byOthers(highs >= value);
  }

  Eigen::ArrayXd lows, highs;
};

}  // namespace

PossibleValues::PossibleValues(Matrix values, Matrix departures)
    : mValues(std::move(values)), mDepartures(std::move(departures)) {
  for (auto slice : mDepartures.colwise())
    if (slice.array().isFinite().count() < kFewestAtATime) slice.setConstant(kNoData);
}

std::vector<Cell> PossibleValues::farBeyondAll(bool areLogarithms) const {
  std::vector<double> known;
  std::ranges::copy_if(mValues.reshaped(), std::back_inserter(known),
                       [](double value) { return !std::isnan(value); });
  double high = startOfOutliers(known);
  if (!areLogarithms && std::isfinite(high) && std::ranges::min(known) > 0) {
    std::vector<double> logarithms = known;
    for (double &value : logarithms) value = std::log(value);
    high = std::max(high, (1 - 1e-12) * std::exp(startOfOutliers(std::move(logarithms))));
  }
  for (double &value : known) value = -value;
  const double low = -startOfOutliers(std::move(known));
  std::vector<Cell> cells;
  for (Index k = 0; k < mValues.size(); ++k)
    if (mValues(k) >= high || mValues(k) <= low) cells.push_back({k % mValues.rows(), k / mValues.rows()});
  return cells;
}

std::vector<Cell> PossibleValues::takePossible(std::vector<Cell> &suspects) const {
  if (suspects.empty()) return {};
  const auto rangesOf = [&](Matrix sound) {
    for (const auto &[i, t] : suspects) sound(i, t) = kNoData;
    return Ranges(sound);
  };
  const Ranges ofValues = rangesOf(mValues), ofDepartures = rangesOf(mDepartures);
  std::vector<Cell> possible;
  std::erase_if(suspects, [&](const Cell &cell) {
    const auto [i, t] = cell;
    const bool isLatest = mValues.row(i).tail(mValues.cols() - 1 - t).array().isNaN().all();
    const bool isPossible =
        ofDepartures.othersHold(i, mDepartures(i, t)) ||
        ((isLatest || std::isnan(mDepartures(i, t))) && ofValues.othersHold(i, mValues(i, t)));
    if (isPossible) possible.push_back(cell);
    return isPossible;
  });
  return possible;
}

}  // namespace curvekrige
