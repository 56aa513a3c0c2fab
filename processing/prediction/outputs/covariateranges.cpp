#include "processing/prediction/outputs/covariateranges.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/common/text.h"
#include "processing/prediction/observations/ownvalues.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

constexpr Index kPlacesSampled = 10000, kSlicesSampled = 24;
constexpr size_t kMostRanges = 4;  // of many covariates, those that are extrapolated furthest

// Both matrices have a column per slice, or one column. Each column has its own range.
CovariateRange compare(const QString &name, const Matrix &atStations, const Matrix &atPlaces,
                       const Matrix &xy) {
  CovariateRange range{name, atStations.minCoeff(), atStations.maxCoeff()};
  const Eigen::RowVectorXd low = atStations.colwise().minCoeff(), high = atStations.colwise().maxCoeff();
  Indices below, above;
  Index known = 0, beyond = 0;
  for (Index i = 0; i < atPlaces.rows(); ++i) {
    const auto values = atPlaces.row(i).array();
    if (values.isNaN().any()) continue;
    const Index under = (values < low.array()).count(), over = (values > high.array()).count();
    known += values.size();
    beyond += under + over;
    if (2 * under > values.size()) below.push_back(i);
    if (2 * over > values.size()) above.push_back(i);
    range.placeLow = std::min(range.placeLow, values.minCoeff());
    range.placeHigh = std::max(range.placeHigh, values.maxCoeff());
  }
  range.below = selectRows(xy, below);
  range.above = selectRows(xy, above);
  range.share = static_cast<double>(beyond) / static_cast<double>(std::max<Index>(1, known));
  return range;
}

// How far the places lie beyond the stations' range, in units of that range.
double excessOf(const CovariateRange &range) {
  return std::max(range.stationLow - range.placeLow, range.placeHigh - range.stationHigh) /
         (range.stationHigh - range.stationLow + 1e-300);
}

void log(const CovariateRange &range, const QString &places, Feedback &feedback) {
  if (range.share == 0) return;
  QString message =
      tr("In about %1% of the %2, '%3' leaves the range that it has at the stations, so the drift is "
         "extrapolated there. It runs from %4 to %5 at the stations, and from %6 to %7 in the %2.")
          .arg(formatNumber(100 * range.share, 2), places, range.name, formatNumber(range.stationLow),
               formatNumber(range.stationHigh), formatNumber(range.placeLow), formatNumber(range.placeHigh));
  if (range.placeLow < range.heldLow || range.placeHigh > range.heldHigh)
    message += ' ' + tr("Its slope is shrunk, so it counts as no less than %1 and no more than %2, and the "
                        "intervals do not allow for an effect beyond those.")
                         .arg(formatNumber(range.heldLow), formatNumber(range.heldHigh));
  else if (excessOf(range) > 1)
    message += ' ' + tr("That far out, the map may be wild. Check its unit. If the covariate is skewed, give "
                        "its logarithm instead.");
  range.share > 0.1 || excessOf(range) > 0.5 ? logWarning(feedback, message) : logInfo(feedback, message);
}

void warnOfUnknownClasses(const DriftSource &source, const Vector &indicators, Feedback &feedback) {
  const Index unknown = (indicators.array() > 0 && indicators.array() < 1).count();
  if (unknown == 0) return;
  logWarning(
      feedback,
      tr("About %1% of the places are in classes of '%2' that have too few stations or none. They "
         "take the mean "
         "effect of the others, and their intervals do not allow for an effect of their own.")
          .arg(formatNumber(100.0 * unknown / indicators.array().isFinite().count(), 2), source.ownName()));
}

void logOwnValues(const std::vector<DriftSource> &sources, const Sites &targets, Feedback &feedback) {
  for (const DriftSource &source : sources) {
    if (!source.raster || !source.isUsed || source.field.isEmpty() ||
        targets.fields.lookupField(source.field) < 0)
      continue;
    logInfo(feedback, tr("Targets that have a value in their field '%1' use it in place of the raster '%2'.")
                          .arg(source.field, source.name));
    compareTargetValues(source, targets, feedback);
  }
}

}  // namespace

std::vector<CovariateRange> checkCovariateRanges(const LayerModel &fitted, const PredictionOutputs &outputs,
                                                 Feedback &feedback) {
  if (fitted.drift.empty() || (!outputs.grid() && outputs.targets().size() == 0) || !outputs.isAnyWanted())
    return {};
  const Model &model = *fitted.model;
  const std::vector<DriftSource> sources = markedByUse(fitted);
  const Indices times = sampleIndices(model.times.size(), kSlicesSampled);
  std::vector<DriftSource> unlimited = sources;
  for (DriftSource &source : unlimited) std::tie(source.low, source.high) = std::pair(-kInfinity, kInfinity);
  const DriftSampler sampler(unlimited, fitted.observed.sites.crs, selectRows(model.times, times), feedback);
  const Indices targets = sampleIndices(outputs.targets().size(), kPlacesSampled);
  Matrix xy = outputs.grid() ? sampleCells(*outputs.grid(), kPlacesSampled, feedback)
                             : selectRows(outputs.targets().xy, targets);
  if (outputs.grid()) {
    Indices kept;
    std::ranges::set_difference(allIndices(xy.rows()), outputs.trimmed(xy), std::back_inserter(kept));
    xy = selectRows(xy, kept);
  }
  const Covariates found =
      sampler.at(xy, outputs.grid() ? Matrix() : selectRows(sampler.fieldsOf(outputs.targets()), targets),
                 false, feedback);

  std::vector<CovariateRange> ranges;
  Index fixed = 0, varying = 0;
  QStringList classesChecked;
  for (const DriftSource &source : sources) {
    const Index k = source.variesInTime() ? varying++ : fixed++;
    if (source.indicator && source.isUsed && !classesChecked.contains(source.ownName())) {
      warnOfUnknownClasses(source, found.fixed.col(k), feedback);
      classesChecked << source.ownName();
    }
    if (!source.isUsed || source.indicator || source.isLandform()) continue;
    ranges.push_back(
        source.variesInTime()
            ? compare(source.name, selectColumns(model.covariates.varying[k], times), found.varying[k], xy)
            : compare(source.name, model.covariates.fixed.col(k), found.fixed.col(k), xy));
    std::tie(ranges.back().heldLow, ranges.back().heldHigh) = std::pair(source.low, source.high);
  }
  if (ranges.size() > kMostRanges) {
    std::ranges::stable_sort(ranges, std::greater(), excessOf);
    ranges.resize(kMostRanges);
  }
  for (const CovariateRange &range : ranges)
    log(range, outputs.grid() ? tr("cells") : tr("targets"), feedback);
  logOwnValues(sources, outputs.targets(), feedback);
  return ranges;
}

}  // namespace curvekrige
