#include "tests/engine/ground/networks.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kernels/product.h"
#include "tests/engine/ground/layouts.h"

namespace curvekrige::ground {
namespace {

constexpr Index kDraws = 60, kNoiseCovariates = 12;
constexpr double kUnknown = 1e3;  // the variance that stands for an unknown mean or slope

Matrix normals(Index rows, Index columns, RandomStream &random) {
  Matrix values(rows, columns);
  for (double &value : values.reshaped()) value = random.normal();
  return values;
}

Matrix lowerRoot(const Matrix &covariance) {
  Matrix panel = Matrix::Zero(paddedRows(covariance.rows()), covariance.rows());
  panel.topRows(covariance.rows()) = covariance;
  panel.diagonal().array() += 1e-8;
  factorise(panel);
  return panel.topRows(covariance.rows()).triangularView<Eigen::Lower>();
}

Matrix covariancesOf(const Variogram &variogram, const Matrix &xy) {
  const Points points = Space().embed(xy);
  return Covariance(variogram, 150).between(points, points);
}

// The sites are the stations, the covariable's stations, the places and the nodes, in that order.
class TrueModel {
public:
  TrueModel(const Recipe &recipe, const Matrix &sites, Index measured, Index times, RandomStream &random)
      : mValues(recipe.values), mSkew(0.5 + 1.5 * random.uniform()), mMean(normals(times, 1, random) / 2) {
    constexpr std::array families{Family::Exponential, Family::Matern, Family::Spherical};
    constexpr std::array scales{30.0, 12.0, 70.0};
    const auto family = random() % families.size();
    mNugget = mValues == Values::Noise ? 1 : 0.03 + 0.25 * random.uniform();
    const double scale = scales[family] * (0.6 + random.uniform());
    mSignal = (1 - mNugget) * covariancesOf({0, {{families[family], 1, scale, 1.5}}}, sites);
    // Close stations of one variable share most of their noise in half of the networks.
    const double shared = random() % 2 == 0 ? 0.98 : 0;
    mNoise = Matrix::Identity(sites.rows(), sites.rows());
    const Index stations = recipe.stations, nodes = kAreas * kNodesAnArea;
    mNoise.topLeftCorner(stations, stations) =
        covariancesOf({1 - shared, {{.sill = shared, .scale = 0.2}}}, sites.topRows(stations));
    mNoise.diagonal().segment(stations, measured - stations).setConstant(0.3);
    mNoise.diagonal().tail(nodes).setZero();
    mNoise *= mNugget;
    const double lasting = mValues == Values::Rain ? 0.05 : 0.4;
    mAlong = Matrix::NullaryExpr(times, times, [=](Index a, Index b) {
      return lasting + (1 - lasting) * std::pow(0.5, std::abs(a - b));
    });
    mSignalRoot = lowerRoot(mSignal);
    mNoiseRoot = lowerRoot(mNoise);
    mAlongRoot = lowerRoot(mAlong);
  }

  const Vector &mean() const { return mMean; }
  double covariance(Index a, Index s, Index b, Index t) const {
    return (mSignal(a, b) + mNoise(a, b)) * mAlong(s, t);
  }

  /// S + N, sites by times. Heavy tails are Student's t with 4 degrees of freedom.
  Matrix draw(RandomStream &random) const {
    const auto field = [&](const Matrix &root) {
      return outerProducts(product(root, normals(root.rows(), mAlong.rows(), random)), mAlongRoot);
    };
    Matrix noise = field(mNoiseRoot);
    if (mValues == Values::HeavyTailed)
      for (double &value : noise.reshaped()) value *= std::sqrt(2 / normals(4, 1, random).squaredNorm());
    return field(mSignalRoot) + noise;
  }

