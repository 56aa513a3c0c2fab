// The terms of a drift: functions of the coordinates and covariates.
//
// With u = (input - (low + high) / 2) / (high - low), and B_i the cubic B-splines on equal knots from low to
// high, a term's columns before centring are
//
//   Linear:  u        Product:  u_1 u_2        Smooth:  B_i(input)        Tensor:  B_i(input_1) B_j(input_2).
//
// Column i × splines + j of a tensor holds that pair. With D the second differences of the coefficients, the
// penalty is D'D, and a tensor has one along each input (Eilers and Marx 1996, Statistical Science 11). The
// range is the stations', widened by a thousandth at each end. That, and the quarter of the diameter in
// height from which a trend gets a third axis, are round choices.
#pragma once

#include <array>
#include <string>

#include "curvekrige/core/types.h"

namespace curvekrige {

enum class Trend { None, Linear, Quadratic, Spline };

/// A term's inputs are columns of a matrix with a row per location: east, north, up, then the covariates.
inline constexpr Index kFirstCovariate = 3;

/// Its columns have mean zero over the stations.
struct Term {
  /// Saved models store these numbers.
  enum class Kind {
    Linear = 0,
    Product = 1,  ///< Of two inputs
    Smooth = 2,   ///< Cubic P-splines, less the last, which the constant stands in for
    Tensor = 3,   ///< Their products over two inputs, less the last
  };

  Kind kind = Kind::Linear;
  std::string name;
  std::array<Index, 2> inputs{};
  Index splines = 0;  ///< Along each input
  std::array<double, 2> low{}, high{};
  Vector means;

  /// Takes the inputs' ranges and the columns' means from the stations.
  Term fittedTo(const ConstMatrixRef &stationInputs) const;
  Index width() const;
  Matrix design(const ConstMatrixRef &inputValues) const;
  /// One matrix per smoothing parameter: none, one or two.
  std::vector<Matrix> penalties() const;
};

/// The terms' columns side by side.
Matrix design(const std::vector<Term> &terms, const ConstMatrixRef &inputValues);
Index width(const std::vector<Term> &terms);

/// The polynomial's terms, not yet fitted. Stations that wrap far around the Earth get one for the third
/// axis.
std::vector<Term> polynomialTerms(Trend trend, const Points &stations);

}  // namespace curvekrige
