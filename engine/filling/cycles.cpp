#include "curvekrige/filling/cycles.h"

#include <numbers>

#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// A day or a year, a week of days, a year of months, a day of hours, a year of weeks and one of days.
constexpr std::array kPeriods{1.0, 7.0, 12.0, 24.0, 365.25 / 7, 365.25};
// Round choices: the harmonics of a period, how often it must come round, the fewest steps in a wave, and how
// many times its usual size q must have.
constexpr int kHarmonics = 3;
constexpr double kFewestRounds = 2, kFewestSteps = 2.5, kLeastExcess = 1.5;

/// Cosines and sines: of each harmonic, and then of a wave more and a wave fewer in the record.
Matrix wavesOf(const Vector &times) {
  const double span = times[times.size() - 1] - times[0],
               step = span / static_cast<double>(std::max<Index>(1, times.size() - 1));
  std::vector<double> frequencies;
  for (const double period : kPeriods) {
    for (int harmonic = 1; harmonic <= kHarmonics; ++harmonic) {
      const bool isRepeat = period == 24 && harmonic == 2;
      if (isRepeat || span < kFewestRounds * period || period / harmonic < kFewestSteps * step) continue;
      for (const double more : {0, 1, -1}) frequencies.push_back(harmonic / period + more / span);
    }
  }
  Matrix waves(2 * frequencies.size(), times.size());
  for (Index t = 0; t < times.size(); ++t) {
    for (Index k = 0; const double frequency : frequencies) {
      const double phase = 2 * std::numbers::pi * frequency * (times[t] - times[0]);
      waves(k++, t) = std::cos(phase);
      waves(k++, t) = std::sin(phase);
    }
  }
  return waves;
}

}  // namespace

Cycles cyclesOf(const Vector &times, const Matrix &series, const MarkovProcess &process) {
  const Matrix waves = wavesOf(times);
  const Index size = waves.rows(), count = size / 2;
  const Vector decays = process.decays(times);
  Eigen::ArrayXd explained = Eigen::ArrayXd::Zero(count), information = explained, degrees = explained;
  Matrix rows(size + 2, times.size());
  for (Index i = 0; i < series.cols() && count > 0; ++i) {
    rows << waves, Matrix::Ones(1, times.size()), series.col(i).transpose();
    MarkovSmoother(decays, process, series.col(i)).whiten(rows);
    const Matrix products = outerProducts(rows, rows.bottomRows(2));
    const Vector level = products.col(0) / std::sqrt(std::max(1e-300, products(size, 0))),
                 sums = products.col(1) - level * level[size + 1];
    Vector squares = -level.head(size).cwiseAbs2(), crossed = Vector::Zero(size - 1);
    for (const auto &column : rows.colwise()) {
      squares += column.head(size).cwiseAbs2();
      crossed += column.head(size - 1).cwiseProduct(column.segment(1, size - 1));
    }
    for (Index k = 0; k < count; ++k) {
      const double a = squares[2 * k], b = crossed[2 * k] - level[2 * k] * level[2 * k + 1],
                   c = squares[2 * k + 1], x = sums[2 * k], y = sums[2 * k + 1];
      if (!(a * c - b * b > 1e-6 * std::pow(a + c + 1e-3 / process.sill(), 2))) continue;
      explained[k] += (c * x * x - 2 * b * x * y + a * y * y) / (a * c - b * b);
      information[k] += a + c;
      degrees[k] += 2;
    }
  }
  Indices kept;
  std::vector<double> variances;
  for (Index k = 0; k < count; k += 3) {
    const double usual = std::max(degrees[k], (explained[k + 1] + explained[k + 2]) / 2);
    if (explained[k] <= usual * (kLeastExcess + 4 * std::sqrt(2 / std::max(2.0, degrees[k])))) continue;
    kept.insert(kept.end(), {2 * k, 2 * k + 1});
    variances.insert(variances.end(), 2, (explained[k] - degrees[k]) / information[k]);
  }
  return {selectRows(waves, kept).transpose(), Vector::Map(variances.data(), std::ssize(variances))};
}

}  // namespace curvekrige
