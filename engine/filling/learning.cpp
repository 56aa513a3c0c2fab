#include "curvekrige/filling/learning.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/filling/cycles.h"
#include "curvekrige/kernels/gappy.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/space.h"
#include "curvekrige/variogram/fit.h"

namespace curvekrige {
namespace {

// Round choices. A component needs 6 stations that are seen together, and 3 values of a station.
constexpr Index kStationsACovariate = 6, kMostComponents = 6, kStationsAComponent = 6, kValuesAComponent = 3;
constexpr Index kStationsAShape = 3;
constexpr double kLeastAgreement = 0.3;
constexpr double kSwingDeviation = 0.2;  // stations swing about a fifth more or less than their neighbours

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
void fitCovariance(Filling &filling, const Feedback &feedback) {
  const StationLayout &layout = *filling.layout;
  const Indices full = fullest(countsByRow(filling.observed));
  Indices times;
  for (const Index k : sampleIndices(std::ssize(full), filling.budget->fillSlices)) times.push_back(full[k]);
  Indices stations = fullest(countsByColumn(selectRows(filling.observed, times)));
  // A variogram gives stations at one place the same value, so only the first of them counts.
  const double samePlace = samePlaceDistance(layout.stations);
  std::erase_if(stations, [&](Index i) {
    return std::ranges::any_of(layout.nearest[i], [&](Index other) {
      return other < i && (layout.stations.row(i) - layout.stations.row(other)).norm() <= samePlace;
    });
  });
  const Points places = selectRows(layout.stations, stations);
  if (places.rows() < kFewestStationsToFit || !(diameter(places) > 0)) return;
  const Matrix &values = filling.completion.values;
  const Eigen::RowVectorXd means = values.colwise().mean();
  const Matrix columns =
      centred(selectColumns(selectRows(values, times).rowwise() - means, stations).transpose() /
              std::sqrt(static_cast<double>(times.size())));
  const bool hasDrift =
      layout.covariates.cols() > 0 && kStationsACovariate * (1 + layout.covariates.cols()) <= places.rows();
  const Matrix drift = hasDrift ? selectRows(layout.covariates, stations) : Matrix();
  if (hasDrift) filling.covariance.effects = effectsOf(layout.covariates, stations, columns);
  if (residualsOf(columns, drift).squaredNorm() < 100 * kLeastVariance * static_cast<double>(places.rows()))
    return;
  Quiet quiet(feedback);
  const VariogramFitter fitter(places, drift, {selectRows(layout.errors, stations)}, {}, *filling.budget);
  Variogram fitted = fitter.fit({columns, columns}, {.family = Family::Exponential}, quiet).variogram;
  // Only the observed values have a nugget.
  const Index seen = (!filling.observed(times, stations).array().isNaN()).count();
  fitted.nugget *= static_cast<double>(columns.size()) / static_cast<double>(std::max<Index>(1, seen));
  if (fitted.sill() > 0) filling.covariance.variogram = fitted;
}

/// `values` where `observed` has one, and else kNoData.
Matrix whereObserved(const ConstMatrixRef &values, const ConstMatrixRef &observed) {
  return observed.array().isNaN().select(kNoData, values);
}

/// The network's mean, its cycle, and the process that is left.
void fitCommon(Filling &filling, bool withCycles) {
  SpaceTimeModel &model = filling.model;
  const Vector counts = countsByRow(filling.observed);
  model.common = filling.levelModel.common;
  model.mean.setConstant(counts.size(), filling.levels.stations.mean());
  // A mean that few stations gave is mostly the process's own guess, and would only confirm it.
  if (!withCycles || counts.sum() < 3 * static_cast<double>((counts.array() > 0).count())) return;
  const Vector seen = (counts.array() > 0).select(filling.levels.common, kNoData);
  const Cycles cycles = cyclesOf(model.times, seen, model.common);
  const Index count = cycles.shapes.cols();
  if (count == 0) return;
  const Matrix shapes = cycles.shapes * cycles.variances.cwiseSqrt().asDiagonal();
  Matrix rows = sideBySide(shapes, seen).transpose();
  const Vector decays = model.common.decays(model.times);
  MarkovSmoother(decays, model.common, seen).whiten(rows);
  const Matrix products = outerProducts(rows.topRows(count), rows);
  const Vector cycle =
      product(shapes, product(symmetricInverse(products.leftCols(count) + Matrix::Identity(count, count)),
                              products.rightCols(1)));
  model.mean += cycle;
  model.common = fitMarkovProcess(model.times, seen - cycle, kLeastVariance, *filling.budget);
  filling.hasCycles = true;
}

/// The common curve about its mean, with a sign that does not depend on the values' own.
Vector swingOf(const Filling &filling) {
  const Vector swing = centred(filling.levels.common);
  return swing.maxCoeff() >= -swing.minCoeff() ? swing : Vector(-swing);
}

/// A column for each of the `sample`.
Matrix departuresOf(const Filling &filling, const Indices &sample) {
  const SparseRows &rows = filling.model.space, columns = transposed(rows);
  Matrix departures(filling.observed.rows(), sample.size());
  Vector precisions = Vector::Zero(std::ssize(rows));
  for (Index k = 0; const Index i : sample) {
    Links links;
    for (size_t a = 0; a < columns[i].columns.size(); ++a) {
      const Links &row = rows[columns[i].columns[a]];
      for (size_t b = 0; b < row.columns.size(); ++b) {
        if (precisions[row.columns[b]] == 0) links.add(row.columns[b], 0);
        precisions[row.columns[b]] += columns[i].weights[a] * row.weights[b];
      }
    }
    const double root = std::sqrt(precisions[i]);
    for (size_t a = 0; a < links.columns.size(); ++a)
      links.weights[a] = std::exchange(precisions[links.columns[a]], 0) / root;
    links.combine(filling.completion.values, departures.col(k++).data());
  }
  return departures;
}

/// Gives the model new shapes, and the completion the coefficients that fit it best.
void setShapes(Filling &filling, Matrix shapes) {
  const Matrix products = innerProducts(shapes, shapes);
  const Vector scales = products.diagonal().cwiseMax(1e-300).cwiseSqrt().cwiseInverse();
  const Matrix &values = filling.completion.values;
  Matrix sums(shapes.cols(), values.cols());
  forEachColumn(values, [&](Index i) { sums.col(i) = shapes.transpose().lazyProduct(values.col(i)); });
  sums.colwise() -= Vector(sums.rowwise().mean());
  Matrix normal = scales.asDiagonal() * products * scales.asDiagonal();
  normal.diagonal().array() += 1e-6;
  filling.completion.coefficients =
      product(scales.asDiagonal() * symmetricInverse(normal) * scales.asDiagonal(), sums);
  filling.model.shapes = std::move(shapes);
}

/// The leading principal components of the columns, as far as the first half of them and the second agree: a
/// component of one half must hold, in the other, a good part of the variance that it holds in its own.
Matrix sharedComponents(const Matrix &series, Index most) {
  const Index half = series.cols() / 2;
  const std::array<Matrix, 2> halves{transposed(series.leftCols(half)), transposed(series.rightCols(half))};
  Vector own = Vector::Zero(most), other = own;
  for (const int k : {0, 1}) {
    const auto [values, vectors] = principalAxes(halves[k], most);
    own.head(values.size()) += values;
    other.head(values.size()) += product(halves[1 - k], vectors).colwise().squaredNorm();
  }
  const Index count = (other.array() > kLeastAgreement * own.array()).count();
  return count > 0 ? principalAxes(transposed(series), count).vectors : Matrix(series.rows(), 0);
}

void fitAlongCurve(Filling &filling, bool withCycles) {
  SpaceTimeModel &model = filling.model;
  const Index times = model.times.size();
  const Indices sample = sampleIndices(model.stations(), filling.budget->fillStations.forItemsOf(times));
  const Index stations = std::ssize(sample);
  const Matrix observed = selectColumns(filling.observed, sample);
  Matrix rest = departuresOf(filling, sample);

  Cycles cycles{Matrix(times, 0), {}};
  if (withCycles) {
    const Indices few = sampleIndices(stations, filling.budget->markovSeries.forItemsOf(times));
    const Matrix series = whereObserved(centred(selectColumns(rest, few)), selectColumns(observed, few));
    cycles =
        cyclesOf(model.times, series, fitMarkovProcess(model.times, series, kLeastVariance, *filling.budget));
    filling.hasCycles |= cycles.shapes.cols() > 0;
  }
  const Index values = tallyOf(observed).count, waves = cycles.shapes.cols();
  Matrix axes = sideBySide(Vector::Ones(times), cycles.shapes);
  if (values >= 2 * kValuesAComponent * stations) axes = sideBySide(axes, swingOf(filling));
  Matrix none(0, axes.cols());
  orthonormalise(axes, none);
  Matrix scores = innerProducts(axes, rest);
  multiply(axes, scores, rest, {.update = ProductOptions::Update::Subtract});
  if (const Index most = std::min(
          {kMostComponents, values / times / kStationsAComponent, values / stations / kValuesAComponent});
      most > 0) {
    const Matrix components = sharedComponents(rest, most), theirs = innerProducts(components, rest);
    if (theirs.size() > 0) multiply(components, theirs, rest, {.update = ProductOptions::Update::Subtract});
    axes = sideBySide(axes, components);
    scores = stacked(scores, theirs);
  }
  model.departures =
      fitMarkovProcess(model.times, whereObserved(rest, observed),
                       std::max(kLeastVariance, 1e-10 * scores.cwiseAbs2().mean()), *filling.budget);

  // Few stations show correlations between the coefficients that are not there.
  Matrix covariance = outerProducts(scores, scores) / static_cast<double>(stations);
  Vector variances = covariance.diagonal().cwiseMax(kLeastVariance);
  variances.segment(1, waves) = variances.segment(1, waves).cwiseMax(cycles.variances * (times / 2.0));
  covariance *= static_cast<double>(stations) / static_cast<double>(stations + kStationsAShape * axes.cols());
  covariance.diagonal() = variances;
  const auto [sizes, turns] = symmetricEigenpairs(covariance);
  setShapes(filling, product(axes, turns) * sizes.cwiseMax(kLeastVariance).cwiseSqrt().asDiagonal());
}

/// The levels, the common curve, and the gaps filled from those. Returns the process of the anomalies.
MarkovProcess start(Filling &filling) {
  const Vector &times = filling.model.times;
  const Matrix &observed = filling.observed;
  const std::vector<Indices> &nearest = filling.layout->nearest;
  filling.levelModel = fitLevelModel(times, observed, nearest, kLeastVariance, *filling.budget);
  const Levels &levels = filling.levels = solveLevels(times, observed, nearest, filling.levelModel);
  Matrix &values = filling.completion.values;
  values.resizeLike(observed);
  forEachColumn(observed, [&](Index i) {
    const double level = levels.stations[i];
    values.col(i) = observed.col(i).binaryExpr(levels.common, [=](double value, double common) {
      const double guess = common + level;
      return std::isnan(value) ? guess : value;
    });
  });
  const Indices few = sampleIndices(observed.cols(), filling.budget->markovSeries.forItemsOf(times.size()));
  const Matrix rest =
      (selectColumns(observed, few).colwise() - levels.common).rowwise() - levels.stations(few).transpose();
  return fitMarkovProcess(times, rest, kLeastVariance, *filling.budget);
}

}  // namespace

Filling learnFilling(std::shared_ptr<const StationLayout> layout, const Vector &times, Matrix observed,
                     const LearningOptions &options, const Budget &budget, const Feedback &feedback) {
  Filling filling{std::move(layout), &budget, std::move(observed)};
  SpaceTimeModel &model = filling.model;
  model.times = times;
  const MarkovProcess anomalies = start(filling);
  fitCommon(filling, options.cycles);
  const Index stations = filling.observed.cols();
  model.common.noise =
      std::max({model.common.noise, anomalies.noise / static_cast<double>(stations), kLeastVariance});

  const double extent = diameter(filling.layout->stations);
  const Variogram guess{0.2, {{.sill = 0.8, .scale = extent > 0 ? extent / 3 : 1}}};
  filling.covariance =
      options.covariance ? *options.covariance : AnomalyCovariance{guess.scaled(anomalies.sill())};
  const std::vector<Indices> earlier = earlierNeighbours(filling.layout->stations, feedback);
  model.space = krigingRows(*filling.layout, earlier, filling.covariance, feedback);

  // At first a level is the station's own affair.
  const double sill = filling.covariance.variogram.sill();
  model.departures = {anomalies.variance / sill, anomalies.range, anomalies.noise / sill};
  const Vector swing = kSwingDeviation * swingOf(filling);
  setShapes(filling, sideBySide(Vector::Constant(times.size(), 3), swing) / std::sqrt(sill));
  filling.solve(stations == 1 ? options.tolerance : kRoughTolerance, feedback);
  if (stations == 1) return filling;

  const bool isLong = budget.isLongRecord(times.size(), filling.observed.size());
  for (int left = isLong ? 1 : 2; left > 0; --left) {
    if (!options.covariance) {
      fitCovariance(filling, feedback);
      model.space = krigingRows(*filling.layout, earlier, filling.covariance, feedback);
    }
    fitAlongCurve(filling, options.cycles);
    filling.solve(left == 1 ? options.tolerance : kRoughTolerance, feedback);
  }
  return filling;
}

}  // namespace curvekrige
