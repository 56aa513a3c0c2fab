#include "curvekrige/curves/smoothing.h"

#include "curvekrige/core/optimise.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/spacing.h"
#include "curvekrige/curves/splines.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

constexpr Index kFewestTimesToSmooth = 6;  // a cubic has 4 coefficients, and GCV needs some to spare

// A curve between its samples may be this much noisier than they are. Interpolation gives at most about 1.
constexpr double kLargestGain = 1.2;

// Three times inside each of the longest steps that are over twice the usual one. GCV sees none of them.
Vector timesInHoles(const Vector &times, Index mostHoles) {
  const Vector steps = times.tail(times.size() - 1) - times.head(times.size() - 1);
  const double usual = usualStep(times);
  Indices holes = allIndices(steps.size());
  std::erase_if(holes, [&](Index k) { return steps[k] <= 2 * usual; });
  std::ranges::stable_sort(holes, std::greater(), [&](Index k) { return steps[k]; });
  holes.resize(std::min(std::ssize(holes), mostHoles));
  Vector inside(3 * holes.size());
  for (Index row = 0; const Index k : holes)
    for (const double share : {0.25, 0.5, 0.75}) inside[row++] = times[k] + share * steps[k];
  return inside;
}

Basis::Options basisOptions(const Vector &times, BasisChoice choice, Index size,
                            const SmoothingOptions &options) {
  const Index last = times.size() - 1;
  const Vector steps = times.tail(last) - times.head(last);
  return {.kind = choice == BasisChoice::Fourier    ? Basis::Kind::Fourier
                  : choice == BasisChoice::Legendre ? Basis::Kind::Legendre
                                                    : Basis::Kind::BSpline,
          .nodes = Eigen::Vector2d(times[0], times[last]),
          .size = size,
          .order = options.order,
          .period =
              options.period.value_or(times[last] - times[0] + quantile({steps.begin(), steps.end()}, 0.5))};
}

// Sizes that grow by about half each time. A Fourier basis has whole pairs of a sine and a cosine.
Indices sizesToTry(BasisChoice choice, Index times, const SmoothingOptions &options) {
  const bool fourier = choice == BasisChoice::Fourier, legendre = choice == BasisChoice::Legendre;
  if (options.size) return {*options.size | (fourier ? 1 : 0)};
  const Index smallest = fourier ? 3 : legendre ? 2 : options.order;
  const Index largest = std::min<Index>(times - 1, legendre ? 40 : 300);
  Indices sizes{smallest};
  for (Index size = smallest; size < largest;) {
    size = std::min(largest, size + std::max<Index>(1, size / 2));
    const Index usable = fourier ? (size - 1) | 1 : size;
    if (usable > sizes.back()) sizes.push_back(usable);
  }
  return sizes;
}

Smoother fitSmoother(const Vector &times, const Matrix &observed, const Matrix &filled, BasisChoice choice,
                     Index size, const SmoothingOptions &options, const Feedback &feedback,
                     const Budget &budget) {
  Smoother smoother{choice, std::make_shared<Basis>(basisOptions(times, choice, size, options))};
  const Matrix design = smoother.basis->design(times), normal = innerProducts(design, design);
  const bool differences =
      choice == BasisChoice::PSpline || (choice == BasisChoice::BSpline && options.order < 3);
  const Matrix penalty = differences ? differencePenalty(size) : smoother.basis->gram(2);
  const Matrix moments = product(filled, design);
  const auto count = static_cast<double>(times.size());
  const Matrix inHoles = options.size && options.lambda
                             ? Matrix(0, size)
                             : smoother.basis->design(timesInHoles(times, budget.smoothedHoles));
  Matrix inverse;
  const auto score = [&](double lambda) {
    feedback.throwIfCancelled();
    inverse = symmetricInverse(normal + lambda * penalty);
    smoother.degrees = inverse.cwiseProduct(normal).sum();
    if (inHoles.rows() > 0 &&
        outerProducts(product(inHoles, inverse), design).rowwise().norm().maxCoeff() > kLargestGain)
      return kInfinity;
    const Eigen::ArrayXXd squares =
        (outerProducts(product(moments, inverse), design) - observed).array().square();
    const double mean =
        squares.isNaN().select(0, squares).sum() / static_cast<double>((!squares.isNaN()).count());
    return smoother.degrees > count - 0.5 ? kInfinity : mean / std::pow(1 - smoother.degrees / count, 2);
  };

  smoother.lambda = options.lambda.value_or(0);
  if (!options.lambda && penalty.trace() > 0) {
    const double unit = normal.trace() / penalty.trace();
    const auto atPower = [&](const Vector &power) { return score(unit * std::pow(10, power[0])); };
    Minimum best{Vector::Zero(1)};
    for (int power = -4; power <= 8; power += 2) {
      const Vector at = Vector::Constant(1, power);
      if (const double value = atPower(at); value < best.value) best = {at, value};
    }
    best = minimise(atPower, best.at, {best.at.array() - 2, best.at.array() + 2, 0.05, 12});
    smoother.lambda = unit * std::pow(10, best.at[0]);
  }
  smoother.gcv = score(smoother.lambda);
  smoother.projector = product(design, inverse);
  return smoother;
}

}  // namespace

