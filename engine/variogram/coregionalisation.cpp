#include "curvekrige/variogram/coregionalisation.h"

#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/space/space.h"
#include "curvekrige/variogram/jointlikelihood.h"

namespace curvekrige {
namespace {

// One matrix of sills is D M M' D, with D diagonal and M unit lower triangular. Its parameters are the lower
// triangle by columns: log D on the diagonal, and M below it.
struct SillFactor {
  SillFactor(const Vector &parameters, Index first, Index size)
      : scales(size), unit(Matrix::Identity(size, size)) {
    for (Index b = 0; b < size; ++b) {
      scales[b] = std::exp(parameters[first++]);
      for (Index a = b + 1; a < size; ++a) unit(a, b) = parameters[first++];
    }
  }

  Matrix sills() const { return scales.asDiagonal() * outerProducts(unit, unit) * scales.asDiagonal(); }
  // Minus the logarithm of the determinant of the correlations.
  double dependence() const { return unit.rowwise().squaredNorm().array().log().sum(); }

  void chain(const Matrix &bySills, double shrinkage, double *gradient) const {
    const Matrix byUnit = 2 * product(scales.asDiagonal() * bySills * scales.asDiagonal(), unit);
    for (Index b = 0; b < unit.cols(); ++b) {
      *gradient++ = byUnit.row(b).dot(unit.row(b));
      for (Index a = b + 1; a < unit.rows(); ++a)
        *gradient++ = byUnit(a, b) + 2 * shrinkage * unit(a, b) / unit.row(a).squaredNorm();
    }
  }

  Vector scales;
  Matrix unit;
};

std::vector<CoregionalVariable> withoutFaulty(std::vector<CoregionalVariable> variables) {
  for (CoregionalVariable &variable : variables) {
    if (variable.errors.allFinite()) continue;
    requireCount(variable.errors.size(), variable.stations.rows(), "The errors need an entry per station");
    Indices kept = allIndices(variable.errors.size());
    std::erase_if(kept, [&](Index i) { return std::isinf(variable.errors[i]); });
    variable = {selectRows(variable.stations, kept), selectRows(variable.columns, kept),
                selectRows(variable.errors, kept)};
  }
  return variables;
}

}  // namespace

Coregionalisation fitCoregionalisation(const std::vector<CoregionalVariable> &variables,
                                       const ShapeOptions &shape, bool withNugget, double shrinkage,
                                       const Feedback &feedback, const Budget &budget) {
  const JointLikelihood likelihood(withoutFaulty(variables), budget);
  const Points &stations = variables[0].stations;
  const double spacing = typicalSpacing(stations, budget), extent = diameter(stations);
  const Shapes shapes({shape.family, shape.kappa, shape.anisotropy}, spacing, extent);
  const Index size = std::ssize(variables), triangle = size * (size + 1) / 2,
              perShape = shapes.bounds().lower.size();
  const Index structures = shape.nested && shape.family != Family::Power ? 2 : 1,
              parts = structures + (withNugget ? 1 : 0);
  const Index firstShape = parts * triangle, count = firstShape + structures * perShape;

  // Every part has a semivariance of 1 at the typical spacing, so its sills hardly move with its range.
  const auto unitModel = [&](const Vector &parameters, Index part) {
    if (part == structures) return Variogram{.nugget = 1};
    const Variogram model = shapes.at(parameters.segment(firstShape + part * perShape, perShape));
    return model.scaled(1 / model.semivarianceAt(spacing));
  };
  const auto partsAt = [&](const Vector &parameters) {
    std::vector<JointLikelihood::Part> all;
    all.reserve(parts);
    for (Index part = 0; part < parts; ++part)
      all.push_back({unitModel(parameters, part), SillFactor(parameters, part * triangle, size).sills()});
    return all;
  };
  const auto objective = [&](const Vector &parameters, Vector &gradient) {
    constexpr double kStep = 1e-5;
    std::vector<JointLikelihood::Part> all = partsAt(parameters);
    for (Index k = firstShape; k < count; ++k) {
      const Index part = (k - firstShape) / perShape;
      all[part].nudged.push_back(unitModel(parameters - kStep * Vector::Unit(count, k), part));
    }
    const JointLikelihood::Value value = likelihood.evaluate(all, feedback);
    if (!std::isfinite(value.deviance)) return kInfinity;
    double total = value.deviance;
    for (Index part = 0; part < parts; ++part) {
      const SillFactor factor(parameters, part * triangle, size);
      total += shrinkage * factor.dependence();
      factor.chain(value.bySills[part], shrinkage, &gradient[part * triangle]);
    }
    gradient.tail(count - firstShape) = -value.changes / kStep;
    gradient /= likelihood.rows();
    return 10 + total / likelihood.rows();  // away from zero, as the tolerance is relative
  };

  Search search{Vector::Constant(count, -30), Vector::Constant(count, 30), 1e-7, 150};
  Vector start = Vector::Zero(count);
  for (Index part = 0; part < parts; ++part) {
    for (Index b = 0, k = part * triangle; b < size; k += size - b++) {
      search.lower[k] = -7;
      search.upper[k] = 3;
      start[k] = -1;
    }
  }
  for (Index part = 0; part < structures; ++part) {
    const Index first = firstShape + part * perShape;
    search.lower.segment(first, perShape) = shapes.bounds().lower;
    search.upper.segment(first, perShape) = shapes.bounds().upper;
    start.segment(first, perShape) = shapes.starts()[0];
    if (shape.family != Family::Power) start[first] = std::log(part == 0 ? extent / 2 : 3 * spacing);
  }
  const Minimum best = minimiseWithGradient(objective, start, search);
  if (!std::isfinite(best.value))
    throw InputError(
        "The cross-variograms cannot be fitted, as stations lie too close for this MODEL. Leave NUGGET "
        "unset.");

  const std::vector<JointLikelihood::Part> fitted = partsAt(best.at);
  const double variance = likelihood.evaluate(fitted, feedback).variance;
  Coregionalisation model;
  for (Index a = 0; a < size; ++a) {
    for (Index b = a; b < size; ++b) {
      Variogram &entry = model.entries.emplace_back();
      for (const auto &part : fitted)
        entry = entry + part.unit.scaled(variance * part.sills(a, b) * likelihood.scales()[a] *
                                         likelihood.scales()[b]);
    }
  }
  return model;
}

}  // namespace curvekrige
