#include "curvekrige/zoning/squares.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr std::array<Index, 5> kRadii{1, 2, 3, 5, 8};
constexpr double kKeptWithoutNeighbours = 0.75;

struct SquareSums {
  SquareSums(const CellScores &cells, Index centre, Index radius) {
    forSquareAround(cells, centre, radius, [&](Index cell) {
      scores += cells.at(cell);
      squares += cells.at(cell).square().sum();
      count += cells.isKnown[cell];
    });
  }

  CellScore scores = CellScore::Zero();
  double squares = 0;
  float count = 0;
};

SquareChoice bestSquare(const CellScores &cells, Index heldOutRadius, double variance,
                        const Feedback &feedback) {
  SquareChoice best{.explained = -kInfinity};
  for (const Index radius : kRadii) {
    if (radius <= heldOutRadius) continue;
    feedback.throwIfCancelled();
    Matrix squares(cells.sample.size(), kCellComponents);
    for (Index k = 0; const Index cell : cells.sample) {
      const SquareSums all(cells, cell, radius), heldOut(cells, cell, heldOutRadius);
      const CellScore mean = (all.scores - heldOut.scores) / std::max(1.0F, all.count - heldOut.count);
      squares.row(k++) = (cells.at(cell) - mean).square().cast<double>();
    }
    const double explained = 1 - squares.rowwise().sum().mean() / variance;
    if (explained <= best.explained) continue;
    best = {radius, Vector(kCellComponents), explained};
    for (Index k = 0; k < kCellComponents; ++k)
      best.noise[k] =
          quantile({squares.col(k).begin(), squares.col(k).end()}, 0.5) / std::pow(normalQuantile(0.75), 2);
  }
  return best;
}

}  // namespace

SquareChoice chooseSquare(const CellScores &cells, const Feedback &feedback) {
  const Matrix own = evenMeans(cells, 0, feedback);
  const double variance = std::max(1.0, centred(own).squaredNorm() / static_cast<double>(own.rows()));
  const SquareChoice near = bestSquare(cells, 0, variance, feedback),
                     far = bestSquare(cells, 1, variance, feedback);
  return far.explained >= kKeptWithoutNeighbours * near.explained ? far : near;
}

Matrix evenMeans(const CellScores &cells, Index radius, const Feedback &feedback) {
  Matrix means(cells.sample.size(), kCellComponents);
  Quiet quiet(feedback);
  parallelFor(means.rows(), quiet, [&](Index k) {
    const Index row = cells.sample[k] / cells.columns, column = cells.sample[k] % cells.columns;
    double least = kInfinity;
    float fewest = 0;  // a square that is mostly empty seems even by chance
    for (const Index y : {row, row - radius, row + radius}) {
      for (const Index x : {column, column - radius, column + radius}) {
        const SquareSums sums(cells,
                              std::clamp<Index>(y, 0, cells.rows - 1) * cells.columns +
                                  std::clamp<Index>(x, 0, cells.columns - 1),
                              radius);
        const Eigen::ArrayXd mean = sums.scores.cast<double>() / sums.count;
        if (least == kInfinity) fewest = sums.count / 2;
        if (const double spread = sums.squares / sums.count - mean.square().sum();
            spread < least && sums.count >= fewest) {
          least = spread;
          means.row(k) = mean;
        }
      }
    }
  });
  return means;
}

}  // namespace curvekrige
