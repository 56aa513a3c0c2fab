#include "processing/prediction/outputs/summary.h"

#include "curvekrige/curves/summary.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/support/trend.h"
#include "processing/common/text.h"

namespace curvekrige {
namespace {

constexpr double kDaysAYear = 365.25;

Matrix summariseWhole(const Matrix &values, const Vector &times, bool isDated,
                      std::optional<double> threshold, const Vector &slopeErrors) {
  Matrix trends = linearTrends(values, times);
  if (slopeErrors.size() > 0)
    trends.col(1) = (trends.col(1).array().square() + slopeErrors.array().square()).sqrt();
  const Matrix bands =
      sideBySide(summariseCurves(values, times, threshold), trends * (isDated ? kDaysAYear : 1));
  return threshold ? sideBySide(bands, timesAbove(values, times, *threshold)) : bands;
}

}  // namespace

QStringList summaryNames(const Slices &slices, std::optional<double> threshold, const QString &method) {
  const TimeAxis &axis = slices.axis;
  const QString since = axis.isDated() ? " (days since 1970-01-01)" : "";
  const QString step = axis.isDated()                           ? "year"
                       : axis.kind == TimeAxis::Kind::MonthName ? "month"
                       : axis.unit.isEmpty()                    ? "unit"
                                                                : axis.unit;
  QStringList names{"mean", "minimum", "maximum", "time of minimum" + since, "time of maximum" + since};
  if (threshold) names << QString(axis.isDated() ? "days above %1" : "time above %1").arg(*threshold);
  names << "trend per " + step << "standard error of the trend";
  if (threshold)
    names << QString("first time above %1").arg(*threshold) + since
          << QString("last time above %1").arg(*threshold) + since;
  const QString subject = method.isEmpty() ? "the mean curve" : QString("the periods' %1s").arg(method);
  for (QString &name : names) name += ", of " + subject;
  return names;
}

void warnOfCounting(bool hasThreshold, bool isRain, const PeriodOptions &periods, Feedback &feedback) {
  const QString message = (periods.periods.isEmpty() ? tr("OUTPUT_SUMMARY describes the mean curve, which is "
                                                          "smoother than any real one. Its extremes are too "
                                                          "mild, and its time above a THRESHOLD is biased.")
                                                     : tr("OUTPUT_SUMMARY describes the periods' %1s, so its "
                                                          "extremes and its time above a THRESHOLD are not "
                                                          "those of single slices.")
                                                           .arg(periods.method())) +
                          ' ' +
                          tr("To count days or to map extremes, save the model and run curvekrige:indices.");
  hasThreshold || isRain ? logWarning(feedback, message) : logInfo(feedback, message);
}

Matrix summarise(const Matrix &values, const Slices &slices, std::optional<double> threshold,
                 const Vector &slopeErrors) {
  const bool isDated = slices.axis.isDated();
  Matrix bands = summariseWhole(values, slices.times, isDated, threshold, slopeErrors);
  for (Index i = 0; i < values.rows() && slices.axis.isDepth; ++i) {
    if (!std::isnan(bands(i, 0))) continue;
    const Index count = values.row(i).array().isFinite().count();
    if (count > 0)
      bands.row(i) =
          summariseWhole(values.row(i).head(count), slices.times.head(count), isDated, threshold, {});
  }
  return bands;
}

}  // namespace curvekrige
