#include "curvekrige/diagnostics/variogramcheck.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/simulation/stream.h"

namespace curvekrige {
namespace {

// Round choices. They affect plots alone.
constexpr Index kMostStations = 800, kFields = 120, kDraws = 400, kMostComponents = 30;

Vector gammasOf(const EmpiricalVariogram &empirical) {
  Vector gammas(empirical.lags.size());
  for (Index k = 0; const Lag &lag : empirical.lags) gammas[k++] = lag.gamma;
  return gammas;
}

// `fields` has a column of semivariances for each. What the `shares` leave counts by the mean.
void setEnvelope(VariogramView &view, const Matrix &fields, const Vector &shares) {
  view.expected = fields.rowwise().mean();
  RandomStream random(2);
  Matrix draws = ((1 - shares.sum()) * view.expected).replicate(1, kDraws);
  for (auto draw : draws.colwise())
    for (const double share : shares) draw += share * fields.col(static_cast<Index>(random() % kFields));
  view.lower = view.upper = view.expected;
  for (Index k = 0; k < draws.rows(); ++k) {
    const std::vector<double> values(draws.row(k).begin(), draws.row(k).end());
    view.lower[k] = quantile(values, 0.025);
    view.upper[k] = quantile(values, 0.975);
  }
}

void compare(VariogramView &view, const Network &network, const Matrix &terms, const Matrix &coordinates,
             const Vector &errors, const EmpiricalOptions &binning, Feedback &feedback) {
  Indices rows = sampleIndices(coordinates.rows(), kMostStations);
  std::erase_if(rows, [&](Index i) { return errors.size() > 0 && std::isinf(errors[i]); });
  const Index count = std::ssize(rows);
  const Points places = selectRows(network.stations(), rows);
  const Matrix covariates = selectRows(network.options().covariates, rows), drift = selectRows(terms, rows);
  Matrix among = Covariance(view.model, network.diameter()).between(places, covariates, places, covariates);
  if (errors.size() > 0) among.diagonal() += selectRows(errors, rows);
  const Matrix root = inverseRoot(among, feedback);  // U, with U U' the inverse
  if (root.size() == 0 || binning.bins == 0) {
    view.empirical =
        empiricalVariogram(places, residualsOf(selectRows(coordinates, rows), drift), binning, feedback);
    return;
  }

  Matrix axes = innerProducts(root, sideBySide(Vector::Ones(count), drift)), none(0, axes.cols());
  orthonormalise(axes, none);
  const Matrix colouring = product(among, root);
  const auto withoutDrift = [&](const Matrix &white) -> Matrix {
    return white - product(axes, innerProducts(axes, white));
  };
  const Matrix contrasts = withoutDrift(innerProducts(root, selectRows(coordinates, rows)));
  view.empirical = empiricalVariogram(places, product(colouring, contrasts), binning, feedback);
  if (!(contrasts.squaredNorm() > 0)) return;

  RandomStream random(1);
  Matrix white(count, kFields), semivariances(view.empirical.lags.size(), kFields);
  for (double &value : white.reshaped()) value = random.normal();
  const Matrix fields = product(colouring, withoutDrift(white));
  Quiet quiet(feedback);
  parallelFor(kFields, quiet, [&](Index k) {
    Quiet own(feedback);
    semivariances.col(k) = gammasOf(empiricalVariogram(places, fields.col(k), binning, own));
  });
  setEnvelope(view, semivariances,
              principalAxes(contrasts, std::min({kMostComponents, count, contrasts.cols()})).values /
                  contrasts.squaredNorm());
}

}  // namespace

void checkVariogram(VariogramView &view, const Network &network, const Matrix &coordinates,
                    const Vector &errors, const EmpiricalOptions &binning, Feedback &feedback) {
  const Matrix &drift = network.options().drift;
  VariogramView other = view;
  compare(view, network, drift, coordinates, errors, binning, feedback);
  if (5 * view.outside() <= view.lower.size()) return;
  compare(other, network, sideBySide(drift, centred(network.stations().leftCols(2)) / network.diameter()),
          coordinates, errors, binning, feedback);
  other.isWithoutTrend = true;
  if (2 * other.outside() <= view.outside()) view = std::move(other);
}

}  // namespace curvekrige
