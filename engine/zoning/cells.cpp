#include "curvekrige/zoning/cells.h"

#include <Eigen/Cholesky>
#include <atomic>
#include <map>
#include <mutex>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/simulation/stream.h"
#include "curvekrige/zoning/oddvariables.h"

namespace curvekrige {
namespace {

// Round choices. The sample bounds the time, and the steps reach 32 deviations of the first component.
constexpr Index kMostSampled = 20'000, kFewestSampled = 2000, kSampledValues = 4'000'000, kFewestCells = 4;
constexpr double kPulledIn = 0.002, kStepsADeviation = 1000, kLeastNoise = 1e-3;
constexpr float kSpikeWidths = 10;
constexpr double kHarmlessShare = 0.1;
constexpr int kMostFillingRounds = 40;
constexpr double kSettledChange = 1e-3;

using Square = Eigen::Matrix<float, kCellComponents, kCellComponents>;
using Flags = Eigen::Array<bool, Eigen::Dynamic, 1>;

// A rank for each cell that looks random, and is the same on every run. The seeds lie a step of the stream
// apart, so the ranks are the successive numbers of one stream.
std::uint64_t rankOf(Index cell) {
  return RandomStream(static_cast<std::uint64_t>(cell) * 0x9e3779b97f4a7c15)();
}

// By cell and variable, the bands that have a value.
Eigen::ArrayXXi countValues(const CellSource &source, const Eigen::MatrixXf &values) {
  Eigen::ArrayXXi counts = Eigen::ArrayXXi::Zero(values.rows(), std::ssize(source.variables));
  for (Index band = 0, k = 0; k < counts.cols(); ++k)
    for (const Index end = band + source.variables[k].bands; band < end; ++band)
      counts.col(k) += (!values.col(band).array().isNaN()).cast<int>();
  return counts;
}

// The cells of the lowest ranks, among those that have a value of each variable.
std::map<Index, Eigen::VectorXf> sampleOfCells(const CellSource &source, Feedback &feedback) {
  const Index wanted = std::clamp(kSampledValues / source.bands(), kFewestSampled, kMostSampled);
  std::map<std::uint64_t, std::pair<Index, Eigen::VectorXf>> byRank;
  std::mutex mutex;
  parallelFor(std::ssize(source.windows), feedback, [&](Index k) {
    const Eigen::MatrixXf values = source.read(source.windows[k]);
    const Flags hasAll = (countValues(source, values) > 0).rowwise().all();
    const std::lock_guard lock(mutex);
    for (Index i = 0; i < values.rows(); ++i) {
      const Index cell = source.cellOf(source.windows[k], i);
      if (!hasAll[i] || (std::ssize(byRank) == wanted && rankOf(cell) > byRank.rbegin()->first)) continue;
      byRank[rankOf(cell)] = {cell, values.row(i)};
      if (std::ssize(byRank) > wanted) byRank.erase(std::prev(byRank.end()));
    }
  });
  std::map<Index, Eigen::VectorXf> byCell;
  for (auto &entry : byRank) byCell.insert(std::move(entry.second));
  return byCell;
}

void requireCells(Index count) {
  if (count < kFewestCells)
    throw InputError(concat("Only ", count,
                            " cell(s) have enough values of every raster to be zoned. Check that "
                            "the rasters and MASK overlap, and leave out any raster that is nearly empty."));
}

// From a cell's bands to its scores.
class Projection {
public:
  Projection(const CellSource &source, Eigen::MatrixXf sample, const Feedback &feedback) {
    chooseScales(source, sample);
    standardise(sample);
    const Eigen::ArrayXX<bool> isGap = sample.array().isNaN();
    Matrix filled = isGap.select(0, sample).cast<double>();
    if (filled.squaredNorm() == 0)
      throw InputError(
          "All the cells have the same values, so there are no zones to find. Check INPUT and MASK.");
    findAxes(filled);
    for (int round = 0; round < kMostFillingRounds && isGap.any(); ++round) {
      feedback.throwIfCancelled();
      const Matrix before = filled;
      filled =
          isGap.select(product(project(sample, false).first.cast<double>(), mAxes.cast<double>()), before);
      findAxes(filled);
      if ((filled - before).norm() < kSettledChange * filled.norm()) break;
    }
  }

  double firstDeviation() const { return std::sqrt(mVariances[0]); }

