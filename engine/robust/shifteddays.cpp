#include "curvekrige/robust/shifteddays.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/neighbours.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr Index kListedGauges = 16, kReferenceGauges = 5, kFewestGauges = 3, kFewestWetDays = 15;
constexpr double kDaysAChange = 8, kMostCostLeft = 0.6;

bool isADayAway(const Vector &times, Index t, int lag) {
  return t + lag >= 0 && t + lag < times.size() && std::abs(times[t + lag] - times[t] - lag) < 0.1;
}

Vector referenceOf(const Matrix &roots, const Indices &nearest) {
  Vector reference(roots.rows());
  std::array<double, kReferenceGauges> sorted{};
  for (Index t = 0; t < roots.rows(); ++t) {
    Index count = 0;
    for (size_t rank = 0; rank < nearest.size() && count < kReferenceGauges; ++rank) {
      const double root = roots(t, nearest[rank]);
      if (std::isnan(root)) continue;
      Index place = count++;
      for (; place > 0 && sorted[place - 1] > root; --place) sorted[place] = sorted[place - 1];
      sorted[place] = root;
    }
    reference[t] = count < kFewestGauges ? kNoData : (sorted[count / 2] + sorted[(count - 1) / 2]) / 2;
  }
  return reference;
}

/// `costs` has a row for each lag. Returns each day's row.
std::vector<int> cheapestRun(const Eigen::Array3Xd &costs, double change) {
  Eigen::Array3Xi origins(3, costs.cols());
  Eigen::Array3d totals = Eigen::Array3d::Zero();
  int row = 0;
  for (Index t = 0; t < costs.cols(); ++t) {
    const double afterChange = totals.minCoeff(&row) + change;
    origins.col(t) = (totals <= afterChange).select(Eigen::Array3i(0, 1, 2), row);
    totals = totals.min(afterChange) + costs.col(t);
  }
  totals.minCoeff(&row);
  std::vector<int> rows(costs.cols());
  for (Index t = costs.cols() - 1; t >= 0; --t) row = origins(rows[t] = row, t);
  return rows;
}

std::vector<ShiftedDays> shiftsAt(Index station, const Vector &times, const Matrix &roots,
                                  const Indices &nearest) {
  const Vector reference = referenceOf(roots, nearest);
  Eigen::Array3Xd costs = Eigen::Array3Xd::Zero(3, times.size());
  Eigen::ArrayX<bool> isWet = Eigen::ArrayX<bool>::Constant(times.size(), false);
  for (Index t = 0; t < times.size(); ++t) {
    if (!isADayAway(times, t, -1) || !isADayAway(times, t, 1)) continue;
    const Eigen::Array3d cost = (reference.segment<3>(t - 1).array() - roots(t, station)).abs();
    if (cost.hasNaN()) continue;
    costs.col(t) = cost;
    isWet[t] = roots(t, station) > 0;
  }
  if (isWet.count() < kFewestWetDays) return {};
  const double ofWetDay = (costs.colwise().maxCoeff() - costs.colwise().minCoeff()).sum() /
                          static_cast<double>(2 * isWet.count());
  const std::vector<int> rows = cheapestRun(costs, kDaysAChange * ofWetDay);
  std::vector<ShiftedDays> shifts;
  for (Index first = 0, end = 0; first < times.size(); first = end) {
    while (end < times.size() && rows[end] == rows[first]) ++end;
    const Eigen::Array3d totals = costs.middleCols(first, end - first).rowwise().sum();
    if (rows[first] == 1 || isWet.segment(first, end - first).count() < kFewestWetDays ||
        !(totals[rows[first]] < kMostCostLeft * totals[1]))
      continue;
    ShiftedDays shift{station, first, end - 1, rows[first] - 1,
                      (1 - totals[rows[first]] / totals[1]) / (1 - kMostCostLeft)};
    while (std::isnan(roots(shift.first, station))) ++shift.first;
    while (std::isnan(roots(shift.last, station))) --shift.last;
    shifts.push_back(shift);
  }
  return shifts;
}

}  // namespace

std::vector<ShiftedDays> findShiftedDays(const Points &stations, const Vector &times, const Matrix &values,
                                         const Feedback &feedback) {
  Index daily = 0;
  for (Index t = 0; t < times.size(); ++t) daily += isADayAway(times, t, 1) ? 1 : 0;
  if (stations.rows() <= kFewestGauges || 2 * daily <= times.size()) return {};
  const std::vector<Indices> nearest =
      nearestOthers(stations, std::min(kListedGauges, stations.rows() - 1), feedback);
  Matrix roots = transposed(values);
  roots = roots.cwiseSqrt();  // a negative code becomes a gap
  std::vector<std::vector<ShiftedDays>> byStation(stations.rows());
  Quiet quiet(feedback);
  parallelFor(stations.rows(), quiet, [&](Index i) { byStation[i] = shiftsAt(i, times, roots, nearest[i]); });
  std::vector<ShiftedDays> shifts;
  for (const auto &own : byStation) shifts.insert(shifts.end(), own.begin(), own.end());
  return shifts;
}

void adjustForShift(const ShiftedDays &shift, const Vector &times, Matrix &values) {
  const Vector booked = values.row(shift.station);
  values.row(shift.station).segment(shift.first, shift.last - shift.first + 1).setConstant(kNoData);
  for (Index t = shift.first; t <= shift.last; ++t)
    if (isADayAway(times, t, shift.lag) && std::isnan(values(shift.station, t + shift.lag)))
      values(shift.station, t + shift.lag) = booked[t];
}

}  // namespace curvekrige