Smoother Smoother::none(const Vector &times) {
  return {.basis = Basis::linear(times), .degrees = static_cast<double>(times.size())};
}

Curves Smoother::apply(const ConstMatrixRef &values) const {
  requireCount(values.cols(), choice == BasisChoice::None ? basis->size() : projector.rows(),
               "The values need a column per time");
  return {basis, choice == BasisChoice::None ? Matrix(values) : product(values, projector)};
}

std::string Smoother::describe() const {
  if (choice == BasisChoice::None) return "straight lines between the samples";
  const Basis::Options &options = basis->options();
  const std::string functions =
      choice == BasisChoice::BSpline   ? concat("B-splines of order ", options.order)
      : choice == BasisChoice::PSpline ? concat("P-splines of order ", options.order)
      : choice == BasisChoice::Fourier ? concat("Fourier functions of period ", options.period)
                                       : "Legendre polynomials";
  return concat(options.size, " ", functions, ", lambda ", lambda);
}

Smoother chooseSmoother(const Vector &times, const Matrix &observed, const Matrix &filled,
                        const SmoothingOptions &options, Feedback &feedback, const Budget &budget) {
  using enum BasisChoice;
  requireCount(observed.cols(), times.size(), "The values need a column per time");
  requireCount(filled.cols(), times.size(), "The values need a column per time");
  requireCount(filled.rows(), observed.rows(), "The filled values need a row per observed curve");
  if (options.basis == None || (!options.isSpecified() && times.size() < kFewestTimesToSmooth))
    return Smoother::none(times);
  if (times.size() < 2) throw InputError("A single slice cannot be smoothed. Set BASIS to none.");
  if (options.size > times.size() && options.lambda == 0.0)
    throw InputError(concat("NBASIS is ", *options.size, " but the curves have only ", times.size(),
                            " times. Lower NBASIS, or leave LAMBDA unset."));
  const std::vector<BasisChoice> choices = options.basis != Auto   ? std::vector{options.basis}
                                           : options.period        ? std::vector{Fourier}
                                           : options.isSpecified() ? std::vector{BSpline}
                                                                   : std::vector{BSpline, Fourier, Legendre};
  std::vector<std::pair<BasisChoice, Index>> trials;
  for (const BasisChoice choice : choices)
    for (const Index size : sizesToTry(choice, times.size(), options)) trials.emplace_back(choice, size);

  const Indices stations = sampleIndices(filled.rows(), budget.smoothedStations.forItemsOf(times.size()));
  const Matrix someObserved = selectRows(observed, stations), someFilled = selectRows(filled, stations);
  std::vector<Smoother> smoothers(trials.size());
  parallelFor(std::ssize(trials), feedback, [&](Index i) {
    smoothers[i] = fitSmoother(times, someObserved, someFilled, trials[i].first, trials[i].second, options,
                               feedback, budget);
  });
  return *std::ranges::min_element(smoothers, {}, &Smoother::gcv);
}

}  // namespace curvekrige
