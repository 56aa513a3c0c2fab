#include "processing/input/terrain/ground.h"

#include <array>
#include <cmath>

#include "curvekrige/core/parallel.h"

namespace curvekrige::input {
namespace {

constexpr float kNoGround = std::numeric_limits<float>::quiet_NaN(),
                kNoLowest = std::numeric_limits<float>::infinity();

template <typename Work>
void forEachRow(Index rows, const Feedback &feedback, const Work &work) {
  Quiet quiet(feedback);
  parallelChunks(rows, 32, quiet, [&](Index first, Index count) {
    for (Index row = first; row < first + count; ++row) work(row);
  });
}

/// `join` gets the parts of two lines that face each other when the second is moved by `shift`.
template <typename Into, typename From, typename Join>
void joinShifted(Into &&into, const From &from, Index shift, const Join &join) {
  if (const Index count = into.size() - std::abs(shift); count > 0)
    join(into.segment(std::max<Index>(0, -shift), count), from.segment(std::max<Index>(0, shift), count));
}

/// From minus its reach to plus. It reaches the two blocks that a B-spline reads on each side.
Eigen::ArrayXf gaussian(double sigma, Index most) {
  sigma = std::max(sigma, 0.3);
  const auto reach =
      static_cast<Index>(std::min(std::max(3.0, std::ceil(4 * sigma)), static_cast<double>(most)));
  const auto last = static_cast<double>(reach);
  return (-0.5 * (Eigen::ArrayXd::LinSpaced(2 * reach + 1, -last, last) / sigma).square())
      .exp()
      .max(1e-15)
      .cast<float>();
}

Eigen::ArrayXXf convolved(const Eigen::ArrayXXf &values, const GroundGrid &grid, double sigma,
                          const Feedback &feedback) {
  Eigen::ArrayXXf along = Eigen::ArrayXXf::Zero(values.rows(), values.cols()), result = along;
  forEachRow(values.cols(), feedback, [&](Index row) {
    const Eigen::ArrayXf weights = gaussian(sigma / grid.widths[row], values.rows());
    const float total = weights.sum();
    for (Index k = 0; k < weights.size(); ++k)
      joinShifted(along.col(row), values.col(row), k - weights.size() / 2,
                  [&](auto sums, const auto &part) { sums += weights[k] / total * part; });
  });
  const Eigen::ArrayXf weights = gaussian(sigma / grid.height, values.cols());
  forEachRow(values.cols(), feedback, [&](Index row) {
    for (Index k = 0; k < weights.size(); ++k)
      if (const Index other = row + k - weights.size() / 2; other >= 0 && other < values.cols())
        result.col(row) += weights[k] * along.col(other);
  });
  return result;
}

/// The least of squares[j] + (step (i - j))² for each i, along the lower envelope of those parabolas.
Vector lowerEnvelope(const Vector &squares, double step) {
  std::vector<std::pair<Index, double>> pieces;  // a parabola, and where it starts to be the lowest
  const auto heightOf = [&](Index j) { return squares[j] / (step * step) + static_cast<double>(j * j); };
  for (Index j = 0; j < squares.size(); ++j) {
    if (std::isinf(squares[j])) continue;
    double start = -kInfinity;
    for (; !pieces.empty(); pieces.pop_back()) {
      const auto [last, lastStart] = pieces.back();
      start = (heightOf(j) - heightOf(last)) / static_cast<double>(2 * (j - last));
      if (start > lastStart) break;
    }
    pieces.emplace_back(j, start);
  }
  Vector least = squares;
  for (Index i = 0, k = 0; i < least.size() && !pieces.empty(); ++i) {
    while (k + 1 < std::ssize(pieces) && pieces[k + 1].second <= static_cast<double>(i)) ++k;
    least[i] = squares[pieces[k].first] + std::pow(step * static_cast<double>(i - pieces[k].first), 2);
  }
  return least;
}

struct Spline {
  Spline(double cell, int block, Index size) {
    const double position = (cell + 0.5) / block - 0.5, left = std::floor(position), t = position - left,
                 u = 1 - t;
    for (Index k = 0; k < 4; ++k)
      places[k] = std::clamp<Index>(static_cast<Index>(left) + k - 1, 0, size - 1);
    weights = {u * u * u / 6, 2.0 / 3 - t * t * (1 - t / 2), 2.0 / 3 - u * u * (1 - u / 2), t * t * t / 6};
    slopes = {-u * u / 2, t * (1.5 * t - 2), u * (2 - 1.5 * u), t * t / 2};
  }