  void standardise(Eigen::MatrixXf &values) const {
    for (Index band = 0; band < values.cols(); ++band)
      for (float &value : values.col(band))  // NaN fails both comparisons, and stays
        value = ((value < mLow[band]    ? mLow[band]
                  : value > mHigh[band] ? mHigh[band]
                                        : value) -
                 mMeans[band]) *
                mFactors[band];
  }

  // Of standardised cells: their scores, and whether each has values enough. The best guess of a score lies
  // nearer to the mean than the truth, which `isUnbiased` undoes.
  std::pair<Eigen::MatrixXf, Flags> project(const Eigen::MatrixXf &values, bool isUnbiased) const {
    Eigen::MatrixXf scores = Eigen::MatrixXf::Zero(values.rows(), kCellComponents);
    Eigen::ArrayXi gaps = Eigen::ArrayXi::Zero(values.rows());
    for (Index band = 0; band < values.cols(); ++band) {
      const Eigen::ArrayXf known = values.col(band).array().isNaN().select(0, values.col(band));
      gaps += values.col(band).array().isNaN().cast<int>();
      for (Index k = 0; k < kCellComponents; ++k) scores.col(k).array() += mAxes(k, band) * known;
    }
    Flags isEnough = gaps < values.cols();
    Square lacked = Square::Zero(), completion = Square::Identity();
    CellScore hidden = CellScore::Zero();
    for (Index i = 0; i < values.rows(); ++i) {
      if (gaps[i] == 0 || !isEnough[i]) continue;
      if (const Square lacking = lackingAt(values, i); lacking != lacked) {  // under one cloud, it is not
        const Square inverse = inverseFor(lacked = lacking);
        completion = Square::Identity() + lacking * inverse;
        hidden = hiddenBy(inverse);
      }
      scores.row(i) = completion * scores.row(i).transpose();
      if (isUnbiased) scores.row(i).array() /= (1 - hidden / mVariances).max(0.5F).transpose();
      isEnough[i] = hidden.sum() <= mVariances.sum() / 2;
    }
    return {scores, isEnough};
  }

  // The share of the scores' variance that each cell's gaps hide.
  Vector hiddenShares(const Eigen::MatrixXf &values) const {
    return Vector::NullaryExpr(values.rows(), [&](Index i) {
      return hiddenBy(inverseFor(lackingAt(values, i))).sum() / mVariances.sum();
    });
  }

  void boundSpikes(CellScores &cells) const {
    const Eigen::ArrayXf reach =
        (mHigh > mLow).select(kSpikeWidths * (mHigh - mLow), std::numeric_limits<float>::infinity());
    cells.lowestSound = mLow - reach;
    cells.highestSound = mHigh + reach;
  }

private:
  Square lackingAt(const Eigen::MatrixXf &values, Index cell) const {
    Square lacking = Square::Zero();
    for (Index band = 0; band < values.cols(); ++band)
      if (std::isnan(values(cell, band))) lacking.noalias() += mAxes.col(band) * mAxes.col(band).transpose();
    return lacking;
  }

  Square inverseFor(const Square &lacking) const {
    return (Square((1 + mNoise / mVariances).matrix().asDiagonal()) - lacking)
        .llt()
        .solve(Square::Identity());
  }

  // The variance of each score that the gaps leave open.
  CellScore hiddenBy(const Square &inverse) const {
    return mNoise * (inverse.diagonal().array() - (1 + mNoise / mVariances).inverse()).max(0);
  }

  void chooseScales(const CellSource &source, const Eigen::MatrixXf &sample) {
    mLow = mHigh = mMeans = mFactors = Eigen::ArrayXf::Zero(sample.cols());
    Eigen::ArrayXd variances = Eigen::ArrayXd::Zero(sample.cols());
    for (Index band = 0; band < sample.cols(); ++band) {
      std::vector<double> known(sample.col(band).begin(), sample.col(band).end());
      std::erase_if(known, [](double value) { return std::isnan(value); });
      if (known.empty()) continue;
      auto [low, high] = std::pair(quantile(known, kPulledIn), quantile(known, 1 - kPulledIn));
      if (low == high) low = std::ranges::min(known), high = std::ranges::max(known);
      if (low == high) continue;
      const Eigen::ArrayXd values = Eigen::ArrayXd::Map(known.data(), std::ssize(known)).max(low).min(high);
      mLow[band] = static_cast<float>(low);
      mHigh[band] = static_cast<float>(high);
      mMeans[band] = static_cast<float>(values.mean());
      variances[band] = (values - values.mean()).square().mean();
    }
    for (Index first = 0; const auto &[bands, isCurve, name] : source.variables) {
      const Eigen::ArrayXd own = variances.segment(first, bands),
                           totals = isCurve ? Eigen::ArrayXd::Constant(bands, own.sum()).eval()
                                            : own * static_cast<double>((own > 0).count());
      mFactors.segment(first, bands) = (own > 0).select(totals.rsqrt(), 0).cast<float>();
      first += bands;
    }
  }

