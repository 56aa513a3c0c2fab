// Bases for curves. A matrix of coefficients has a row per curve.
//
// A curve is x(t) = B(t) a, for a row B(t) of K functions and K coefficients a. With the Gram matrix
// G = integral of B(t)' B(t) dt = R R' (K × K), two curves have the inner product a' G b, so R' a are
// orthonormal coordinates (Ramsay and Silverman 2005, Functional Data Analysis, chapters 3 and 8).
#pragma once

#include <memory>

#include "curvekrige/core/types.h"

namespace curvekrige {

/// Immutable. Inner products are integrals over the domain, from the exact Gram matrix.
class Basis {
public:
  /// Saved models store these numbers.
  enum class Kind {
    Linear = 0,  ///< Straight lines between the nodes; the coefficients are the values there
    BSpline = 1,
    Fourier = 2,
    Legendre = 3,
  };

  struct Options {
    Kind kind = Kind::Linear;
    Vector nodes;  ///< Increasing. The first and last bound the domain; only Linear uses the others
    Index size = 0;
    int order = 4;      ///< Of B-splines, which have equally spaced knots
    double period = 0;  ///< Of Fourier
  };

  static constexpr Index kLargestSize = 2000;

  /// Throws InputError for impossible options.
  explicit Basis(Options options);
  static std::shared_ptr<const Basis> linear(const Vector &nodes);

  const Options &options() const { return mOptions; }
  Kind kind() const { return mOptions.kind; }
  Index size() const { return mOptions.size; }
  double first() const { return mOptions.nodes[0]; }
  double last() const { return mOptions.nodes[mOptions.nodes.size() - 1]; }

  /// The curves at the times, a column each.
  Matrix evaluate(const ConstMatrixRef &coefficients, const Vector &times) const;
  /// Each basis function (a column), or a derivative of it, at each time (a row). Not for Linear.
  Matrix design(const Vector &times, int derivative = 0) const;
  /// The integrals of products of the functions' derivatives. Not for Linear.
  Matrix gram(int derivative) const;

  /// Coordinates in which the dot product is the curves' inner product, and back.
  Matrix toOrthonormal(const ConstMatrixRef &coefficients) const;
  Matrix fromOrthonormal(const ConstMatrixRef &coordinates) const;

private:
  Options mOptions;
  Matrix mRoot, mInverseRoot;  // For Linear, mRoot holds the two diagonals of the Gram matrix's factor
};

/// Curves held as coefficients.
struct Curves {
  std::shared_ptr<const Basis> basis;
  Matrix coefficients;

  Matrix at(const Vector &times) const { return basis->evaluate(coefficients, times); }
  Matrix orthonormal() const { return basis->toOrthonormal(coefficients); }
};

/// The rows of `values`, known at `nodes`, at other times: straight between nodes and level beyond them.
Matrix interpolate(const ConstMatrixRef &values, const Vector &nodes, const Vector &times);

/// The slices, moved by whole periods where they lie outside the increasing `times`.
Vector wrapped(Vector slices, const Vector &times, double period);

/// The trapezoid rule's weights; 1 for a single time.
Vector quadratureWeights(const Vector &times);

}  // namespace curvekrige
