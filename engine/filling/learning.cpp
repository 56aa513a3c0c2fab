#include "curvekrige/filling/learning.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/space.h"
#include "curvekrige/variogram/fit.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr int kLearningSweeps = 3;
constexpr Index kStationsACovariate = 6;
constexpr double kLeastVariance = 1e-10;  // of the standardised values, which keeps exact data solvable
constexpr double kLevelVariance = 10;     // of those too: so wide that a level is the station's own affair

/// Those with nearly as many values as the best fifth have.
Indices fullest(const Vector &counts) {
  const double least = std::max(1.0, 0.8 * quantile({counts.begin(), counts.end()}, 0.8));
  Indices chosen = allIndices(counts.size());
  std::erase_if(chosen, [&](Index k) { return counts[k] < least; });
  return chosen;
}

/// Each slice's least-squares slopes are a draw, and their mean products the slopes' covariance. The columns
/// are already divided by the root of their number.
Matrix effectsOf(const Matrix &covariates, const Indices &stations, const Matrix &columns) {
  Matrix axes = centred(selectRows(covariates, stations)), all = centred(covariates);
  orthonormalise(axes, all);
  const Matrix slopes = innerProducts(axes, columns);
  const auto [values, vectors] = symmetricEigenpairs(outerProducts(slopes, slopes));
  return product(all, vectors) * values.cwiseMax(0).cwiseSqrt().asDiagonal();
}

// On the fullest times and, in those, the fullest stations: filled values are smoother than real ones.
void fitCovariance(const StationLayout &layout, const Matrix &observed, const Filling &filling,
                   FillModel &model, const Feedback &feedback) {
  AnomalyCovariance &covariance = model.covariance;
  const Indices full = fullest((!observed.array().isNaN()).cast<double>().rowwise().sum());
  Indices times;
  for (const Index k : sampleIndices(std::ssize(full), model.budget->fillSlices)) times.push_back(full[k]);
  Indices stations = fullest((!selectRows(observed, times).array().isNaN()).cast<double>().colwise().sum());
  // A variogram gives stations at one place the same value, so only the first of them counts.
  const double samePlace = samePlaceDistance(layout.stations);
  std::erase_if(stations, [&](Index i) {
    return std::ranges::any_of(layout.nearest[i], [&](Index other) {
      return other < i && (layout.stations.row(i) - layout.stations.row(other)).norm() <= samePlace;
    });
  });
  const Points places = selectRows(layout.stations, stations);
  if (places.rows() < kFewestStationsToFit || !(diameter(places) > 0)) return;
  const Matrix columns = selectColumns(selectRows(filling.anomalies(), times), stations).transpose() /
                         std::sqrt(static_cast<double>(times.size()));
  const bool hasDrift =
      layout.covariates.cols() > 0 && kStationsACovariate * (1 + layout.covariates.cols()) <= places.rows();
  const Matrix drift = hasDrift ? selectRows(layout.covariates, stations) : Matrix();
  if (hasDrift) covariance.effects = effectsOf(layout.covariates, stations, columns);
  if (residualsOf(columns, drift).squaredNorm() < 100 * kLeastVariance * static_cast<double>(places.rows()))
    return;
  Quiet quiet(feedback);
  const VariogramFitter fitter(places, drift, {selectRows(layout.errors, stations)}, {}, *model.budget);
  const Variogram fitted = fitter.fit({columns, columns}, {.family = Family::Exponential}, quiet).variogram;
  if (fitted.sill() > 0) covariance.variogram = fitted;
}

void learnDepartures(const Filling &filling, FillModel &model) {
  model.departures.emplace(filling.departures(), transposed(filling.observedAnomalies()),
                           Departures::Options{model.times, kLevelVariance, kLeastVariance});
}

void learnTwice(Filling &filling, FillModel &model) {
  filling.start();
  learnDepartures(filling, model);
  filling.sweep(kLearningSweeps);
  learnDepartures(filling, model);
}

}  // namespace

void fitFillModel(const StationLayout &layout, const Matrix &observed, FillModel &model,
                  const Feedback &feedback) {
  model.levels = fitLevelModel(model.times, observed, layout.nearest, kLeastVariance, *model.budget);
  Filling filling(layout, model, observed, feedback);
  model.anomalies = fitMarkovProcess(model.times, filling.observedAnomalies(), kLeastVariance, *model.budget);
  const double extent = diameter(layout.stations);
  const Variogram guess{0.2, {{.sill = 0.8, .scale = extent > 0 ? extent / 3 : 1}}};
  model.covariance.variogram = guess.scaled(model.anomalies.sill());
  filling.start();
  fitCovariance(layout, observed, filling, model, feedback);
  filling.start();
  learnDepartures(filling, model);
  filling.sweep(kLearningSweeps);
  fitCovariance(layout, observed, filling, model, feedback);
  filling.start();
  filling.sweep(kLearningSweeps);
  learnDepartures(filling, model);
}

void refitDepartures(const StationLayout &layout, const Matrix &observed, FillModel &model,
                     const Feedback &feedback) {
  Filling filling(layout, model, observed, feedback);
  learnTwice(filling, model);
}

Filling fillWhileLearning(const StationLayout &layout, const Matrix &observed, FillModel &model,
                          const Feedback &feedback) {
  Filling filling(layout, model, observed, feedback);
  learnTwice(filling, model);
  filling.sweep(kLearningSweeps);
  return filling;
}

}  // namespace curvekrige