  void findAxes(const Matrix &cells) {
    const Eigenpairs axes = principalAxes(cells, kCellComponents);
    const Index found = axes.values.size();
    const auto count = static_cast<double>(cells.rows());
    const double left = (cells.squaredNorm() - axes.values.sum()) /
                        static_cast<double>(std::max<Index>(1, cells.cols() - found));
    mNoise = static_cast<float>(std::max(left, kLeastNoise * axes.values[0]) / count);
    mAxes.setZero(kCellComponents, cells.cols());
    mAxes.topRows(found) = axes.vectors.transpose().cast<float>();
    mVariances.setConstant(mNoise / 1000);
    mVariances.head(found) = (axes.values / count).cast<float>().cwiseMax(mNoise / 1000);
  }

  Eigen::ArrayXf mLow, mHigh, mMeans, mFactors;  // by band
  Eigen::Matrix<float, kCellComponents, Eigen::Dynamic> mAxes;
  CellScore mVariances = CellScore::Zero();
  float mNoise = 0;
};

}  // namespace

Index CellSource::bands() const {
  Index total = 0;
  for (const Variable &variable : variables) total += variable.bands;
  return total;
}

CellScores scoreCells(const CellSource &source, Feedback &feedback) {
  constexpr Index kCellsAStep = 2048;  // which stay in the cache
  Phase sampling(feedback, 0, 0.4), scoring(feedback, 0.45, 1);
  CellScores cells{source.columns, source.rows};
  const std::map<Index, Eigen::VectorXf> drawn = sampleOfCells(source, sampling);
  requireCells(std::ssize(drawn));
  Eigen::MatrixXf sample(drawn.size(), source.bands());
  for (const auto &[cell, values] : drawn) {
    sample.row(std::ssize(cells.sample)) = values;
    cells.sample.push_back(cell);
  }
  warnOfOddVariables(source, sample, feedback);
  const Projection projection(source, sample, feedback);
  projection.boundSpikes(cells);
  // Scores that are partly guessed lie between the zones, where they would make one in the shape of a cloud.
  const Vector hidden = projection.hiddenShares(sample);
  const double mostHidden = std::max(kHarmlessShare, quantile({hidden.begin(), hidden.end()}, 0.5));
  for (Index k = 0; k < hidden.size(); ++k)
    if (hidden[k] > mostHidden) cells.sample[k] = -1;
  const auto toSteps = static_cast<float>(kStepsADeviation / projection.firstDeviation());

  cells.steps.setZero(kCellComponents, source.columns * source.rows);
  cells.isKnown.resize(cells.steps.cols());
  std::atomic<Index> incomplete = 0;
  parallelFor(std::ssize(source.windows), scoring, [&](Index k) {
    const Eigen::MatrixXf all = source.read(source.windows[k]);
    for (Index first = 0; first < all.rows(); first += kCellsAStep) {
      feedback.throwIfCancelled();
      Eigen::MatrixXf values = all.middleRows(first, std::min(kCellsAStep, all.rows() - first));
      const Eigen::ArrayXXi counts = countValues(source, values);
      projection.standardise(values);
      const auto [scores, isEnough] = projection.project(values, true);
      const Flags isKnown = isEnough && (counts > 0).rowwise().all();
      incomplete += (!isKnown && (counts > 0).rowwise().any()).count();
      for (Index i = 0; i < values.rows(); ++i) {
        if (!isKnown[i]) continue;
        const Index cell = source.cellOf(source.windows[k], first + i);
        cells.isKnown[cell] = 1;
        cells.steps.col(cell) =
            (toSteps * scores.row(i).array()).max(-32000).min(32000).rint().cast<std::int16_t>();
      }
    }
  });
  cells.incomplete = incomplete;
  std::erase_if(cells.sample, [&](Index cell) { return cell < 0 || !cells.isKnown[cell]; });
  requireCells(std::ssize(cells.sample));
  return cells;
}

}  // namespace curvekrige
