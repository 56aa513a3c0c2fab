#include "curvekrige/robust/medians.h"

#include <bit>
#include <mutex>
#include <numbers>
#include <optional>
#include <span>
#include <utility>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/gappy.h"

namespace curvekrige {
namespace {

constexpr double kMedianSize = 0.6745;  // of a standard normal variable
constexpr Index kFewestBracketed = 200'000, kBracketSample = 10'000;

/// Moves those that pass to the front, without a branch, and counts them.
template <typename Test>
size_t moveToFront(std::span<double> values, const Test &passes) {
  size_t count = 0;
  for (double &entry : values) {
    const double value = std::exchange(entry, values[count]);
    values[count] = value;
    count += static_cast<size_t>(passes(value));
  }
  return count;
}

/// As std::nth_element, whose branches on unsorted values the processor cannot foresee.
void placeRank(std::span<double> values, size_t rank) {
  for (auto rounds = 2 * std::bit_width(values.size()); values.size() > 4 && rounds > 0; --rounds) {
    const double a = values[values.size() / 4], b = values[values.size() / 2],
                 c = values[3 * values.size() / 4],
                 pivot = std::max(std::min(a, b), std::min(std::max(a, b), c));
    size_t count = moveToFront(values, [=](double value) { return value < pivot; });
    if (count == 0) {
      count = moveToFront(values, [=](double value) { return value <= pivot; });
      if (rank < count) return;
    }
    if (rank < count) {
      values = values.first(count);
    } else {
      values = values.subspan(count);
      rank -= count;
    }
  }
  std::ranges::nth_element(values, values.begin() + static_cast<Index>(rank));
}

/// Of `count` values, of which `some` are in the middle, and `below` are less than all those.
double medianAmong(std::span<double> some, Index below, Index count) {
  if (count == 0) return kNoData;
  const auto rank = static_cast<size_t>(count / 2 - below);
  placeRank(some, rank);
  return count % 2 == 1 ? some[rank] : (some[rank] + std::ranges::max(some.first(rank))) / 2;
}

/// A sample tells between which two values the median nearly surely lies, so one pass keeps only those.
/// Empty where that fails.
template <typename Entry>
std::optional<double> bracketedMedian(Index rows, Index columns, const Entry &entry) {
  std::vector<double> sample;
  for (Index k = 0; k < kBracketSample; ++k) {
    const auto row = static_cast<Index>(std::fmod(static_cast<double>(k) * std::numbers::phi, 1) * rows);
    if (const double value = entry(row, k * columns / kBracketSample); !std::isnan(value))
      sample.push_back(value);
  }
  if (sample.size() < 100) return {};
  const double margin = 2.5 / std::sqrt(static_cast<double>(sample.size())),  // five standard errors
      low = quantile(sample, 0.5 - margin), high = quantile(sample, 0.5 + margin);
  if (!(low <= high)) return {};
  std::vector<double> inside;
  Index below = 0, count = 0;
  std::mutex mutex;
  forColumnRuns(rows, columns, [&](Index first, Index size) {
    Vector kept(rows * size);
    Index under = 0, upTo = 0, seen = 0;
    for (Index j = first; j < first + size; ++j) {
      for (Index i = 0; i < rows; ++i) {
        const double value = kept[upTo - under] = entry(i, j);
        under += static_cast<Index>(value < low);
        upTo += static_cast<Index>(value <= high);
        seen += static_cast<Index>(!std::isnan(value));
      }
    }
    const std::lock_guard lock(mutex);
    inside.insert(inside.end(), kept.data(), kept.data() + upTo - under);
    below += under;
    count += seen;
  });
  if (below > (count - 1) / 2 || below + std::ssize(inside) <= count / 2) return {};
  return medianAmong(inside, below, count);
}

template <typename Entry>
double medianOfEntries(Index rows, Index columns, const Entry &entry, Index fewest = 1) {
  if (rows * columns >= kFewestBracketed && fewest <= 1)
    if (const std::optional<double> median = bracketedMedian(rows, columns, entry)) return *median;
  Vector known(rows * columns);
  Index count = 0;
  for (Index j = 0; j < columns; ++j) {
    for (Index i = 0; i < rows; ++i) {
      const double value = known[count] = entry(i, j);
      count += static_cast<Index>(!std::isnan(value));
    }
  }
  return count < fewest ? kNoData : medianAmong({known.data(), static_cast<size_t>(count)}, 0, count);
}

}  // namespace

double medianOf(const ConstMatrixRef &values) {
  return medianOfEntries(values.rows(), values.cols(), [&](Index i, Index j) { return values(i, j); });
}

Vector rowMedians(const Matrix &values, Index fewest) {
  if (values.cols() <= kMostColumnsSorted) return mediansOfColumns(values, allIndices(values.cols()), fewest);
  constexpr Index kRows = 16;
  Vector medians(values.rows());
  forColumnRuns(kRows * values.cols(), (values.rows() + kRows - 1) / kRows, [&](Index first, Index count) {
    Matrix strip(values.cols(), kRows);
    for (Index top = kRows * first; top < kRows * (first + count); top += kRows) {
      const Index rows = std::min(kRows, values.rows() - top);
      for (Index j = 0; j < values.cols(); ++j)
        for (Index k = 0; k < rows; ++k) strip(j, k) = values(top + k, j);
      for (Index k = 0; k < rows; ++k)
        medians[top + k] = medianOfEntries(
            strip.rows(), 1, [&](Index j, Index) { return strip(j, k); }, fewest);
    }
  });
  return medians;
}

double robustDeviation(const ConstMatrixRef &errors) {
  const auto size = [&](Index i, Index j) { return std::abs(errors(i, j)); };
  return medianOfEntries(errors.rows(), errors.cols(), size) / kMedianSize;
}

double robustDeviation(const ConstMatrixRef &values, const Vector &centres) {
  const auto size = [&](Index i, Index j) { return std::abs(values(i, j) - centres[i]); };
  return medianOfEntries(values.rows(), values.cols(), size) / kMedianSize;
}

}  // namespace curvekrige
