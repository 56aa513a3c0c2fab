#include "curvekrige/screening/disagreement.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/filling/gaps.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kriging/kriging.h"
#include "curvekrige/variogram/fit.h"

namespace curvekrige {
namespace {

// Round choices that bound the time.
constexpr Index kKrigingNeighbours = 24, kMostFitted = 1000;
/// Of a normal variable: the median and the upper quartile of its absolute value.
constexpr double kMedianSize = 0.6745, kQuartileSize = 1.1503;

Variogram fitVariogram(const Network &network, const Matrix &filled, Feedback &feedback) {
  const Indices some = sampleIndices(filled.rows(), kMostFitted);
  const Matrix columns =
      selectColumns(selectRows(filled, some), sampleIndices(filled.cols(), kMostFitColumns));
  Variogram variogram =
      VariogramFitter(selectRows(network.stations(), some), selectRows(network.options().drift, some))
          .fit({columns, columns}, {.family = Family::Exponential}, feedback)
          .variogram;
  // Two instruments at one place never agree exactly.
  const double spacing = network.diameter() / std::sqrt(filled.rows());
  variogram.nugget = std::max(variogram.nugget, 0.1 * variogram.semivarianceAt(spacing));
  return variogram.sill() > 0 ? variogram : Variogram{.nugget = 1};
}

Kriging::Result krigeFromOthers(const ScreeningData &data, const Indices &trusted, Feedback &feedback) {
  const auto network =
      std::make_shared<const Network>(Network::Options{.sets = {selectRows(data.stations, trusted)},
                                                       .drift = selectRows(data.drift, trusted),
                                                       .neighbours = kKrigingNeighbours});
  const Matrix filled = fillGaps(network->stations(), data.times, selectRows(data.values, trusted), feedback);
  const auto kriging =
      Kriging::create(network, Process::of(fitVariogram(*network, filled, feedback)), feedback);
  const Kriging::Data prepared = kriging->prepare(filled);
  const Folds folds{allIndices(filled.rows())};
  Kriging::Result all{Matrix(data.values.rows(), data.values.cols()), Matrix(data.values.rows(), 1)};
  parallelChunks(data.values.rows(), 256, feedback, [&](Index first, Index length) {
    Indices inside, positions, outside;
    for (Index i = first; i < first + length; ++i) {
      const auto found = std::ranges::lower_bound(trusted, i);
      const bool isTrusted = found != trusted.end() && *found == i;
      (isTrusted ? inside : outside).push_back(i);
      if (isTrusted) positions.push_back(found - trusted.begin());
    }
    const auto predict = [&](const Indices &rows, const Targets &targets) {
      if (rows.empty()) return;
      const Kriging::Result result = kriging->predict(targets, prepared, true, feedback);
      for (Index k = 0; k < std::ssize(rows); ++k) {
        all.values.row(rows[k]) = result.values.row(k);
        all.variances.row(rows[k]) = result.variances.row(k);
      }
    };
    predict(inside, network->holdOut(positions, folds));
    predict(outside, network->locate(selectRows(data.stations, outside), selectRows(data.drift, outside)));
  });
  return all;
}

/// A robust deviation for each column, drawn towards their common one where the rows are few.
Vector deviationsByTime(const Matrix &errors, double rounding) {
  Vector variances(errors.cols());
  for (Index t = 0; t < errors.cols(); ++t)
    variances[t] = std::pow(quantileOf(errors.col(t).cwiseAbs(), 0.75) / kQuartileSize, 2);
  const double common = meanOf(variances),
               share = std::max(0.1, 10 / (10 + static_cast<double>(errors.rows())));
  for (double &variance : variances)
    variance = std::isnan(variance) ? common : std::lerp(variance, common, share);
  return variances.cwiseSqrt().cwiseMax(rounding);
}

/// Errors are larger in some parts, such as mountains. Each station's share of that, from its neighbours.
Vector localScales(const Vector &sizes, const Adjacency &nearest) {
  const double usual = quantileOf(sizes, 0.5);
  Vector scales = Vector::Ones(sizes.size());
  for (Index i = 0; i < sizes.size() && usual > 0; ++i) {
    const double local = quantileOf(selectRows(sizes, nearest[i]), 0.5);
    if (local > 0) scales[i] = std::pow(local / usual, 0.75);
  }
  return scales;
}

/// Each measure's distance above their median, in a robust deviation that is at least `least`. `noise` over a
/// station's count of values is the sampling variance, of which a short record has more.
Vector standardised(const Vector &measures, double least, double noise, const Vector &counts) {
  const Vector above = measures.array() - quantileOf(measures, 0.5);
  const double spread = std::max(least, quantileOf(above.cwiseAbs(), 0.5) / kMedianSize) *
                        (1 + 3 / static_cast<double>(measures.size()));
  const Eigen::ArrayXd more = noise * (counts.array().inverse() - 1 / quantileOf(counts, 0.5)).max(0);
  return above.array() / (spread * spread + more).sqrt();
}

}  // namespace

Disagreement measureDisagreement(const ScreeningData &data, const Indices &trusted, const Adjacency &nearest,
                                 const Feedback &feedback) {
  Quiet quiet(feedback);
  auto [predicted, variances] = krigeFromOthers(data, trusted, quiet);
  const Index count = predicted.rows();
  const Vector byStation = (variances / quantileOf(variances, 0.5)).cwiseSqrt();
  Matrix errors = byStation.cwiseInverse().asDiagonal() * (data.values - predicted);
  const Vector byTime =
      deviationsByTime(errors, 1e-9 * meanOf(predicted.cwiseAbs().rowwise().mean()) + 1e-100);
  errors *= byTime.cwiseInverse().asDiagonal();

  Vector sizes(count), counts(count), levels(count), spreads(count), peaks(count);
  for (Index i = 0; i < count; ++i) sizes[i] = std::sqrt(meanOf(errors.row(i).cwiseAbs2()));
  const Vector scales = localScales(sizes, nearest);
  for (Index i = 0; i < count; ++i) {
    const Vector own = errors.row(i) / scales[i];
    counts[i] = static_cast<double>((!own.array().isNaN()).count());
    levels[i] = meanOf(own);
    const Vector rest = (own.array() - levels[i]).abs();
    spreads[i] = counts[i] < 3 ? kNoData : std::log(0.05 + std::sqrt(meanOf(rest.cwiseAbs2())));
    peaks[i] = counts[i] < 3 ? kNoData : std::log(0.05 + quantileOf(rest, 1));
  }
  Vector statistic = standardised(levels, 0.3, 1, counts).cwiseAbs();
  const Vector bySpread = standardised(spreads, 0.2, 0.5, counts),
               byPeak = standardised(peaks, 0.3, 0.5, counts);
  for (Index i = 0; i < count; ++i) statistic[i] = std::max({0.0, statistic[i], bySpread[i], byPeak[i]});
  return {std::move(predicted), byStation.cwiseProduct(scales) * byTime.transpose(), statistic,
          sizes.cwiseQuotient(scales)};
}

}  // namespace curvekrige
