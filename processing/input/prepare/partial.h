// Periods of which a station has seen only a part, such as the year in which it closed.
//
// A station's period is partial if it has values in fewer of the period's twelfths than the fullest station.
// Its mean is completed from the nearest whole stations: each gives its own mean, plus the station's
// difference from it in the twelfths that both have, or for amounts times their ratio. A period that is under
// half there becomes a gap instead, if the station has whole ones, from which a model can fill it better. So
// does one under four fifths that cannot be completed, such as a maximum, or the mean of a year that ends
// early at every station.
#pragma once

#include "processing/input/prepare/pool.h"

namespace curvekrige::input {

/// Collects stations and periods for one warning.
class PeriodNames {
public:
  /// The arguments must outlive this.
  PeriodNames(const Sites &sites, const Readings &periods, const Pooling &pooling)
      : mSites(sites), mPeriods(periods), mPooling(pooling) {}

  QString nameOf(Index period) const;
  void add(Index station, Index period);
  /// `message` takes the number of cases, and then the stations. Says nothing if there are none.
  void warn(const QString &message, Feedback &feedback) const;

private:
  const Sites &mSites;
  const Readings &mPeriods;
  const Pooling &mPooling;
  std::map<Index, std::pair<Index, Index>> mByStation;  // the first period, and how many
};

/// `pooled` is stations by periods. `observations` has the periods as its times, but still its old records,
/// for whose times `periodOf` gives the period. A stated coverage changes nothing here, and only names them.
void mendPartialPeriods(Matrix &pooled, const Readings &observations, const std::vector<int> &periodOf,
                        const Sites &sites, const Pooling &pooling, Feedback &feedback);

}  // namespace curvekrige::input