  std::array<Index, 4> places{};
  std::array<double, 4> weights{}, slopes{};
};

}  // namespace

GroundGrid GroundGrid::coarsened(double size, Pooling pooling) const {
  const Index across =
                  std::clamp<Index>(static_cast<Index>(size / widths[widths.size() / 2]), 1, values.rows()),
              down = std::clamp<Index>(static_cast<Index>(size / height), 1, values.cols());
  if (across * down == 1) return *this;
  GroundGrid result{Eigen::ArrayXXf((values.rows() + across - 1) / across, (values.cols() + down - 1) / down),
                    {static_cast<int>(across * block.width()), static_cast<int>(down * block.height())},
                    Vector((values.cols() + down - 1) / down),
                    static_cast<double>(down) * height};
  for (Index row = 0; row < result.values.cols(); ++row) {
    const Index rows = std::min(down, values.cols() - row * down);
    result.widths[row] = static_cast<double>(across) * widths.segment(row * down, rows).mean();
    for (Index column = 0; column < result.values.rows(); ++column) {
      const auto part =
          values.block(column * across, row * down, std::min(across, values.rows() - column * across), rows);
      const auto known = static_cast<float>((!part.isNaN()).count());
      result.values(column, row) = known == 0 ? kNoGround
                                   : pooling == Pooling::Mean
                                       ? part.isNaN().select(0, part).sum() / known
                                       : part.isNaN().select(kNoLowest, part).minCoeff();
    }
  }
  return result;
}

GroundGrid GroundGrid::smoothed(double sigma, const Feedback &feedback) const {
  return {convolved(values.isNaN().select(0, values), *this, sigma, feedback) /
              convolved((!values.isNaN()).cast<float>(), *this, sigma, feedback),
          block, widths, height};
}

GroundGrid GroundGrid::lowestWithin(double radius, const Feedback &feedback) const {
  const Eigen::ArrayXXf known = values.isNaN().select(kNoLowest, values);
  Eigen::ArrayXXf lowest = known;
  const auto rows = static_cast<Index>(radius / height);
  forEachRow(values.cols(), feedback, [&](Index row) {
    for (Index other = std::max<Index>(0, row - rows); other <= std::min(row + rows, values.cols() - 1);
         ++other) {
      const double chord =
          std::sqrt(std::max(0.0, radius * radius - std::pow(static_cast<double>(other - row) * height, 2)));
      const auto reach =
          static_cast<Index>(std::min(chord / widths[other], static_cast<double>(values.rows())));
      for (Index shift = -reach; shift <= reach; ++shift)
        joinShifted(lowest.col(row), known.col(other), shift,
                    [](auto least, const auto &part) { least = least.min(part); });
    }
  });
  return {lowest.isInf().select(kNoGround, lowest), block, widths, height};
}

GroundGrid GroundGrid::distances() const {
  GroundGrid result = *this;
  Matrix squares = (values > 0).select(Eigen::ArrayXXd::Zero(values.rows(), values.cols()), kInfinity);
  for (Index row = 0; row < squares.cols(); ++row)
    squares.col(row) = lowerEnvelope(squares.col(row), widths[row]);
  for (Index column = 0; column < squares.rows(); ++column)
    result.values.row(column) = lowerEnvelope(squares.row(column), height).cwiseSqrt().cast<float>();
  return result;
}

GroundGrid::Reading GroundGrid::at(double column, double row) const {
  const Spline x(column, block.width(), values.rows()), y(row, block.height(), values.cols());
  Reading reading;
  for (int j = 0; j < 4; ++j) {
    double value = 0, slope = 0;
    for (int i = 0; i < 4; ++i) {
      const double known = values(x.places[i], y.places[j]);
      value += x.weights[i] * known;
      slope += x.slopes[i] * known;
    }
    reading.value += y.weights[j] * value;
    reading.across += y.weights[j] * slope / widths[y.places[j]];
    reading.down += y.slopes[j] * value / height;
  }
  return reading;
}

}  // namespace curvekrige::input
