#include "processing/input/prepare/pool.h"

#include <cmath>

#include "curvekrige/core/statistics.h"
#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/prepare/partial.h"

namespace curvekrige::input {
namespace {

/// A total over part of a period is too small, yet no station shows it where all lack the same part. Where
/// most periods have values at one rate, any that lacks one is short, and is kept out of a fold.
void checkShortSums(Matrix &pooled, const Eigen::ArrayXd &fullest, const std::vector<double> &starts,
                    const Pooling &pooling, const PeriodNames &names, Feedback &feedback) {
  const Eigen::ArrayXd lengths = Eigen::ArrayXd::NullaryExpr(
      fullest.size(), [&](Index k) { return daysOfPeriod(starts[k], pooling.period); });
  const Eigen::ArrayXd rates = fullest / lengths,
                       expected = lengths * quantile({rates.begin(), rates.end()}, 0.75);
  const bool isRegular = 2 * ((fullest - expected).abs() < 0.1).count() > fullest.size(),
             drops = isRegular && pooling.feedsFold && !pooling.coverage;
  QStringList periods;
  for (Index time = 0; time < fullest.size(); ++time) {
    if (fullest[time] >= (isRegular ? expected[time] - 0.5 : 0.85 * fullest.maxCoeff())) continue;
    periods << names.nameOf(time);
    if (drops) pooled.col(time).setConstant(kNoData);
  }
  if (periods.isEmpty()) return;
  logWarning(feedback,
             tr("Of the %1 periods, these are only partly recorded, so their sums are too small%2: %3.")
                 .arg(QString::number(fullest.size()), drops ? tr(" and are left out of FOLD") : QString(),
                      firstNames(periods)));
}

}  // namespace

void addUpRepeats(Readings &observations, Feedback &feedback) {
  std::vector<Record> &records = observations.records;
  std::erase_if(records, [](const Record &record) { return std::isnan(record.value); });
  const auto key = [](const Record &record) { return std::pair(record.station, record.time); };
  std::ranges::stable_sort(records, {}, key);
  size_t kept = 0;
  for (const Record &record : records) {
    if (kept > 0 && key(records[kept - 1]) == key(record)) {
      records[kept - 1].value += record.value;
    } else {
      records[kept++] = record;
    }
  }
  if (kept == records.size()) return;
  logWarning(feedback, tr("%1 value(s) repeat a station and time, and are added to the sums. If they are "
                          "copies, remove those rows.")
                           .arg(records.size() - kept));
  records.resize(kept);
}

void pool(Readings &observations, const Sites &sites, const Pooling &pooling, Feedback &feedback) {
  const Statistic statistic = pooling.statistic;
  const std::vector<double> given = observations.times;
  std::vector<double> &periods = observations.times;
  std::ranges::sort(periods);
  periods.erase(std::unique(periods.begin(), periods.end()), periods.end());
  std::vector<int> periodOf;
  periodOf.reserve(given.size());
  for (const double time : given)
    periodOf.push_back(static_cast<int>(std::ranges::lower_bound(periods, time) - periods.begin()));
  const Index stations = sites.size(), times = std::ssize(periods);
  checkCurveLimits(stations, times);
  Matrix pooled = Matrix::Zero(stations, times);
  Eigen::MatrixXi counts = Eigen::MatrixXi::Zero(stations, times);
  for (const Record &record : observations.records) {
    if (std::isnan(record.value)) continue;
    double &value = pooled(record.station, periodOf[record.time]);
    if (counts(record.station, periodOf[record.time])++ == 0) {
      value = record.value;
    } else if (statistic == Statistic::Minimum || statistic == Statistic::Maximum) {
      value = statistic == Statistic::Minimum ? std::min(value, record.value) : std::max(value, record.value);
    } else {
      value += record.value;
    }
  }

  const Eigen::RowVectorXi fullest = counts.colwise().maxCoeff();
  if (statistic == Statistic::Mean) pooled.array() /= counts.array().cast<double>();
  const double coverage = pooling.coverage.value_or(statistic == Statistic::Sum ? 1 : 0);
  PeriodNames thin(sites, observations, pooling);
  for (int time = 0; time < times; ++time) {
    feedback.throwIfCancelled();
    for (int station = 0; station < stations; ++station) {
      const int count = counts(station, time);
      if (count > 0 && count >= coverage * fullest[time] - 1e-9) continue;
      if (count > 0) thin.add(station, time);
      pooled(station, time) = kNoData;
    }
  }
  thin.warn(tr("In %1 case(s) a station has too few values for a period, which becomes a gap: %2. A lower "
               "COVERAGE keeps them."),
            feedback);
  if (statistic == Statistic::Sum)
    checkShortSums(pooled, fullest.cast<double>(), periods, pooling, thin, feedback);
  else
    mendPartialPeriods(pooled, observations, periodOf, sites, pooling, feedback);

  observations.records = {};
  observations.records.reserve(pooled.size());
  for (int time = 0; time < times; ++time)
    for (int station = 0; station < stations; ++station)
      observations.records.push_back({station, time, pooled(station, time)});
}

}  // namespace curvekrige::input
