#include "processing/input/prepare/pool.h"

#include <cmath>

#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"

namespace curvekrige::input {
namespace {

/// A total over part of a period is too small, yet no station shows it where all lack the same part.
void warnOfShortPeriods(const Readings &observations, const Eigen::RowVectorXi &fullest, Feedback &feedback) {
  QStringList periods;
  for (Index time = 0; time < fullest.size(); ++time) {
    if (fullest[time] < 0.85 * fullest.maxCoeff()) periods << QString::number(time + 1);
  }
  if (periods.isEmpty()) return;
  logWarning(feedback,
             tr("Of the %1 periods, these are only partly recorded, so their sums are too small: %2.")
                 .arg(QString::number(observations.times.size()), firstNames(periods)));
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

void pool(Readings &observations, Index stations, Statistic statistic, double coverage, Feedback &feedback) {
  observations.sortTimes();
  const Index times = std::ssize(observations.times);
  checkCurveLimits(stations, times);
  Matrix pooled = Matrix::Zero(stations, times);
  Eigen::MatrixXi counts = Eigen::MatrixXi::Zero(stations, times);
  for (const Record &record : observations.records) {
    if (std::isnan(record.value)) continue;
    double &value = pooled(record.station, record.time);
    if (counts(record.station, record.time)++ == 0) {
      value = record.value;
    } else if (statistic == Statistic::Minimum || statistic == Statistic::Maximum) {
      value = statistic == Statistic::Minimum ? std::min(value, record.value) : std::max(value, record.value);
    } else {
      value += record.value;
    }
  }

  const Eigen::RowVectorXi fullest = counts.colwise().maxCoeff();
  if (statistic == Statistic::Sum) warnOfShortPeriods(observations, fullest, feedback);
  observations.records = {};
  observations.records.reserve(pooled.size());
  Index thin = 0;
  for (int time = 0; time < times; ++time) {
    feedback.throwIfCancelled();
    for (int station = 0; station < stations; ++station) {
      const int count = counts(station, time);
      const bool isCovered = count > 0 && count >= coverage * fullest[time] - 1e-9;
      thin += count > 0 && !isCovered;
      const double value = pooled(station, time) / (statistic == Statistic::Mean ? std::max(count, 1) : 1);
      observations.records.push_back({station, time, isCovered ? value : kNoData});
    }
  }
  if (thin > 0) {
    logWarning(feedback, tr("In %1 case(s) a station has too few values for a period, which becomes a gap. A "
                            "lower COVERAGE keeps them.")
                             .arg(thin));
  }
}

}  // namespace curvekrige::input
