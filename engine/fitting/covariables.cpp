#include "curvekrige/fitting/covariables.h"

#include "curvekrige/fitting/droppedterms.h"
#include "curvekrige/fitting/fill.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// For each of the points, its nearest station.
std::vector<Neighbour> nearestOf(const Points &stations, const Points &points) {
  const NeighbourIndex index(stations);
  std::vector<Neighbour> found, all;
  for (const auto &point : points.rowwise()) {
    index.find(point, {.count = 1}, found);
    all.push_back(found.empty() ? Neighbour{kInfinity, 0} : found[0]);
  }
  return all;
}

// Whether, where both were observed, one is the other in different units.
bool isMultiple(const Sample &a, const Sample &b, const Space &space, const Budget &budget) {
  if (a.times.size() != b.times.size() || a.times != b.times) return false;
  const Points stations = space.embed(a.xy);
  const double reach = 1e-4 * typicalSpacing(stations, budget);
  std::vector<double> pairs;
  Index shared = 0;
  for (Index i = 0; const auto [squared, k] : nearestOf(stations, space.embed(b.xy))) {
    for (Index t = 0; t < a.times.size() && squared <= reach * reach; ++t)
      if (!std::isnan(a.values(k, t) + b.values(i, t)))
        pairs.insert(pairs.end(), {a.values(k, t), b.values(i, t)});
    shared += squared <= reach * reach ? 1 : 0;
    ++i;
  }
  if (shared < 3) return false;
  const Matrix both = centred(Eigen::Map<const Matrix>(pairs.data(), 2, std::ssize(pairs) / 2).transpose());
  return std::abs(both.col(0).dot(both.col(1))) > (1 - 1e-9) * both.col(0).norm() * both.col(1).norm();
}

void keepModels(const Indices &kept, Index variables, std::vector<Variogram> &given) {
  const Coregionalisation all{given};
  if (std::ssize(given) != variables * (variables + 1) / 2) return;
  given.clear();
  for (size_t a = 0; a < kept.size(); ++a)
    for (size_t b = a; b < kept.size(); ++b) given.push_back(all.at(kept[a], kept[b]));
}

}  // namespace

Matrix Covariable::anomaliesAt(const Vector &otherTimes) const {
  Matrix result = interpolate(centred(values), times, otherTimes);
  for (Index t = 0; t < otherTimes.size(); ++t)
    if (otherTimes[t] < times[0] || otherTimes[t] > times[times.size() - 1]) result.col(t).setZero();
  return result;
}

std::vector<Covariable> prepareCovariables(const Observations &observations, const Points &primaryStations,
                                           FitOptions &options, Feedback &feedback) {
  const Sample &primary = observations.primary;
  const Budget &budget = *options.budget;
  std::vector<Covariable> usable;
  std::vector<const Sample *> earlier{&primary};
  Indices kept{0};
  for (Index number = 0; const Sample &sample : observations.covariables) {
    ++number;
    Covariable covariable{sample.name, observations.space.embed(sample.xy), sample.times};
    // Stations all but at one place are put there, so that they share the nugget.
    const double reach = 1e-4 * typicalSpacing(primaryStations, budget);
    double closest = kInfinity;
    for (Index i = 0; const auto [squared, k] : nearestOf(primaryStations, covariable.stations)) {
      if (squared <= reach * reach) covariable.stations.row(i) = primaryStations.row(k);
      closest = std::min(closest, std::sqrt(squared));
      ++i;
    }
    const Index within =
        (primary.times.array() >= sample.times.minCoeff() && primary.times.array() <= sample.times.maxCoeff())
            .count();
    covariable.sharesTimes = within > 0;
    covariable.source = number - 1;
    const auto twin = std::ranges::find_if(
        earlier, [&](const Sample *other) { return isMultiple(*other, sample, observations.space, budget); });
    std::string fault;
    if (sample.xy.rows() < 2)
      fault = "has fewer than 2 stations";
    else if (closest > diameter(primaryStations) || !covariable.stations.allFinite())
      fault = "has no station near those of INPUT (check its CRS)";
    else if (twin != earlier.end())
      fault = concat("is a multiple of \"", (*twin)->name, "\"");
    else if (within == 0 && options.method == Method::Trace)
      fault = "has no times in common with INPUT (METHOD=scores allows that)";
    if (fault.empty()) {
      Transform transform{.kind = (sample.values.array() < 0).any() ? Transform::Kind::None
                                                                    : options.transform.kind};
      Quiet quiet(feedback);
      Phase logOnly(feedback, 0, 0);
      ScreenedRecord screened = screenRecord(sample, covariable.stations,
                                             transform.fittedTo(sample.values, quiet), options, logOnly);
      CompleteRecord record = fillRecord(sample, std::move(screened), budget, logOnly);
      covariable.values = std::move(record.values);
      covariable.errors = record.errors.stations.array().isInf().select(record.errors.stations, 0);
      if (isConstant(covariable.values)) fault = "is the same at every station";
    }
    if (!fault.empty()) {
      feedback.warn(concat("The covariable \"", sample.name, "\" ", fault, ", so it is dropped."));
      continue;
    }
    if (within == 0 && options.method == Method::Auto)
      feedback.warn(concat("The covariable \"", sample.name,
                           "\" has no times in common with INPUT, so only its scores can help."));
    else if (within < primary.times.size())
      feedback.info(concat("The covariable \"", sample.name, "\" spans ", within, " of the ",
                           primary.times.size(), " times of INPUT."));
    usable.push_back(std::move(covariable));
    earlier.push_back(&sample);
    kept.push_back(number);
  }
  if (usable.size() < observations.covariables.size())
    keepModels(kept, 1 + std::ssize(observations.covariables), options.given);
  if (usable.empty() && !observations.covariables.empty())
    feedback.warn("No covariable is left, so this is plain kriging.");
  return usable;
}

}  // namespace curvekrige
