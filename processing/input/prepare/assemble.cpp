#include "processing/input/prepare/assemble.h"

#include <cmath>
#include <unordered_map>

#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/prepare/average.h"
#include "processing/input/prepare/regrid.h"
#include "processing/input/prepare/visits.h"
#include "processing/input/table/zones.h"

namespace curvekrige::input {

void clipUsualSlices(Slices &slices) {
  std::vector<double> inside(slices.usual.begin(), slices.usual.end());
  std::erase_if(inside, [&](double time) {
    return time < slices.times[0] || time > slices.times[slices.times.size() - 1];
  });
  slices.usual = Vector::Map(inside.data(), std::ssize(inside));
}

void assemble(CurveLayer &layer, Readings observations, OwnTimes ownTimes, Feedback &feedback,
              bool isCircular) {
  observations.ends.clear();
  observations.sortTimes();
  const Index stations = layer.sites.size();
  std::vector<double> usual = observations.usual;
  if (usual.empty() && isRagged(observations, stations)) {
    const bool fits = canKeepOwnTimes(observations, stations, isCircular ? OwnTimes::Keep : ownTimes);
    if (isCircular && (ownTimes == OwnTimes::Regrid || !fits)) {
      refuse(
          tr("The stations have too many different times for directions, which cannot be interpolated as "
             "numbers. Round the times, or take a shorter record."));
    }
    if (ownTimes == OwnTimes::Regrid) {
      observations = regrid(std::move(observations), feedback);
    } else {
      usual = evenSlices(observations, feedback);
      if (!fits) shareSlices(observations, stations, std::ssize(usual), feedback);
    }
  }
  const Index times = std::ssize(observations.times);
  checkCurveLimits(stations, times);
  layer.slices = {observations.axis, Vector::Map(observations.times.data(), times),
                  Vector::Map(usual.data(), std::ssize(usual))};
  layer.slices.span = usual.empty() ? observations.span : 0;
  layer.values.setConstant(stations, times, kNoData);

  std::unordered_map<Index, int> repeats;
  QString example;
  for (const Record &record : observations.records) {
    double &value = layer.values(record.station, record.time);
    if (std::isnan(value)) {
      value = record.value;
    } else if (!std::isnan(record.value)) {
      if (repeats.empty()) {
        example = tr("'%1' at %2")
                      .arg(layer.sites.ids[record.station],
                           observations.axis.label(observations.times[record.time]));
      }
      value =
          meanWith(value, record.value, ++repeats[record.time * stations + record.station] + 1, isCircular);
    }
  }
  if (!repeats.empty()) {
    QString warning =
        tr("In %1 case(s), such as %2, a station has several values at one time. They are averaged.")
            .arg(QString::number(repeats.size()), example);
    const auto mayBeMoved = [&](const auto &repeat) {
      return followsSkippedHour(TimeAxis::toDateTime(observations.times[repeat.first / stations]));
    };
    if (observations.axis.kind == TimeAxis::Kind::DateTime && std::ranges::all_of(repeats, mayBeMoved))
      warning += ' ' + tr("This machine's clock skips the hour before, and QGIS may have moved that hour's "
                          "times as it copied the layer. Use the original file, or times with an offset.");
    logWarning(feedback, warning);
  }
}

}  // namespace curvekrige::input
