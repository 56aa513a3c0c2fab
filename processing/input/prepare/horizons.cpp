#include "processing/input/prepare/horizons.h"

#include <cmath>
#include <set>

#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/equalarea.h"
#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"

namespace curvekrige::input {
namespace {

using Profile = std::vector<Horizon>;

/// Splits horizons that overlap at each other's edges, and averages what they share. Returns whether any did.
bool disentangle(Profile &profile) {
  std::ranges::sort(profile, {}, &Horizon::top);
  const auto overlap = [](const Horizon &one, const Horizon &next) {
    return next.top < one.bottom - 1e-9 * std::abs(one.bottom);
  };
  const bool overlaps = std::ranges::adjacent_find(profile, overlap) != profile.end();
  for (size_t k = 1; k < profile.size() && !overlaps; ++k)
    profile[k].top = std::max(profile[k].top, profile[k - 1].bottom);
  if (!overlaps) return false;
  std::set<double> edges;
  for (const Horizon &horizon : profile) edges.insert({horizon.top, horizon.bottom});
  Profile pieces;
  for (auto edge = edges.begin(); std::next(edge) != edges.end(); ++edge) {
    Horizon piece{*edge, *std::next(edge)};
    int count = 0;
    for (const Horizon &horizon : profile)
      if (horizon.top <= piece.top && horizon.bottom >= piece.bottom)
        piece.mean += (horizon.mean - piece.mean) / ++count;
    if (count > 0) pieces.push_back(piece);
  }
  profile = pieces;
  return true;
}

/// 1, 2.5 or 5 times a power of ten, so that the steps meet the standard layers' edges.
double roundThickness(double limit) {
  const double power = std::pow(10, std::floor(std::log10(limit) + 1e-9));
  return power * (limit >= 4.999 * power ? 5 : limit >= 2.499 * power ? 2.5 : 1);
}

/// Steps of a quarter of the usual thinnest horizon, which grow to a sixth of the depth.
std::vector<double> depthsFor(const std::vector<Profile> &profiles) {
  double first = kInfinity, last = -kInfinity;
  std::vector<double> thinnest;
  for (const Profile &profile : profiles) {
    if (profile.empty()) continue;
    first = std::min(first, profile.front().top);
    last = std::max(last, profile.back().bottom);
    thinnest.push_back(kInfinity);
    for (const Horizon &horizon : profile)
      thinnest.back() = std::min(thinnest.back(), horizon.bottom - horizon.top);
  }
  const double least = std::max(quantile(thinnest, 0.5) / 4, 1e-9 * (std::abs(first) + std::abs(last)));
  std::vector<double> depths{first};
  while (depths.back() < last) {
    const double step = roundThickness(std::max(least, (depths.back() - std::max(first, 0.0)) / 6));
    depths.push_back(std::min(
        last, QString::number((std::floor(depths.back() / step + 1e-6) + 1) * step, 'g', 14).toDouble()));
    checkCurveLimits(std::ssize(profiles), std::ssize(depths));
  }
  return depths;
}

}  // namespace

void fitHorizons(Readings &observations, const QStringList &ids, bool always, Feedback &feedback) {
  const std::vector<double> bottoms = std::exchange(observations.ends, {});
  if (bottoms.empty()) return;
  const auto horizonAt = [&](int time, double mean) {
    return Horizon{QString::number(2 * observations.times[time] - bottoms[time], 'g', 13).toDouble(),
                   bottoms[time], mean};
  };
  Profile all;
  for (int time = 0; time < std::ssize(bottoms); ++time) all.push_back(horizonAt(time, 0));
  const Profile kinds = all;
  if (!always && !disentangle(all)) return;
  std::vector<Profile> profiles(ids.size());
  bool isNeverNegative = true;
  for (const Record &record : observations.records) {
    if (!std::isnan(record.value))
      profiles[record.station].push_back({kinds[record.time].top, bottoms[record.time], record.value});
    isNeverNegative = isNeverNegative && !(record.value < 0);
  }
  if (std::ranges::all_of(profiles, &Profile::empty)) return;
  QStringList tangled;
  for (int station = 0; station < ids.size(); ++station)
    if (disentangle(profiles[station])) tangled << ids[station];
  if (!tangled.isEmpty()) {
    logWarning(feedback, tr("%1 profile(s) have horizons that overlap, and are averaged there: %2.")
                             .arg(QString::number(tangled.size()), firstNames(tangled)));
  }

  observations.times = depthsFor(profiles);
  observations.records.clear();
  const std::vector<double> &depths = observations.times;
  std::vector<Index> counts(depths.size());
  for (int station = 0; station < ids.size(); ++station) {
    reportRow(feedback, station, ids.size());
    const Profile &profile = profiles[station];
    const EqualAreaSpline spline(profile, isNeverNegative);
    for (int k = 0; k < std::ssize(depths) && !profile.empty(); ++k) {
      // A depth within half a step of the profile's end takes the value there, where the spline is level.
      const double nearest = std::clamp(depths[k], profile.front().top, profile.back().bottom);
      const double inner =
          depths[std::clamp(nearest < depths[k] ? k - 1 : k + 1, 0, static_cast<int>(depths.size()) - 1)];
      if (nearest != depths[k] && 2 * std::abs(nearest - depths[k]) > std::abs(inner - depths[k])) continue;
      observations.records.push_back({station, k, spline(nearest)});
      ++counts[k];
    }
  }
  std::vector<double> &usual = observations.usual;
  for (size_t k = 0; k < depths.size(); ++k)
    if (4 * counts[k] >= std::ranges::max(counts)) usual.push_back(depths[k]);
  logInfo(feedback, tr("The values are means over horizons. Each profile is an equal-area spline, read at %1 "
                       "depths. The default SLICES "
                       "run from %2 to %3, which a quarter of the profiles reach.")
                        .arg(QString::number(depths.size()), observations.axis.label(usual.front()),
                             observations.axis.label(usual.back())));
}

}  // namespace curvekrige::input
