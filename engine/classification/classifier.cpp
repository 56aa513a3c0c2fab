#include "curvekrige/classification/classifier.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/space.h"
#include "curvekrige/variogram/fit.h"

namespace curvekrige {
namespace {

// Round choices that bound time and memory.
constexpr Index kMostComponents = 50, kMostNeighboursTried = 25, kMostLeftOut = 2000,
                kMostWhitenedSites = 2000;

Matrix leadingAxes(const Matrix &centredCurves, std::optional<Index> asked) {
  const auto [variances, axes] = principalAxes(centredCurves, asked.value_or(kMostComponents));
  if (variances.size() == 0)
    throw InputError("All training recordings are equal, so they tell no class from another.");
  const double wanted = 0.95 * centredCurves.squaredNorm();
  Index count = asked ? variances.size() : 1;
  while (count < variances.size() && variances.head(count).sum() < wanted) ++count;
  return axes.leftCols(count);
}

/// `scores` has a column per recording.
Matrix withinClasses(Matrix scores, const Indices &labels) {
  Matrix means = Matrix::Zero(scores.rows(), std::ranges::max(labels) + 1);
  Vector sizes = Vector::Zero(means.cols());
  for (Index r = 0; r < scores.cols(); ++r) {
    means.col(labels[r]) += scores.col(r);
    ++sizes[labels[r]];
  }
  for (Index r = 0; r < scores.cols(); ++r) scores.col(r) -= means.col(labels[r]) / sizes[labels[r]];
  return scores;
}

/// Of one score among the sites, from its `residuals`: sites by recordings.
Matrix siteCovariance(const Matrix &residuals, const Points &places, Feedback &feedback) {
  const auto sites = static_cast<double>(residuals.rows()),
             recordings = static_cast<double>(residuals.cols());
  if (places.rows() < kFewestStationsToFit || !(diameter(places) > 0)) {
    const Matrix sample = outerProducts(residuals, residuals) / recordings;
    // A ridge of the size of a middling eigenvalue, since the small ones of a sample are too small.
    const Vector variances = principalAxes(residuals.transpose(), residuals.rows()).values / recordings;
    const double ridge = variances.size() == 0 ? 0 : variances[variances.size() / 2] * sites / recordings;
    return sample + ridge * Matrix::Identity(sample.rows(), sample.rows());
  }
  const Matrix some = selectColumns(residuals, sampleIndices(residuals.cols(), kMostFitColumns));
  const Matrix coordinates = some / std::sqrt(some.cols());
  const Variogram variogram = VariogramFitter(places).fit({some, coordinates}, {}, feedback).variogram;
  Matrix covariance = Covariance(variogram, diameter(places)).between(places, places);
  // A variogram says nothing of what all sites share, so their mean gets the variance that it shows.
  const Vector sums = covariance.rowwise().mean();
  const double shared = residuals.colwise().mean().squaredNorm() / recordings + sums.mean();
  return ((covariance.colwise() - sums).rowwise() - sums.transpose()).array() + shared;
}

}  // namespace

void Recordings::validate() const {
  requireAtLeast(sites, 1, "A recording needs sites");
  requireCount(coordinates.rows(), std::ssize(labels) * sites,
               "The curves need a row per recording and site");
  requireCountOrNone(places.rows(), sites, "The places need a row per site");
}

Recordings Recordings::select(const Indices &chosen) const {
  validate();
  Recordings some{sites, places, Matrix(std::ssize(chosen) * sites, coordinates.cols())};
  for (const Index r : chosen) {
    some.coordinates.middleRows(std::ssize(some.labels) * sites, sites) =
        coordinates.middleRows(r * sites, sites);
    some.labels.push_back(labels[r]);
  }
  return some;
}

Classifier::Classifier(const Recordings &training, const ClassifierOptions &options, Feedback &feedback)
    : mMetric(options.metric),
      mLabels(training.labels),
      mMeans(Matrix::Zero(training.sites, training.coordinates.cols())) {
  training.validate();
  if (mLabels.empty() || std::ranges::min(mLabels) < 0)
    throw InputError("A classifier needs training recordings, each with a label of 0 or more.");
  const Index count = std::ssize(mLabels), sites = training.sites;
  if (options.neighbours && (*options.neighbours < 1 || *options.neighbours > count))
    throw InputError(concat("K must be from 1 to the number of training recordings, which is ", count, "."));
  if (mMetric == Metric::Mahalanobis && sites > kMostWhitenedSites)
    throw InputError(concat("The Mahalanobis distance takes at most ", kMostWhitenedSites,
                            " sites. Choose another METRIC."));
  for (Index r = 0; r < count; ++r)
    mMeans += (training.coordinates.middleRows(r * sites, sites) - mMeans) / static_cast<double>(r + 1);
  mAxes = leadingAxes(training.coordinates - mMeans.replicate(count, 1), options.components);

  Phase whitening(feedback, 0, 0.5), trying(feedback, 0.5, 1);
  const Matrix all = scores(training);
  mWhiteners.resize(mMetric == Metric::Mahalanobis ? components() : 0);
  parallelFor(std::ssize(mWhiteners), whitening, [&](Index k) {
    Quiet quiet(feedback);
    const Matrix own = all.middleRows(k * sites, sites);
    Matrix covariance = siteCovariance(withinClasses(own, mLabels), training.places, quiet);
    covariance.diagonal().array() += 1e-4 * own.squaredNorm() / static_cast<double>(own.size());
    mWhiteners[k] = inverseRoot(covariance, quiet);
    if (mWhiteners[k].size() == 0)
      throw InputError("The scores' covariance is singular. Choose another METRIC.");
  });
  mFeatures = features(training);

  const Indices leftOut = sampleIndices(count, kMostLeftOut);
  Matrix hits(std::min(count - 1, kMostNeighboursTried), std::ssize(leftOut));
  parallelFor(hits.cols(), trying, [&](Index k) {
    for (Index row = 0; const Vote &vote : votes(mFeatures.col(leftOut[k]), hits.rows(), leftOut[k]))
      hits(row++, k) = vote.label == mLabels[leftOut[k]] ? 1 : 0;
  });
  mAccuracies = hits.rowwise().mean();
  mNeighbours = options.neighbours.value_or(std::ranges::max_element(mAccuracies) - mAccuracies.begin() + 1);
}

Matrix Classifier::scores(const Recordings &recordings) const {
  const Index sites = recordings.sites, count = std::ssize(recordings.labels);
  const Matrix bySite = product(recordings.coordinates - mMeans.replicate(count, 1), mAxes);
  Matrix result(sites * components(), count);
  for (Index r = 0; r < count; ++r) result.col(r) = bySite.middleRows(r * sites, sites).reshaped();
  return result;
}

Matrix Classifier::features(const Recordings &recordings) const {
  recordings.validate();
  requireCount(recordings.sites, mMeans.rows(), "The recordings need the training recordings' sites");
  requireCount(recordings.coordinates.cols(), mMeans.cols(),
               "The curves need as many coordinates as the training curves");
  Matrix result = scores(recordings);
  for (Index k = 0; k < std::ssize(mWhiteners); ++k) {
    auto rows = result.middleRows(k * recordings.sites, recordings.sites);
    rows = innerProducts(mWhiteners[k], rows);
  }
  if (mMetric == Metric::Cosine)
    for (auto column : result.colwise()) column.normalize();
  return result;
}

std::vector<Vote> Classifier::votes(const Vector &feature, Index count, Index skip) const {
  std::vector<std::pair<double, Index>> nearest;
  for (Index r = 0; r < mFeatures.cols(); ++r) {
    const auto difference = mFeatures.col(r) - feature;
    if (r != skip)
      nearest.emplace_back(mMetric == Metric::Manhattan ? difference.lpNorm<1>() : difference.squaredNorm(),
                           r);
  }
  std::partial_sort(nearest.begin(), nearest.begin() + count, nearest.end());
  std::vector<Vote> tally, result;  // classes stand in the order of their nearest recordings
  for (Index k = 0; k < count; ++k) {
    const Index label = mLabels[nearest[k].second];
    const auto entry = std::ranges::find(tally, label, &Vote::label);
    ++(entry == tally.end() ? tally.emplace_back(Vote{label}) : *entry).share;
    result.push_back(*std::ranges::max_element(tally, {}, &Vote::share));
    result.back().share /= static_cast<double>(k + 1);
  }
  return result;
}

std::vector<Vote> Classifier::classify(const Recordings &recordings, Feedback &feedback) const {
  const Matrix columns = features(recordings);
  std::vector<Vote> result(columns.cols());
  parallelFor(columns.cols(), feedback,
              [&](Index r) { result[r] = votes(columns.col(r), mNeighbours, -1).back(); });
  return result;
}

}  // namespace curvekrige
