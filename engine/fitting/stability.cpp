#include "curvekrige/fitting/stability.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige {

Variogram stabilised(const Variogram &variogram, const Problem &problem, const Matrix &data,
                     Feedback &feedback, const Vector &stationErrors) {
  requireDirect(variogram);
  if (std::ranges::none_of(variogram.structures, &Structure::isSmooth)) return variogram;
  const Network &network = problem.network();
  const double level = variogram.semivarianceAt(network.diameter());
  constexpr double kNearlySingular =
      1e-3;  // a station that the others predict to within this share of `level`
  if (variogram.nugget >= kNearlySingular * level) return variogram;

  const Matrix some = selectColumns(data, sampleIndices(data.cols(), problem.budget().stabilitySlices));
  const HeldOutPredictor heldOut(problem.baseModel().network,
                                 sampleIndices(data.rows(), problem.budget().stabilityStations),
                                 HeldOutPredictor(problem).folds());
  const Targets targets = heldOut.targets();
  const auto withNugget = [&](double share) { return variogram + Variogram{.nugget = share * level}; };
  double smallest = 0;
  const auto error = [&](double share) {
    try {
      const auto kriging = Kriging::create(problem.baseModel().network,
                                           Process::of(withNugget(share), stationErrors), feedback);
      const Kriging::Result result = kriging->predict(targets, kriging->prepare(some), true, feedback);
      smallest = result.variances.array().isNaN().select(kInfinity, result.variances).minCoeff();
      const Matrix errors = result.values - selectRows(some, heldOut.stations());
      return smallest > 0 ? errors.array().isNaN().select(0, errors).norm() : kInfinity;
    } catch (const SingularError &) {
      smallest = 0;
      return kInfinity;
    }
  };
  const double plain = error(0);
  if (smallest > kNearlySingular * level) return variogram;
  constexpr std::array shares{1e-8, 1e-6, 1e-4, 1e-3, 1e-2, 1e-1};
  std::array<double, shares.size()> errors{};
  std::ranges::transform(shares, errors.begin(), error);
  const double best = std::ranges::min(errors);
  if (plain <= 2 * best) return variogram;
  Variogram cured = withNugget(
      shares[std::ranges::find_if(errors, [&](double e) { return e <= 1.1 * best; }) - errors.begin()]);
  feedback.warn(concat("The model ", toText(variogram, 4),
                       " is nearly singular on stations this close, and would predict wild "
                       "values. It was regularised with a nugget: ",
                       toText(cured, 4), "."));
  return cured;
}

}  // namespace curvekrige