  double valueOf(double gaussian) const {
    if (mValues == Values::Lognormal) return 20 * std::exp(mSkew * gaussian);
    if (mValues == Values::Rain) return std::round(50 * std::pow(std::max(gaussian, 0.0), 2)) / 10;
    if (mValues == Values::Bounded) return std::clamp(65 + 30 * gaussian, 0.0, 100.0);
    return 3 * mSkew * mSkew * mSkew + 2 * gaussian;
  }

  /// A node's value is the mean over its noise.
  Matrix valuesAtTargets(const Matrix &gaussian) const {
    Matrix values = gaussian.unaryExpr([this](double one) { return valueOf(one); });
    static const Vector scores = Vector::LinSpaced(24, 1.0 / 48, 47.0 / 48).unaryExpr(&normalQuantile);
    values.bottomRows(kAreas * kNodesAnArea) =
        gaussian.bottomRows(kAreas * kNodesAnArea).unaryExpr([&](double one) {
          double total = 0;
          for (const double score : scores) total += valueOf(one + std::sqrt(mNugget) * score);
          return total / static_cast<double>(scores.size());
        });
    return values;
  }

private:
  Values mValues;
  double mSkew, mNugget;
  Vector mMean;
  Matrix mSignal, mNoise, mAlong, mSignalRoot, mNoiseRoot, mAlongRoot;
};

Matrix targetsAmong(const Matrix &stations, RandomStream &random) {
  Matrix targets = placesAmong(stations, kPlaces, random);
  const Matrix centres = placesAmong(stations, kAreas, random);
  for (const auto &centre : centres.rowwise())
    for (const double east : {-6, -2, 2, 6})
      for (const double north : {-6, -2, 2, 6})
        targets = stacked(targets, centre + Eigen::RowVector2d(east, north));
  return targets;
}

// Single values, and at a third of the stations a third of the record.
void makeGaps(Matrix &values, RandomStream &random) {
  const Index times = values.cols();
  for (Index i = 0; i < values.rows(); ++i) {
    for (Index t = 1; t < times; ++t)
      if (random.uniform() < 0.1) values(i, t) = kNoData;
    if (i % 3 == 0)
      values.row(i).segment(1 + static_cast<Index>(random() % (times / 2)), times / 3).setConstant(kNoData);
  }
}

// Conditioning by kriging. `known` has the Gaussian values that the true model may use, and gaps elsewhere.
std::vector<Matrix> drawsGiven(const TrueModel &model, const Matrix &known, Index stations,
                               const Vector &covariate, RandomStream &random) {
  const Index times = known.cols(), targets = kPlaces + kAreas * kNodesAnArea, first = known.rows() - targets;
  std::vector<std::pair<Index, Index>> cells;
  for (Index k = 0; k < known.size(); ++k)
    if (!std::isnan(known(k))) cells.emplace_back(k % known.rows(), k / known.rows());
  const auto isPrimary = [&](Index site) { return site < stations || site >= first; };
  const auto withCell = [&](Index site, Index t, Index cell) {
    const auto [other, s] = cells[cell];
    const double drift = (isPrimary(site) == isPrimary(other) ? 1 : 0) + covariate[site] * covariate[other];
    return model.covariance(site, t, other, s) + (s == t ? kUnknown * drift : 0);
  };
  const Index count = std::ssize(cells);
  const Matrix root = inverseRoot(Matrix::NullaryExpr(
      count, count, [&](Index a, Index b) { return withCell(cells[a].first, cells[a].second, b); }));
  const Matrix sides = Matrix::NullaryExpr(targets * times, count, [&](Index k, Index b) {
    return withCell(first + k % targets, k / targets, b);
  });
  std::vector<Matrix> draws;
  Matrix misfits(count, kDraws);
  for (Index r = 0; r < kDraws; ++r) {
    const Matrix free = model.draw(random);
    for (Index k = 0; const auto &[site, t] : cells) misfits(k++, r) = known(site, t) - free(site, t);
    draws.emplace_back(free.bottomRows(targets));
  }
  const Matrix kriged = product(sides, product(root, innerProducts(root, misfits)));
  for (Index r = 0; r < kDraws; ++r)
    draws[r] = model.valuesAtTargets(draws[r] + kriged.col(r).reshaped(targets, times));
  return draws;
}

}  // namespace

std::vector<Recipe> allRecipes(std::uint64_t seed) {
  constexpr std::array<Index, 8> sizes{8, 12, 20, 30, 50, 80, 150, 300};
  std::vector<Recipe> recipes;
  for (size_t values = 0; values < kValuesNames.size(); ++values) {
    for (size_t layout = 0; layout < kLayoutNames.size(); ++layout) {
      for (size_t size = 0; size < sizes.size(); ++size)
        recipes.push_back({static_cast<Values>(values), static_cast<Layout>(layout),
                           static_cast<Extra>((2 * values + layout + size) % kExtraNames.size()), sizes[size],
                           (values + 2 * layout + size) % 3 == 0, 1000 * seed + recipes.size()});
    }
  }
  return recipes;
}

SimulatedNetwork simulateNetwork(const Recipe &recipe) {
  RandomStream random(RandomStream(recipe.seed).branch(0));
  const Index stations = recipe.stations, times = stations > 150 ? 6 : 12;
  const Matrix xy = layOutStations(recipe.layout, stations, random);
  // A covariable is measured at half of the stations, and at as many places again as there are stations.
  const bool hasCovariable = recipe.extra == Extra::Covariable || recipe.extra == Extra::NoiseCovariable;
  const Matrix others =
      hasCovariable ? stacked(xy.topRows(stations / 2), placesAmong(xy, stations, random)) : Matrix(0, 2);
  SimulatedNetwork network;
  network.targets = targetsAmong(xy, random);
  const Matrix sites = stacked(stacked(xy, others), network.targets);
  const Index measured = stations + others.rows(), targets = network.targets.rows();
  const TrueModel model(recipe, sites, measured, times, random);

  const Index count = recipe.extra == Extra::Covariate         ? 1
                      : recipe.extra == Extra::NoiseCovariates ? std::min(kNoiseCovariates, stations / 3)
                                                               : 0;
  const Matrix covariates = product(lowerRoot(covariancesOf({0.1, {{.sill = 0.9, .scale = 8}}}, sites)),
                                    normals(sites.rows(), count, random));
  const Vector covariate = recipe.extra == Extra::Covariate ? Vector(covariates) : Vector::Zero(sites.rows());
  const double slope = recipe.values == Values::Rain ? 0.3 : 0.8;
  Matrix gaussian = (model.draw(random).rowwise() + model.mean().transpose()).colwise() + slope * covariate;
  network.truth = model.valuesAtTargets(gaussian.bottomRows(targets));
  network.covariates.fixed = covariates.bottomRows(targets);

  Matrix own = gaussian.topRows(stations);
  if (recipe.hasGaps) makeGaps(own, random);
  const Matrix theirs =
      (recipe.extra == Extra::Covariable ? gaussian : model.draw(random)).middleRows(stations, others.rows());
  const auto sampleOf = [&](const char *name, const Matrix &places, const Matrix &behind) {
    return Sample{name, places, Vector::LinSpaced(times, 1, static_cast<double>(times)),
                  behind.unaryExpr([&](double one) { return std::isnan(one) ? one : model.valueOf(one); })};
  };
  Observations &observations = network.observations;
  observations.primary = sampleOf("primary", xy, own);
  observations.covariates.fixed = covariates.topRows(stations);
  for (Index k = 0; k < count; ++k) observations.fixedNames.push_back("c" + std::to_string(k + 1));
  if (hasCovariable) observations.covariables.push_back(sampleOf("covariable", others, theirs));

  gaussian.setConstant(kNoData);
  gaussian.topRows(stations) = own;
  if (recipe.extra == Extra::Covariable) gaussian.middleRows(stations, others.rows()) = theirs;
  network.draws = drawsGiven(model, gaussian, stations, covariate, random);
  return network;
}

}  // namespace curvekrige::ground
