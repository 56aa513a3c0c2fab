#include "curvekrige/drift/trendterms.h"

#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/space.h"

namespace curvekrige {
namespace {

// Round choices. A strip has about its length over its width for a straight term across it, and the square of
// that for a curved one.
constexpr double kMostLinearGain = 20, kMostProductGain = 100;
constexpr Index kLatticeSide = 8;

/// The stations, and below them a lattice over the square around them, about their centre.
Matrix withSurroundings(const Points &stations) {
  const Matrix places = centred(stations.leftCols(2)) / std::max(diameter(stations), 1e-300);
  const Vector steps = Vector::LinSpaced(kLatticeSide, -0.4, 0.4);
  Matrix lattice(kLatticeSide * kLatticeSide, 2);
  for (Index k = 0; k < lattice.rows(); ++k)
    lattice.row(k) << steps[k / kLatticeSide], steps[k % kLatticeSide];
  return stacked(places, lattice);
}

}  // namespace

TrendTerms trendTerms(Trend trend, const Points &stations) {
  if (trend == Trend::None) return {};
  using enum Term::Kind;
  std::vector<Term> terms{{Linear, "east", {0, 0}}, {Linear, "north", {1, 1}}};
  const bool wraps = stations.col(2).maxCoeff() - stations.col(2).minCoeff() > diameter(stations) / 4;
  if (wraps) terms.push_back({Linear, "up", {2, 2}});
  if (trend == Trend::Quadratic)
    terms.insert(
        terms.end(),
        {{Product, "east²", {0, 0}}, {Product, "north²", {1, 1}}, {Product, "east × north", {0, 1}}});
  const Index count = stations.rows();
  if (wraps || count <= std::ssize(terms)) return {terms};

  const Matrix places = withSurroundings(stations);
  const Index around = places.rows() - count;
  // The axis along which the stations spread most comes first.
  const bool isNorthFirst = places.col(1).head(count).norm() > places.col(0).head(count).norm();
  const Indices order = isNorthFirst ? Indices{1, 0, 3, 2, 4} : Indices{0, 1, 2, 3, 4};
  std::vector<Vector> axes{Vector::Constant(places.rows(), 1 / std::sqrt(count))};
  std::array<bool, 5> isTold{};
  for (size_t step = 0; step < terms.size(); ++step) {
    const Term &term = terms[order[step]];
    Vector rest = places.col(term.inputs[0]);
    if (term.kind == Product) {
      if (!isTold.at(term.inputs[0]) || !isTold.at(term.inputs[1])) continue;
      rest.array() *= places.col(term.inputs[1]).array();
    }
    for (const Vector &axis : axes) rest -= axis.head(count).dot(rest.head(count)) * axis;
    const double gain =
        rest.tail(around).norm() / std::sqrt(around) / (rest.head(count).norm() / std::sqrt(count));
    if (!(gain <= (term.kind == Linear ? kMostLinearGain : kMostProductGain))) continue;
    isTold.at(order[step]) = true;
    axes.emplace_back(rest / rest.head(count).norm());
  }
  TrendTerms result;
  for (size_t k = 0; k < terms.size(); ++k) (isTold.at(k) ? result.kept : result.untold).push_back(terms[k]);
  return result;
}

}  // namespace curvekrige
