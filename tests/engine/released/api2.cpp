// Every public declaration of release 2, as scripts/record-api wrote them down.
// This must compile and link for good: mend the engine, and leave this file as it is.
#include "checks.h"

#include "curvekrige/core/types.h"

namespace curvekrige::release2 {
void useCoreTypes() {
  static_assert(std::same_as<Index, Eigen::Index>);
  static_assert(std::same_as<Indices, std::vector<Index>>);
  static_assert(std::same_as<Vector, Eigen::VectorXd>);
  static_assert(std::same_as<Matrix, Eigen::MatrixXd>);
  static_assert(std::same_as<MatrixRef, Eigen::Ref<Matrix>>);
  static_assert(std::same_as<ConstMatrixRef, Eigen::Ref<const Matrix>>);
  static_assert(std::same_as<Points, Eigen::Matrix<double, Eigen::Dynamic, 3>>);
  HAS_TYPE(kNoData, const double);
  HAS_TYPE(kInfinity, const double);
}
}  // namespace curvekrige::release2

#include "curvekrige/core/error.h"

namespace curvekrige::release2 {
void useCoreError() {
  static_assert(std::derived_from<InputError, std::runtime_error>);
  static_assert(std::derived_from<Cancelled, std::runtime_error>);
  RETURNS((Cancelled()), Cancelled);  // NOLINT(bugprone-throw-keyword-missing)
}
}  // namespace curvekrige::release2

#include "curvekrige/kernels/targets.h"

#include "curvekrige/simulation/stream.h"

namespace curvekrige::release2 {
void useSimulationStream() {
  static_assert(std::same_as<RandomStream::result_type, std::uint64_t>);
  RETURNS((RandomStream(exactly<std::uint64_t>())), RandomStream);
  RETURNS((given<const RandomStream &>().branch(exactly<std::uint64_t>())), RandomStream);
  RETURNS((RandomStream::min()), RandomStream::result_type);
  RETURNS((RandomStream::max()), RandomStream::result_type);
  RETURNS((given<RandomStream &>().operator()()), RandomStream::result_type);
  RETURNS((given<RandomStream &>().uniform()), double);
  RETURNS((given<RandomStream &>().normal()), double);
}
}  // namespace curvekrige::release2

#include "curvekrige/core/optimise.h"

namespace curvekrige::release2 {
void useCoreOptimise() {
  HAS_TYPE(Search::lower, Vector);
  HAS_TYPE(Search::upper, Vector);
  HAS_TYPE(Search::tolerance, double);
  HAS_TYPE(Search::evaluations, int);
  call(Search{given<Vector>(), given<Vector>(), given<double>(), given<int>()});
  FIRST(Search, lower);
  NEXT(Search, lower, upper);
  NEXT(Search, upper, tolerance);
  NEXT(Search, tolerance, evaluations);
  HAS_TYPE(Minimum::at, Vector);
  HAS_TYPE(Minimum::value, double);
  call(Minimum{given<Vector>(), given<double>()});
  FIRST(Minimum, at);
  NEXT(Minimum, at, value);
  RETURNS((minimise(exactly<const std::function<double(const Vector &)> &>(), exactly<const Vector &>(),
                    exactly<const Search &>())),
          Minimum);
  RETURNS((minimiseWithGradient(exactly<const std::function<double(const Vector &, Vector &)> &>(),
                                exactly<const Vector &>(), exactly<const Search &>())),
          Minimum);
}
}  // namespace curvekrige::release2

#include "curvekrige/core/statistics.h"

namespace curvekrige::release2 {
void useCoreStatistics() {
  RETURNS((allIndices(exactly<Index>())), Indices);
  RETURNS((shuffledIndices(exactly<Index>(), exactly<std::uint64_t>())), Indices);
  RETURNS((sampleIndices(exactly<Index>(), exactly<Index>())), Indices);
  RETURNS((quantile(exactly<std::vector<double>>(), exactly<double>())), double);
  RETURNS((normalQuantile(exactly<double>())), double);
}
}  // namespace curvekrige::release2

#include "curvekrige/curves/basis.h"

namespace curvekrige::release2 {
void useCurvesBasis() {
  static_assert(countFromZero(
      {Basis::Kind::Linear, Basis::Kind::BSpline, Basis::Kind::Fourier, Basis::Kind::Legendre}));
  HAS_TYPE(Basis::Options::kind, Basis::Kind);
  HAS_TYPE(Basis::Options::nodes, Vector);
  HAS_TYPE(Basis::Options::size, Index);
  HAS_TYPE(Basis::Options::order, int);
  HAS_TYPE(Basis::Options::period, double);
  call(Basis::Options{given<Basis::Kind>(), given<Vector>(), given<Index>(), given<int>(), given<double>()});
  FIRST(Basis::Options, kind);
  NEXT(Basis::Options, kind, nodes);
  NEXT(Basis::Options, nodes, size);
  NEXT(Basis::Options, size, order);
  NEXT(Basis::Options, order, period);
  HAS_TYPE(Basis::kLargestSize, const Index);
  RETURNS((Basis(exactly<Basis::Options>())), Basis);
  RETURNS((Basis::linear(exactly<const Vector &>())), std::shared_ptr<const Basis>);
  RETURNS((given<const Basis &>().options()), const Basis::Options &);
  RETURNS((given<const Basis &>().kind()), Basis::Kind);
  RETURNS((given<const Basis &>().size()), Index);
  RETURNS((given<const Basis &>().first()), double);
  RETURNS((given<const Basis &>().last()), double);
  RETURNS((given<const Basis &>().evaluate(exactly<const ConstMatrixRef &>(), exactly<const Vector &>())),
          Matrix);
  RETURNS((given<const Basis &>().design(exactly<const Vector &>())), Matrix);
  RETURNS((given<const Basis &>().design(exactly<const Vector &>(), exactly<int>())), Matrix);
  RETURNS((given<const Basis &>().gram(exactly<int>())), Matrix);
  RETURNS((given<const Basis &>().toOrthonormal(exactly<const ConstMatrixRef &>())), Matrix);
  RETURNS((given<const Basis &>().fromOrthonormal(exactly<const ConstMatrixRef &>())), Matrix);
  HAS_TYPE(Curves::basis, std::shared_ptr<const Basis>);
  HAS_TYPE(Curves::coefficients, Matrix);
  RETURNS((given<const Curves &>().at(exactly<const Vector &>())), Matrix);
  RETURNS((given<const Curves &>().orthonormal()), Matrix);
  call(Curves{given<std::shared_ptr<const Basis>>(), given<Matrix>()});
  FIRST(Curves, basis);
  NEXT(Curves, basis, coefficients);
  RETURNS(
      (interpolate(exactly<const ConstMatrixRef &>(), exactly<const Vector &>(), exactly<const Vector &>())),
      Matrix);
  RETURNS((wrapped(exactly<Vector>(), exactly<const Vector &>(), exactly<double>())), Vector);
  RETURNS((quadratureWeights(exactly<const Vector &>())), Vector);
}
}  // namespace curvekrige::release2

#include "curvekrige/curves/departures.h"

namespace curvekrige::release2 {
void useCurvesDepartures() {
  HAS_TYPE(Departures::Options::times, Vector);
  HAS_TYPE(Departures::Options::levelVariance, double);
  HAS_TYPE(Departures::Options::leastVariance, double);
  call(Departures::Options{given<Vector>(), given<double>(), given<double>()});
  FIRST(Departures::Options, times);
  NEXT(Departures::Options, times, levelVariance);
  NEXT(Departures::Options, levelVariance, leastVariance);
  HAS_TYPE(Departures::Uncertainty::ofCoefficients, Vector);
  HAS_TYPE(Departures::Uncertainty::ofRemainder, Vector);
  HAS_TYPE(Departures::Uncertainty::squares, Vector);
  call(Departures::Uncertainty{given<Vector>(), given<Vector>(), given<Vector>()});
  FIRST(Departures::Uncertainty, ofCoefficients);
  NEXT(Departures::Uncertainty, ofCoefficients, ofRemainder);
  NEXT(Departures::Uncertainty, ofRemainder, squares);
  RETURNS((Departures(exactly<const Matrix &>(), exactly<const Matrix &>())), Departures);
  RETURNS((Departures(exactly<const Matrix &>(), exactly<const Matrix &>(),
                      exactly<const Departures::Options &>())),
          Departures);
  RETURNS((given<const Departures &>().complete(exactly<const Vector &>(), exactly<const Vector &>())),
          Vector);
  RETURNS((given<const Departures &>().uncertainty(exactly<const Vector &>(), exactly<const Vector &>())),
          Departures::Uncertainty);
}
}  // namespace curvekrige::release2

#include "curvekrige/curves/splines.h"

namespace curvekrige::release2 {
void useCurvesSplines() {
  HAS_TYPE(Splines::first, double);
  HAS_TYPE(Splines::last, double);
  HAS_TYPE(Splines::size, Index);
  HAS_TYPE(Splines::order, int);
  HAS_TYPE(Splines::kHighestOrder, const int);
  RETURNS((given<const Splines &>().design(exactly<const ConstMatrixRef &>())), Matrix);
  RETURNS((given<const Splines &>().design(exactly<const ConstMatrixRef &>(), exactly<int>())), Matrix);
  call(Splines{given<double>(), given<double>(), given<Index>(), given<int>()});
  FIRST(Splines, first);
  NEXT(Splines, first, last);
  NEXT(Splines, last, size);
  NEXT(Splines, size, order);
  RETURNS((differencePenalty(exactly<Index>())), Matrix);
}
}  // namespace curvekrige::release2

#include "curvekrige/curves/summary.h"

namespace curvekrige::release2 {
void useCurvesSummary() {
  RETURNS((summariseCurves(exactly<const Matrix &>(), exactly<const Vector &>(),
                           exactly<std::optional<double>>())),
          Matrix);
}
}  // namespace curvekrige::release2

#include "curvekrige/curves/timevariogram.h"

namespace curvekrige::release2 {
void useCurvesTimevariogram() {
  HAS_TYPE(TimeVariogram::lags, Vector);
  HAS_TYPE(TimeVariogram::semivariances, Vector);
  HAS_TYPE(TimeVariogram::total, double);
  RETURNS((TimeVariogram::of(exactly<const Vector &>(), exactly<const Matrix &>())), TimeVariogram);
  RETURNS((given<const TimeVariogram &>().isEmpty()), bool);
  RETURNS((given<const TimeVariogram &>().at(exactly<double>())), double);
  RETURNS((given<const TimeVariogram &>().between(exactly<double>(), exactly<double>())), double);
  RETURNS((given<const TimeVariogram &>().isLoose(exactly<double>())), bool);
  call(TimeVariogram{given<Vector>(), given<Vector>(), given<double>()});
  FIRST(TimeVariogram, lags);
  NEXT(TimeVariogram, lags, semivariances);
  NEXT(TimeVariogram, semivariances, total);
}
}  // namespace curvekrige::release2

#include "curvekrige/design/places.h"

namespace curvekrige::release2 {
void useDesignPlaces() {
  HAS_TYPE(Places::points, Points);
  HAS_TYPE(Places::drift, Matrix);
  HAS_TYPE(Places::errors, Vector);
  HAS_TYPE(Places::covariates, Matrix);
  RETURNS((given<const Places &>().size()), Index);
  RETURNS((given<const Places &>().rows(exactly<const Indices &>())), Places);
  RETURNS((given<const Places &>().operator+(exactly<const Places &>())), Places);
  call(Places{given<Points>(), given<Matrix>(), given<Vector>(), given<Matrix>()});
  FIRST(Places, points);
  NEXT(Places, points, drift);
  NEXT(Places, drift, errors);
  NEXT(Places, errors, covariates);
  HAS_TYPE(WeightedPlaces::places, Places);
  HAS_TYPE(WeightedPlaces::weights, Vector);
  call(WeightedPlaces{given<Places>(), given<Vector>()});
  FIRST(WeightedPlaces, places);
  NEXT(WeightedPlaces, places, weights);
  RETURNS((mergeTargets(exactly<const WeightedPlaces &>(), exactly<Index>(), exactly<bool>())),
          WeightedPlaces);
}
}  // namespace curvekrige::release2

#include "curvekrige/drift/terms.h"

namespace curvekrige::release2 {
void useDriftTerms() {
  static_assert(countFromZero({Trend::None, Trend::Linear, Trend::Quadratic, Trend::Spline}));
  HAS_TYPE(kFirstCovariate, const Index);
  static_assert(
      countFromZero({Term::Kind::Linear, Term::Kind::Product, Term::Kind::Smooth, Term::Kind::Tensor}));
  HAS_TYPE(Term::kind, Term::Kind);
  HAS_TYPE(Term::name, std::string);
  HAS_TYPE(Term::inputs, std::array<Index, 2>);
  HAS_TYPE(Term::splines, Index);
  HAS_TYPE(Term::low, std::array<double, 2>);
  HAS_TYPE(Term::high, std::array<double, 2>);
  HAS_TYPE(Term::means, Vector);
  RETURNS((given<const Term &>().fittedTo(exactly<const ConstMatrixRef &>())), Term);
  RETURNS((given<const Term &>().width()), Index);
  RETURNS((given<const Term &>().design(exactly<const ConstMatrixRef &>())), Matrix);
  RETURNS((given<const Term &>().penalties()), std::vector<Matrix>);
  call(Term{given<Term::Kind>(), given<std::string>(), given<std::array<Index, 2>>(), given<Index>(),
            given<std::array<double, 2>>(), given<std::array<double, 2>>(), given<Vector>()});
  FIRST(Term, kind);
  NEXT(Term, kind, name);
  NEXT(Term, name, inputs);
  NEXT(Term, inputs, splines);
  NEXT(Term, splines, low);
  NEXT(Term, low, high);
  NEXT(Term, high, means);
  RETURNS((design(exactly<const std::vector<Term> &>(), exactly<const ConstMatrixRef &>())), Matrix);
  RETURNS((width(exactly<const std::vector<Term> &>())), Index);
  RETURNS((polynomialTerms(exactly<Trend>(), exactly<const Points &>())), std::vector<Term>);
}
}  // namespace curvekrige::release2

#include "curvekrige/fitting/averaging.h"

namespace curvekrige::release2 {
void useFittingAveraging() {
  HAS_TYPE(Contender::errors, const Matrix *);
  HAS_TYPE(Contender::handicap, double);
  HAS_TYPE(Contender::cost, Index);
  call(Contender{given<const Matrix *>(), given<double>(), given<Index>()});
  FIRST(Contender, errors);
  NEXT(Contender, errors, handicap);
  NEXT(Contender, handicap, cost);
  RETURNS((bestContender(exactly<const std::vector<Contender> &>())), Index);
  RETURNS((averagingWeights(exactly<const std::vector<Contender> &>(), exactly<Index>())), Vector);
}
}  // namespace curvekrige::release2

#include "curvekrige/kernels/correlation.h"

namespace curvekrige::release2 {
void useKernelsCorrelation() {
  static_assert(std::same_as<PointsRef, Eigen::Ref<const Points>>);
  static_assert(countFromZero({CorrelationKernel::Shape::Exponential, CorrelationKernel::Shape::Matern32,
                               CorrelationKernel::Shape::Matern52, CorrelationKernel::Shape::Gaussian,
                               CorrelationKernel::Shape::Spherical, CorrelationKernel::Shape::Wave,
                               CorrelationKernel::Shape::Stable, CorrelationKernel::Shape::Cubic,
                               CorrelationKernel::Shape::Gneiting, CorrelationKernel::Shape::NegativePower,
                               CorrelationKernel::Shape::Logarithm}));
  HAS_TYPE(CorrelationKernel::shape, CorrelationKernel::Shape);
  HAS_TYPE(CorrelationKernel::sill, double);
  HAS_TYPE(CorrelationKernel::exponent, double);
  HAS_TYPE(CorrelationKernel::plane, std::array<double, 4>);
  HAS_TYPE(CorrelationKernel::vertical, double);
  HAS_TYPE(CorrelationKernel::nugget, double);
  HAS_TYPE(CorrelationKernel::samePlace, double);
  HAS_TYPE(CorrelationKernel::add, bool);
  HAS_TYPE(CorrelationKernel::lowerOnly, bool);
  call(CorrelationKernel{given<CorrelationKernel::Shape>(), given<double>(), given<double>(),
                         given<std::array<double, 4>>(), given<double>(), given<double>(), given<double>(),
                         given<bool>(), given<bool>()});
  FIRST(CorrelationKernel, shape);
  NEXT(CorrelationKernel, shape, sill);
  NEXT(CorrelationKernel, sill, exponent);
  NEXT(CorrelationKernel, exponent, plane);
  NEXT(CorrelationKernel, plane, vertical);
  NEXT(CorrelationKernel, vertical, nugget);
  NEXT(CorrelationKernel, nugget, samePlace);
  NEXT(CorrelationKernel, samePlace, add);
  NEXT(CorrelationKernel, add, lowerOnly);
  HAS_TYPE(CovariateKernel::a, const ConstMatrixRef &);
  HAS_TYPE(CovariateKernel::b, const ConstMatrixRef &);
  HAS_TYPE(CovariateKernel::weights, std::span<const std::pair<Index, double>>);
  HAS_TYPE(CovariateKernel::slope, Index);
  HAS_TYPE(CovariateKernel::centre, double);
  HAS_TYPE(CovariateKernel::unit, double);
  call(CovariateKernel{given<const ConstMatrixRef &>(), given<const ConstMatrixRef &>(),
                       given<std::span<const std::pair<Index, double>>>(), given<Index>(), given<double>(),
                       given<double>()});
  call(CovariateKernel{.a = given<const ConstMatrixRef &>(),
                       .b = given<const ConstMatrixRef &>(),
                       .weights = given<std::span<const std::pair<Index, double>>>(),
                       .slope = given<Index>(),
                       .centre = given<double>(),
                       .unit = given<double>()});
  RETURNS((correlate(exactly<const CorrelationKernel &>(), exactly<const PointsRef &>(),
                     exactly<const PointsRef &>(), exactly<MatrixRef>())),
          void);
  RETURNS((correlate(exactly<const CorrelationKernel &>(), exactly<const CovariateKernel &>(),
                     exactly<const PointsRef &>(), exactly<const PointsRef &>(), exactly<MatrixRef>())),
          void);
}
}  // namespace curvekrige::release2

#include "curvekrige/kernels/product.h"

namespace curvekrige::release2 {
void useKernelsProduct() {
  static_assert(countFromZero(
      {ProductOptions::Update::Assign, ProductOptions::Update::Add, ProductOptions::Update::Subtract}));
  HAS_TYPE(ProductOptions::transposeLeft, bool);
  HAS_TYPE(ProductOptions::transposeRight, bool);
  HAS_TYPE(ProductOptions::upperRight, bool);
  HAS_TYPE(ProductOptions::update, ProductOptions::Update);
  call(ProductOptions{given<bool>(), given<bool>(), given<bool>(), given<ProductOptions::Update>()});
  FIRST(ProductOptions, transposeLeft);
  NEXT(ProductOptions, transposeLeft, transposeRight);
  NEXT(ProductOptions, transposeRight, upperRight);
  NEXT(ProductOptions, upperRight, update);
  RETURNS(
      (multiply(exactly<const ConstMatrixRef &>(), exactly<const ConstMatrixRef &>(), exactly<MatrixRef>())),
      void);
  RETURNS((multiply(exactly<const ConstMatrixRef &>(), exactly<const ConstMatrixRef &>(),
                    exactly<MatrixRef>(), exactly<const ProductOptions &>())),
          void);
  RETURNS((product(exactly<const ConstMatrixRef &>(), exactly<const ConstMatrixRef &>())), Matrix);
  RETURNS((product(exactly<const ConstMatrixRef &>(), exactly<const ConstMatrixRef &>(),
                   exactly<const ProductOptions &>())),
          Matrix);
  RETURNS((innerProducts(exactly<const ConstMatrixRef &>(), exactly<const ConstMatrixRef &>())), Matrix);
  RETURNS((outerProducts(exactly<const ConstMatrixRef &>(), exactly<const ConstMatrixRef &>())), Matrix);
  RETURNS((combineColumns(exactly<const Matrix &>(), exactly<const Index *>(), exactly<const double *>(),
                          exactly<Index>(), exactly<double *>())),
          void);
}
}  // namespace curvekrige::release2

#include "curvekrige/kernels/rankone.h"

namespace curvekrige::release2 {
void useKernelsRankone() {
  RETURNS((addRankOne(exactly<MatrixRef &&>(), exactly<const Vector &>(), exactly<const double *>(),
                      exactly<const Vector &>(), exactly<double *>(), exactly<double *>())),
          void);
}
}  // namespace curvekrige::release2

#include "curvekrige/kriging/rain.h"

namespace curvekrige::release2 {
void useKrigingRain() {
  HAS_TYPE(RainModel::amounts, Matrix);
  HAS_TYPE(RainModel::unit, double);
  HAS_TYPE(RainModel::cutoff, double);
  HAS_TYPE(RainModel::spacing, double);
  HAS_TYPE(RainModel::reliability, Vector);
  HAS_TYPE(RainModel::series, Indices);
  HAS_TYPE(RainModel::seriesUnits, Vector);
  HAS_TYPE(RainModel::centre, Vector);
  HAS_TYPE(RainModel::deviation, Vector);
  HAS_TYPE(RainModel::low, Vector);
  HAS_TYPE(RainModel::high, Vector);
  HAS_TYPE(RainModel::totalFactor, double);
  HAS_TYPE(RainModel::usualCentre, double);
  HAS_TYPE(RainModel::usualDeviation, double);
  HAS_TYPE(RainModel::lasting, double);
  HAS_TYPE(RainModel::persistence, double);
  RETURNS((given<const RainModel &>().isEmpty()), bool);
  call(RainModel{given<Matrix>(), given<double>(), given<double>(), given<double>(), given<Vector>(),
                 given<Indices>(), given<Vector>(), given<Vector>(), given<Vector>(), given<Vector>(),
                 given<Vector>(), given<double>(), given<double>(), given<double>(), given<double>(),
                 given<double>()});
  FIRST(RainModel, amounts);
  NEXT(RainModel, amounts, unit);
  NEXT(RainModel, unit, cutoff);
  NEXT(RainModel, cutoff, spacing);
  NEXT(RainModel, spacing, reliability);
  NEXT(RainModel, reliability, series);
  NEXT(RainModel, series, seriesUnits);
  NEXT(RainModel, seriesUnits, centre);
  NEXT(RainModel, centre, deviation);
  NEXT(RainModel, deviation, low);
  NEXT(RainModel, low, high);
  NEXT(RainModel, high, totalFactor);
  NEXT(RainModel, totalFactor, usualCentre);
  NEXT(RainModel, usualCentre, usualDeviation);
  NEXT(RainModel, usualDeviation, lasting);
  NEXT(RainModel, lasting, persistence);
}
}  // namespace curvekrige::release2

#include "curvekrige/screening/boxplot.h"

namespace curvekrige::release2 {
void useScreeningBoxplot() {
  RETURNS((bandDepth(exactly<const Matrix &>())), Vector);
  HAS_TYPE(Boxplot::depth, Vector);
  HAS_TYPE(Boxplot::median, Vector);
  HAS_TYPE(Boxplot::lower, Vector);
  HAS_TYPE(Boxplot::upper, Vector);
  HAS_TYPE(Boxplot::width, Vector);
  HAS_TYPE(Boxplot::excess, Vector);
  HAS_TYPE(Boxplot::level, Vector);
  HAS_TYPE(Boxplot::bias, Vector);
  call(Boxplot{given<Vector>(), given<Vector>(), given<Vector>(), given<Vector>(), given<Vector>(),
               given<Vector>(), given<Vector>(), given<Vector>()});
  FIRST(Boxplot, depth);
  NEXT(Boxplot, depth, median);
  NEXT(Boxplot, median, lower);
  NEXT(Boxplot, lower, upper);
  NEXT(Boxplot, upper, width);
  NEXT(Boxplot, width, excess);
  NEXT(Boxplot, excess, level);
  NEXT(Boxplot, level, bias);
  RETURNS((functionalBoxplot(exactly<const Matrix &>())), Boxplot);
  RETURNS((quantileOf(exactly<const Vector &>(), exactly<double>())), double);
  RETURNS((meanOf(exactly<const Vector &>())), double);
}
}  // namespace curvekrige::release2

#include "curvekrige/simulation/ensemble.h"

namespace curvekrige::release2 {
void useSimulationEnsemble() {
  HAS_TYPE(EnsembleOptions::probabilities, std::vector<double>);
  HAS_TYPE(EnsembleOptions::threshold, std::optional<double>);
  HAS_TYPE(EnsembleOptions::allowed, Index);
  call(EnsembleOptions{given<std::vector<double>>(), given<std::optional<double>>(), given<Index>()});
  FIRST(EnsembleOptions, probabilities);
  NEXT(EnsembleOptions, probabilities, threshold);
  NEXT(EnsembleOptions, threshold, allowed);
  HAS_TYPE(Ensemble::mean, Matrix);
  HAS_TYPE(Ensemble::deviation, Matrix);
  HAS_TYPE(Ensemble::quantiles, Matrix);
  HAS_TYPE(Ensemble::exceedance, Matrix);
  HAS_TYPE(Ensemble::breach, Vector);
  call(Ensemble{given<Matrix>(), given<Matrix>(), given<Matrix>(), given<Matrix>(), given<Vector>()});
  FIRST(Ensemble, mean);
  NEXT(Ensemble, mean, deviation);
  NEXT(Ensemble, deviation, quantiles);
  NEXT(Ensemble, quantiles, exceedance);
  NEXT(Ensemble, exceedance, breach);
  RETURNS(
      (summariseEnsemble(exactly<const Matrix &>(), exactly<Index>(), exactly<const EnsembleOptions &>())),
      Ensemble);
}
}  // namespace curvekrige::release2

#include "curvekrige/space/space.h"

namespace curvekrige::release2 {
void useSpaceSpace() {
  HAS_TYPE(Space::originX, double);
  HAS_TYPE(Space::originY, double);
  HAS_TYPE(Space::semiMajor, double);
  HAS_TYPE(Space::flattening, double);
  HAS_TYPE(Space::degreesPerUnit, double);
  RETURNS((Space::planar(exactly<const ConstMatrixRef &>())), Space);
  RETURNS((Space::geographic(exactly<const ConstMatrixRef &>())), Space);
  RETURNS((Space::geographic(exactly<const ConstMatrixRef &>(), exactly<double>(), exactly<double>(),
                             exactly<double>())),
          Space);
  RETURNS((given<const Space &>().isGeographic()), bool);
  RETURNS((given<const Space &>().embed(exactly<const ConstMatrixRef &>())), Points);
  call(Space{given<double>(), given<double>(), given<double>(), given<double>(), given<double>()});
  FIRST(Space, originX);
  NEXT(Space, originX, originY);
  NEXT(Space, originY, semiMajor);
  NEXT(Space, semiMajor, flattening);
  NEXT(Space, flattening, degreesPerUnit);
  RETURNS((diameter(exactly<const Points &>())), double);
  RETURNS((samePlaceDistance(exactly<const Points &>())), double);
  RETURNS((partition(exactly<const Points &>(), exactly<Index>())), std::vector<Indices>);
}
}  // namespace curvekrige::release2

#include "curvekrige/variogram/materntable.h"

namespace curvekrige::release2 {
void useVariogramMaterntable() {
  RETURNS((MaternTable(exactly<double>())), MaternTable);
  RETURNS((given<const MaternTable &>().atLogarithm(exactly<double>())), double);
}
}  // namespace curvekrige::release2

#include "curvekrige/core/feedback.h"

namespace curvekrige::release2 {
void useCoreFeedback() {
  RETURNS((given<Feedback &>().info(exactly<const std::string &>())), void);
  RETURNS((given<Feedback &>().warn(exactly<const std::string &>())), void);
  RETURNS((given<Feedback &>().progress(exactly<double>())), void);
  RETURNS((given<const Feedback &>().isCancelled()), bool);
  RETURNS((given<const Feedback &>().throwIfCancelled()), void);
  static_assert(std::derived_from<Phase, Feedback>);
  RETURNS((Phase(exactly<Feedback &>(), exactly<double>(), exactly<double>())), Phase);
  RETURNS((given<Phase &>().info(exactly<const std::string &>())), void);
  RETURNS((given<Phase &>().warn(exactly<const std::string &>())), void);
  RETURNS((given<Phase &>().progress(exactly<double>())), void);
  RETURNS((given<const Phase &>().isCancelled()), bool);
  static_assert(std::derived_from<Quiet, Feedback>);
  RETURNS((Quiet(exactly<const Feedback &>())), Quiet);
  RETURNS((given<const Quiet &>().isCancelled()), bool);
}
}  // namespace curvekrige::release2

#include "curvekrige/solver/singular.h"

namespace curvekrige::release2 {
void useSolverSingular() {
  static_assert(std::derived_from<SingularError, InputError>);
  RETURNS((SingularError()), SingularError);  // NOLINT(bugprone-throw-keyword-missing)
}
}  // namespace curvekrige::release2

#include "curvekrige/curves/fpca.h"

namespace curvekrige::release2 {
void useCurvesFpca() {
  HAS_TYPE(ComponentOptions::count, std::optional<Index>);
  HAS_TYPE(ComponentOptions::share, double);
  HAS_TYPE(ComponentOptions::most, Index);
  call(ComponentOptions{given<std::optional<Index>>(), given<double>(), given<Index>()});
  FIRST(ComponentOptions, count);
  NEXT(ComponentOptions, count, share);
  NEXT(ComponentOptions, share, most);
  HAS_TYPE(Components::mean, Curves);
  HAS_TYPE(Components::harmonics, Curves);
  HAS_TYPE(Components::scores, Matrix);
  HAS_TYPE(Components::eigenvalues, Vector);
  HAS_TYPE(Components::totalVariance, double);
  RETURNS((given<const Components &>().size()), Index);
  RETURNS((given<const Components &>().shares()), Vector);
  RETURNS((given<const Components &>().remainder(exactly<const Curves &>())), Matrix);
  call(Components{given<Curves>(), given<Curves>(), given<Matrix>(), given<Vector>(), given<double>()});
  FIRST(Components, mean);
  NEXT(Components, mean, harmonics);
  NEXT(Components, harmonics, scores);
  NEXT(Components, scores, eigenvalues);
  NEXT(Components, eigenvalues, totalVariance);
  RETURNS((principalComponents(exactly<const Curves &>())), Components);
  RETURNS((principalComponents(exactly<const Curves &>(), exactly<const ComponentOptions &>())), Components);
}
}  // namespace curvekrige::release2

#include "curvekrige/kriging/observationerrors.h"

namespace curvekrige::release2 {
void useKrigingObservationerrors() {
  HAS_TYPE(Cell::station, Index);
  HAS_TYPE(Cell::time, Index);
  call(Cell{given<Index>(), given<Index>()});
  FIRST(Cell, station);
  NEXT(Cell, station, time);
  HAS_TYPE(ObservationErrors::stations, Vector);
  HAS_TYPE(ObservationErrors::faultyValues, std::vector<Cell>);
  HAS_TYPE(ObservationErrors::own, std::shared_ptr<const Matrix>);
  HAS_TYPE(ObservationErrors::shared, std::shared_ptr<const Matrix>);
  HAS_TYPE(ObservationErrors::unsupported, Indices);
  HAS_TYPE(ObservationErrors::alongCurve, TimeVariogram);
  RETURNS((given<const ObservationErrors &>().isFaulty(exactly<Index>())), bool);
  RETURNS((given<const ObservationErrors &>().soundStations(exactly<Index>())), Indices);
  RETURNS((given<const ObservationErrors &>().scorable(exactly<Matrix>())), Matrix);
  RETURNS((given<const ObservationErrors &>().varianceInHoles(exactly<const Vector &>(),
                                                              exactly<const Vector &>())),
          Vector);
  call(ObservationErrors{given<Vector>(), given<std::vector<Cell>>(), given<std::shared_ptr<const Matrix>>(),
                         given<std::shared_ptr<const Matrix>>(), given<Indices>(), given<TimeVariogram>()});
  FIRST(ObservationErrors, stations);
  NEXT(ObservationErrors, stations, faultyValues);
  NEXT(ObservationErrors, faultyValues, own);
  NEXT(ObservationErrors, own, shared);
  NEXT(ObservationErrors, shared, unsupported);
  NEXT(ObservationErrors, unsupported, alongCurve);
}
}  // namespace curvekrige::release2

#include "curvekrige/kernels/waves.h"

namespace curvekrige::release2 {
void useKernelsWaves() {
  RETURNS(
      (evaluateWaves(exactly<const PointsRef &>(), exactly<const PointsRef &>(), exactly<MatrixRef &&>())),
      void);
  RETURNS((evaluateWaves(exactly<const PointsRef &>(), exactly<const ConstMatrixRef &>(),
                         exactly<const PointsRef &>(), exactly<const ConstMatrixRef &>(),
                         exactly<MatrixRef &&>())),
          void);
}
}  // namespace curvekrige::release2

#include "curvekrige/variogram/variogram.h"

namespace curvekrige::release2 {
void useVariogramVariogram() {
  static_assert(
      countFromZero({Family::Exponential, Family::Spherical, Family::Gaussian, Family::Matern, Family::Wave,
                     Family::Stable, Family::Cubic, Family::Gneiting, Family::Power}));
  HAS_TYPE(kFamilyCount, const int);
  HAS_TYPE(VaryingSlope::covariate, Index);
  HAS_TYPE(VaryingSlope::centre, double);
  HAS_TYPE(VaryingSlope::unit, double);
  call(VaryingSlope{given<Index>(), given<double>(), given<double>()});
  FIRST(VaryingSlope, covariate);
  NEXT(VaryingSlope, covariate, centre);
  NEXT(VaryingSlope, centre, unit);
  HAS_TYPE(Structure::family, Family);
  HAS_TYPE(Structure::sill, double);
  HAS_TYPE(Structure::scale, double);
  HAS_TYPE(Structure::kappa, double);
  HAS_TYPE(Structure::angle, double);
  HAS_TYPE(Structure::ratio, double);
  HAS_TYPE(Structure::covariateScales, std::vector<double>);
  HAS_TYPE(Structure::slope, VaryingSlope);
  RETURNS((given<const Structure &>().takesCovariates()), bool);
  RETURNS((given<const Structure &>().reads(exactly<Index>())), bool);
  RETURNS((given<const Structure &>().hasKappa()), bool);
  RETURNS((given<const Structure &>().isSmooth()), bool);
  call(Structure{given<Family>(), given<double>(), given<double>(), given<double>(), given<double>(),
                 given<double>(), given<std::vector<double>>(), given<VaryingSlope>()});
  FIRST(Structure, family);
  NEXT(Structure, family, sill);
  NEXT(Structure, sill, scale);
  NEXT(Structure, scale, kappa);
  NEXT(Structure, kappa, angle);
  NEXT(Structure, angle, ratio);
  NEXT(Structure, ratio, covariateScales);
  NEXT(Structure, covariateScales, slope);
  HAS_TYPE(Variogram::nugget, double);
  HAS_TYPE(Variogram::structures, std::vector<Structure>);
  RETURNS((given<const Variogram &>().sill()), double);
  RETURNS((given<const Variogram &>().isBounded()), bool);
  RETURNS((given<const Variogram &>().reads(exactly<Index>())), bool);
  RETURNS((given<const Variogram &>().covariates()), Index);
  RETURNS((given<const Variogram &>().scaled(exactly<double>())), Variogram);
  RETURNS((given<const Variogram &>().operator+(exactly<const Variogram &>())), Variogram);
  RETURNS((given<const Variogram &>().semivariance(exactly<const Vector &>())), Vector);
  RETURNS((given<const Variogram &>().semivariance(exactly<const Vector &>(), exactly<double>())), Vector);
  RETURNS((given<const Variogram &>().semivariance(exactly<const Points &>())), Vector);
  call(Variogram{given<double>(), given<std::vector<Structure>>()});
  FIRST(Variogram, nugget);
  NEXT(Variogram, nugget, structures);
  RETURNS((Covariance(exactly<const Variogram &>(), exactly<double>())), Covariance);
  RETURNS((given<const Covariance &>().variance()), double);
  RETURNS((given<const Covariance &>().variances(exactly<const ConstMatrixRef &>())), Vector);
  RETURNS((given<const Covariance &>().between(exactly<const PointsRef &>(), exactly<const PointsRef &>(),
                                               exactly<MatrixRef>())),
          void);
  RETURNS((given<const Covariance &>().between(exactly<const PointsRef &>(), exactly<const PointsRef &>())),
          Matrix);
  RETURNS((given<const Covariance &>().among(exactly<const PointsRef &>(), exactly<MatrixRef>())), void);
  RETURNS((given<const Covariance &>().between(
              exactly<const PointsRef &>(), exactly<const ConstMatrixRef &>(), exactly<const PointsRef &>(),
              exactly<const ConstMatrixRef &>(), exactly<MatrixRef>())),
          void);
  RETURNS(
      (given<const Covariance &>().between(exactly<const PointsRef &>(), exactly<const ConstMatrixRef &>(),
                                           exactly<const PointsRef &>(), exactly<const ConstMatrixRef &>())),
      Matrix);
  RETURNS((given<const Covariance &>().among(exactly<const PointsRef &>(), exactly<const ConstMatrixRef &>(),
                                             exactly<MatrixRef>())),
          void);
  HAS_TYPE(Coregionalisation::entries, std::vector<Variogram>);
  RETURNS((given<const Coregionalisation &>().variables()), Index);
  RETURNS((given<const Coregionalisation &>().position(exactly<Index>(), exactly<Index>())), Index);
  RETURNS((given<const Coregionalisation &>().at(exactly<Index>(), exactly<Index>())), const Variogram &);
  call(Coregionalisation{given<std::vector<Variogram>>()});
  FIRST(Coregionalisation, entries);
}
}  // namespace curvekrige::release2

#include "curvekrige/core/linalg.h"

namespace curvekrige::release2 {
void useCoreLinalg() {
  HAS_TYPE(Eigenpairs::values, Vector);
  HAS_TYPE(Eigenpairs::vectors, Matrix);
  call(Eigenpairs{given<Vector>(), given<Matrix>()});
  FIRST(Eigenpairs, values);
  NEXT(Eigenpairs, values, vectors);
  RETURNS((symmetricEigenpairs(exactly<const Matrix &>())), Eigenpairs);
  RETURNS((principalAxes(exactly<const Matrix &>(), exactly<Index>())), Eigenpairs);
  RETURNS((symmetricInverse(exactly<const Matrix &>())), Matrix);
  RETURNS((orthonormalise(exactly<MatrixRef>(), exactly<MatrixRef>())), double);
  RETURNS((orthonormalise(exactly<MatrixRef>(), exactly<MatrixRef>(), exactly<double>())), double);
  RETURNS((selectRows(exactly<const ConstMatrixRef &>(), exactly<const Indices &>())), Matrix);
  RETURNS((selectColumns(exactly<const ConstMatrixRef &>(), exactly<const Indices &>())), Matrix);
  RETURNS((transposed(exactly<const Matrix &>())), Matrix);
  RETURNS((sideBySide(exactly<const ConstMatrixRef &>(), exactly<const ConstMatrixRef &>())), Matrix);
  RETURNS((stacked(exactly<const ConstMatrixRef &>(), exactly<const ConstMatrixRef &>())), Matrix);
  RETURNS((centred(exactly<const ConstMatrixRef &>())), Matrix);
}
}  // namespace curvekrige::release2

#include "curvekrige/classification/classifier.h"

namespace curvekrige::release2 {
void useClassificationClassifier() {
  static_assert(countFromZero({Metric::Euclidean, Metric::Manhattan, Metric::Cosine, Metric::Mahalanobis}));
  HAS_TYPE(Recordings::sites, Index);
  HAS_TYPE(Recordings::places, Points);
  HAS_TYPE(Recordings::coordinates, Matrix);
  HAS_TYPE(Recordings::labels, Indices);
  RETURNS((given<const Recordings &>().validate()), void);
  RETURNS((given<const Recordings &>().select(exactly<const Indices &>())), Recordings);
  call(Recordings{given<Index>(), given<Points>(), given<Matrix>(), given<Indices>()});
  FIRST(Recordings, sites);
  NEXT(Recordings, sites, places);
  NEXT(Recordings, places, coordinates);
  NEXT(Recordings, coordinates, labels);
  HAS_TYPE(ClassifierOptions::metric, Metric);
  HAS_TYPE(ClassifierOptions::neighbours, std::optional<Index>);
  HAS_TYPE(ClassifierOptions::components, std::optional<Index>);
  call(ClassifierOptions{given<Metric>(), given<std::optional<Index>>(), given<std::optional<Index>>()});
  FIRST(ClassifierOptions, metric);
  NEXT(ClassifierOptions, metric, neighbours);
  NEXT(ClassifierOptions, neighbours, components);
  HAS_TYPE(Vote::label, Index);
  HAS_TYPE(Vote::share, double);
  call(Vote{given<Index>(), given<double>()});
  FIRST(Vote, label);
  NEXT(Vote, label, share);
  RETURNS((Classifier(exactly<const Recordings &>(), exactly<const ClassifierOptions &>(),
                      exactly<Feedback &>())),
          Classifier);
  RETURNS((given<const Classifier &>().classify(exactly<const Recordings &>(), exactly<Feedback &>())),
          std::vector<Vote>);
  RETURNS((given<const Classifier &>().features(exactly<const Recordings &>())), Matrix);
  RETURNS((given<const Classifier &>().neighbours()), Index);
  RETURNS((given<const Classifier &>().components()), Index);
  RETURNS((given<const Classifier &>().accuracies()), const Vector &);
}
}  // namespace curvekrige::release2

#include "curvekrige/cluster/adjacency.h"

namespace curvekrige::release2 {
void useClusterAdjacency() {
  static_assert(std::same_as<Adjacency, std::vector<Indices>>);
  RETURNS((nearestStations(exactly<const Points &>(), exactly<Index>(), exactly<const Feedback &>())),
          Adjacency);
  RETURNS((bothWays(exactly<const Adjacency &>(), exactly<Index>())), Adjacency);
  RETURNS((patchesOf(exactly<const Adjacency &>(), exactly<const Indices &>())), Indices);
}
}  // namespace curvekrige::release2

#include "curvekrige/core/parallel.h"

namespace curvekrige::release2 {
void useCoreParallel() {
  RETURNS((ThreadLimit(exactly<int>())), ThreadLimit);
  RETURNS((threadCount()), int);
  RETURNS(
      (parallelFor(exactly<Index>(), exactly<Feedback &>(), exactly<const std::function<void(Index)> &>())),
      void);
  RETURNS((parallelChunks(exactly<Index>(), exactly<Index>(), exactly<Feedback &>(),
                          exactly<const std::function<void(Index, Index)> &>())),
          void);
}
}  // namespace curvekrige::release2

#include "curvekrige/curves/gaps.h"

namespace curvekrige::release2 {
void useCurvesGaps() {
  RETURNS((fillGaps(exactly<const Points &>(), exactly<const Vector &>(), exactly<const Matrix &>(),
                    exactly<Feedback &>())),
          Matrix);
  HAS_TYPE(FilledRecord::values, Matrix);
  HAS_TYPE(FilledRecord::sd, Matrix);
  call(FilledRecord{given<Matrix>(), given<Matrix>()});
  FIRST(FilledRecord, values);
  NEXT(FilledRecord, values, sd);
  RETURNS((fillGapsWithErrors(exactly<const Points &>(), exactly<const Vector &>(), exactly<const Matrix &>(),
                              exactly<const std::vector<std::string> &>(), exactly<Feedback &>())),
          FilledRecord);
  RETURNS((bridgeGaps(exactly<const Matrix &>(), exactly<const Vector &>(), exactly<const Vector &>())),
          Matrix);
}
}  // namespace curvekrige::release2

#include "curvekrige/curves/smoothing.h"

namespace curvekrige::release2 {
void useCurvesSmoothing() {
  static_assert(countFromZero({BasisChoice::Auto, BasisChoice::None, BasisChoice::BSpline,
                               BasisChoice::PSpline, BasisChoice::Fourier, BasisChoice::Legendre}));
  HAS_TYPE(SmoothingOptions::basis, BasisChoice);
  HAS_TYPE(SmoothingOptions::size, std::optional<Index>);
  HAS_TYPE(SmoothingOptions::order, int);
  HAS_TYPE(SmoothingOptions::lambda, std::optional<double>);
  HAS_TYPE(SmoothingOptions::period, std::optional<double>);
  RETURNS((given<const SmoothingOptions &>().isSpecified()), bool);
  RETURNS((given<const SmoothingOptions &>().isPeriodic()), bool);
  call(SmoothingOptions{given<BasisChoice>(), given<std::optional<Index>>(), given<int>(),
                        given<std::optional<double>>(), given<std::optional<double>>()});
  FIRST(SmoothingOptions, basis);
  NEXT(SmoothingOptions, basis, size);
  NEXT(SmoothingOptions, size, order);
  NEXT(SmoothingOptions, order, lambda);
  NEXT(SmoothingOptions, lambda, period);
  HAS_TYPE(Smoother::choice, BasisChoice);
  HAS_TYPE(Smoother::basis, std::shared_ptr<const Basis>);
  HAS_TYPE(Smoother::projector, Matrix);
  HAS_TYPE(Smoother::lambda, double);
  HAS_TYPE(Smoother::degrees, double);
  HAS_TYPE(Smoother::gcv, double);
  RETURNS((Smoother::none(exactly<const Vector &>())), Smoother);
  RETURNS((given<const Smoother &>().apply(exactly<const ConstMatrixRef &>())), Curves);
  RETURNS((given<const Smoother &>().describe()), std::string);
  call(Smoother{given<BasisChoice>(), given<std::shared_ptr<const Basis>>(), given<Matrix>(), given<double>(),
                given<double>(), given<double>()});
  FIRST(Smoother, choice);
  NEXT(Smoother, choice, basis);
  NEXT(Smoother, basis, projector);
  NEXT(Smoother, projector, lambda);
  NEXT(Smoother, lambda, degrees);
  NEXT(Smoother, degrees, gcv);
  RETURNS((chooseSmoother(exactly<const Vector &>(), exactly<const Matrix &>(), exactly<const Matrix &>(),
                          exactly<const SmoothingOptions &>(), exactly<Feedback &>())),
          Smoother);
}
}  // namespace curvekrige::release2

#include "curvekrige/curves/transform.h"

namespace curvekrige::release2 {
void useCurvesTransform() {
  static_assert(countFromZero({Transform::Kind::None, Transform::Kind::Log, Transform::Kind::Sqrt}));
  HAS_TYPE(Transform::kind, Transform::Kind);
  HAS_TYPE(Transform::shift, double);
  HAS_TYPE(Transform::minimum, double);
  HAS_TYPE(Transform::maximum, double);
  RETURNS((given<const Transform &>().fittedTo(exactly<const Matrix &>(), exactly<Feedback &>())), Transform);
  RETURNS((given<const Transform &>().forward(exactly<const Matrix &>())), Matrix);
  RETURNS((given<const Transform &>().backward(exactly<MatrixRef>())), Index);
  RETURNS((given<const Transform &>().deviation(exactly<const Matrix &>(), exactly<const Matrix &>())),
          Matrix);
  call(Transform{given<Transform::Kind>(), given<double>(), given<double>(), given<double>()});
  FIRST(Transform, kind);
  NEXT(Transform, kind, shift);
  NEXT(Transform, shift, minimum);
  NEXT(Transform, minimum, maximum);
}
}  // namespace curvekrige::release2

#include "curvekrige/drift/gam.h"

namespace curvekrige::release2 {
void useDriftGam() {
  HAS_TYPE(GamOptions::gcv, bool);
  HAS_TYPE(GamOptions::lambdas, Vector);
  call(GamOptions{given<bool>(), given<Vector>()});
  FIRST(GamOptions, gcv);
  NEXT(GamOptions, gcv, lambdas);
  HAS_TYPE(Gam::terms, std::vector<Term>);
  HAS_TYPE(Gam::coefficients, Matrix);
  HAS_TYPE(Gam::inverse, Matrix);
  HAS_TYPE(Gam::noise, Vector);
  HAS_TYPE(Gam::lambdas, Vector);
  HAS_TYPE(Gam::degrees, double);
  RETURNS((given<const Gam &>().isEmpty()), bool);
  RETURNS((given<const Gam &>().design(exactly<const ConstMatrixRef &>())), Matrix);
  RETURNS((given<const Gam &>().penalty()), Matrix);
  call(Gam{given<std::vector<Term>>(), given<Matrix>(), given<Matrix>(), given<Vector>(), given<Vector>(),
           given<double>()});
  FIRST(Gam, terms);
  NEXT(Gam, terms, coefficients);
  NEXT(Gam, coefficients, inverse);
  NEXT(Gam, inverse, noise);
  NEXT(Gam, noise, lambdas);
  NEXT(Gam, lambdas, degrees);
  RETURNS((fitGam(exactly<std::vector<Term>>(), exactly<const Matrix &>(), exactly<const Matrix &>(),
                  exactly<const GamOptions &>())),
          Gam);
  RETURNS((fitGam(exactly<std::vector<Term>>(), exactly<const Matrix &>(), exactly<const Matrix &>(),
                  exactly<const GamOptions &>(), exactly<const Feedback &>())),
          Gam);
}
}  // namespace curvekrige::release2

#include "curvekrige/kernels/cholesky.h"

namespace curvekrige::release2 {
void useKernelsCholesky() {
  RETURNS((paddedRows(exactly<Index>())), Index);
  RETURNS((factorise(exactly<MatrixRef>())), bool);
  RETURNS((backSubstitute(exactly<const ConstMatrixRef &>(), exactly<const double *>(), exactly<double *>())),
          void);
  RETURNS((inverseRoot(exactly<const ConstMatrixRef &>())), Matrix);
  RETURNS((inverseRoot(exactly<const ConstMatrixRef &>(), exactly<const Feedback &>())), Matrix);
}
}  // namespace curvekrige::release2

#include "curvekrige/screening/screening.h"

namespace curvekrige::release2 {
void useScreeningScreening() {
  HAS_TYPE(kFewestStationsToScreen, const Index);
  HAS_TYPE(ScreeningData::stations, Points);
  HAS_TYPE(ScreeningData::times, Vector);
  HAS_TYPE(ScreeningData::values, Matrix);
  HAS_TYPE(ScreeningData::drift, Matrix);
  call(ScreeningData{given<Points>(), given<Vector>(), given<Matrix>(), given<Matrix>()});
  FIRST(ScreeningData, stations);
  NEXT(ScreeningData, stations, times);
  NEXT(ScreeningData, times, values);
  NEXT(ScreeningData, values, drift);
  HAS_TYPE(ScreeningOptions::fence, double);
  HAS_TYPE(ScreeningOptions::threshold, double);
  call(ScreeningOptions{given<double>(), given<double>()});
  FIRST(ScreeningOptions, fence);
  NEXT(ScreeningOptions, fence, threshold);
  static_assert(countFromZero({Fault::Kind::None, Fault::Kind::Stuck, Fault::Kind::Unit, Fault::Kind::Scale,
                               Fault::Kind::Offset, Fault::Kind::Spike, Fault::Kind::Shape}));
  HAS_TYPE(Fault::kind, Fault::Kind);
  HAS_TYPE(Fault::amount, double);
  HAS_TYPE(Fault::factor, double);
  HAS_TYPE(Fault::first, Index);
  HAS_TYPE(Fault::last, Index);
  call(Fault{given<Fault::Kind>(), given<double>(), given<double>(), given<Index>(), given<Index>()});
  FIRST(Fault, kind);
  NEXT(Fault, kind, amount);
  NEXT(Fault, amount, factor);
  NEXT(Fault, factor, first);
  NEXT(Fault, first, last);
  HAS_TYPE(Verdict::level, double);
  HAS_TYPE(Verdict::shape, double);
  HAS_TYPE(Verdict::neighbours, double);
  HAS_TYPE(Verdict::stuck, double);
  HAS_TYPE(Verdict::z, double);
  HAS_TYPE(Verdict::fault, Fault);
  RETURNS((given<const Verdict &>().score()), double);
  RETURNS((given<const Verdict &>().isFlagged()), bool);
  call(Verdict{given<double>(), given<double>(), given<double>(), given<double>(), given<double>(),
               given<Fault>()});
  FIRST(Verdict, level);
  NEXT(Verdict, level, shape);
  NEXT(Verdict, shape, neighbours);
  NEXT(Verdict, neighbours, stuck);
  NEXT(Verdict, stuck, z);
  NEXT(Verdict, z, fault);
  HAS_TYPE(Screening::levels, Boxplot);
  HAS_TYPE(Screening::shapes, Boxplot);
  HAS_TYPE(Screening::predicted, Matrix);
  HAS_TYPE(Screening::verdicts, std::vector<Verdict>);
  call(Screening{given<Boxplot>(), given<Boxplot>(), given<Matrix>(), given<std::vector<Verdict>>()});
  FIRST(Screening, levels);
  NEXT(Screening, levels, shapes);
  NEXT(Screening, shapes, predicted);
  NEXT(Screening, predicted, verdicts);
  RETURNS(
      (screenCurves(exactly<ScreeningData>(), exactly<const ScreeningOptions &>(), exactly<Feedback &>())),
      Screening);
}
}  // namespace curvekrige::release2

#include "curvekrige/space/neighbours.h"

namespace curvekrige::release2 {
void useSpaceNeighbours() {
  HAS_TYPE(Neighbour::squaredDistance, double);
  HAS_TYPE(Neighbour::index, Index);
  RETURNS((given<const Neighbour &>().operator<(exactly<const Neighbour &>())), bool);
  call(Neighbour{given<double>(), given<Index>()});
  FIRST(Neighbour, squaredDistance);
  NEXT(Neighbour, squaredDistance, index);
  HAS_TYPE(NeighbourIndex::Query::count, Index);
  HAS_TYPE(NeighbourIndex::Query::radius, double);
  HAS_TYPE(NeighbourIndex::Query::labels, const Indices *);
  HAS_TYPE(NeighbourIndex::Query::skip, Index);
  call(NeighbourIndex::Query{given<Index>(), given<double>(), given<const Indices *>(), given<Index>()});
  FIRST(NeighbourIndex::Query, count);
  NEXT(NeighbourIndex::Query, count, radius);
  NEXT(NeighbourIndex::Query, radius, labels);
  NEXT(NeighbourIndex::Query, labels, skip);
  RETURNS((NeighbourIndex(exactly<const Points &>())), NeighbourIndex);
  RETURNS((given<const NeighbourIndex &>().find(exactly<const Eigen::RowVector3d &>(),
                                                exactly<const NeighbourIndex::Query &>(),
                                                exactly<std::vector<Neighbour> &>())),
          void);
  RETURNS((nearestOthers(exactly<const Points &>(), exactly<Index>(), exactly<const Feedback &>())),
          std::vector<Indices>);
  RETURNS((typicalSpacing(exactly<const Points &>())), double);
}
}  // namespace curvekrige::release2

#include "curvekrige/variogram/empirical.h"

namespace curvekrige::release2 {
void useVariogramEmpirical() {
  HAS_TYPE(EmpiricalOptions::bins, std::optional<Index>);
  HAS_TYPE(EmpiricalOptions::maxDistance, std::optional<double>);
  HAS_TYPE(EmpiricalOptions::robust, bool);
  HAS_TYPE(EmpiricalOptions::directions, Index);
  call(EmpiricalOptions{given<std::optional<Index>>(), given<std::optional<double>>(), given<bool>(),
                        given<Index>()});
  FIRST(EmpiricalOptions, bins);
  NEXT(EmpiricalOptions, bins, maxDistance);
  NEXT(EmpiricalOptions, maxDistance, robust);
  NEXT(EmpiricalOptions, robust, directions);
  HAS_TYPE(Lag::bin, Index);
  HAS_TYPE(Lag::pairs, Index);
  HAS_TYPE(Lag::distance, double);
  HAS_TYPE(Lag::gamma, double);
  HAS_TYPE(Lag::direction, double);
  HAS_TYPE(Lag::first, Index);
  HAS_TYPE(Lag::second, Index);
  call(Lag{given<Index>(), given<Index>(), given<double>(), given<double>(), given<double>(), given<Index>(),
           given<Index>()});
  FIRST(Lag, bin);
  NEXT(Lag, bin, pairs);
  NEXT(Lag, pairs, distance);
  NEXT(Lag, distance, gamma);
  NEXT(Lag, gamma, direction);
  NEXT(Lag, direction, first);
  NEXT(Lag, first, second);
  HAS_TYPE(EmpiricalVariogram::lags, std::vector<Lag>);
  HAS_TYPE(EmpiricalVariogram::maxDistance, double);
  HAS_TYPE(EmpiricalVariogram::stationsUsed, Index);
  call(EmpiricalVariogram{given<std::vector<Lag>>(), given<double>(), given<Index>()});
  FIRST(EmpiricalVariogram, lags);
  NEXT(EmpiricalVariogram, lags, maxDistance);
  NEXT(EmpiricalVariogram, maxDistance, stationsUsed);
  RETURNS((empiricalVariogram(exactly<const Points &>(), exactly<const Matrix &>(),
                              exactly<const EmpiricalOptions &>(), exactly<Feedback &>())),
          EmpiricalVariogram);
  RETURNS((empiricalVariogram(exactly<const Points &>(), exactly<const Matrix &>(),
                              exactly<const EmpiricalOptions &>(), exactly<Feedback &>(),
                              exactly<const Matrix *>())),
          EmpiricalVariogram);
}
}  // namespace curvekrige::release2

#include "curvekrige/design/errorfield.h"

namespace curvekrige::release2 {
void useDesignErrorfield() {
  HAS_TYPE(FieldModel::components, std::vector<Variogram>);
  HAS_TYPE(FieldModel::estimateMean, bool);
  HAS_TYPE(FieldModel::diameter, double);
  call(FieldModel{given<std::vector<Variogram>>(), given<bool>(), given<double>()});
  FIRST(FieldModel, components);
  NEXT(FieldModel, components, estimateMean);
  NEXT(FieldModel, estimateMean, diameter);
  HAS_TYPE(ErrorField::Factors::explained, Matrix);
  HAS_TYPE(ErrorField::Factors::unbiasing, Matrix);
  HAS_TYPE(ErrorField::Factors::own, Vector);
  call(ErrorField::Factors{given<Matrix>(), given<Matrix>(), given<Vector>()});
  FIRST(ErrorField::Factors, explained);
  NEXT(ErrorField::Factors, explained, unbiasing);
  NEXT(ErrorField::Factors, unbiasing, own);
  RETURNS((ErrorField(exactly<const FieldModel &>(), exactly<Index>(), exactly<Places>(),
                      exactly<const Feedback &>())),
          ErrorField);
  RETURNS((given<const ErrorField &>().covariance()), const Covariance &);
  RETURNS((given<const ErrorField &>().noise()), double);
  RETURNS((given<const ErrorField &>().noises(exactly<const Places &>())), Vector);
  RETURNS((given<const ErrorField &>().factors(exactly<const Places &>())), ErrorField::Factors);
  RETURNS((given<const ErrorField &>().variance(exactly<const ErrorField::Factors &>())), Vector);
  RETURNS((given<const ErrorField &>().weights(exactly<const ErrorField::Factors &>(), exactly<Index>())),
          Matrix);
  RETURNS((given<const ErrorField &>().precision(exactly<Index>())), Matrix);
  RETURNS((NetworkVariance(exactly<const FieldModel &>(), exactly<const Places &>())), NetworkVariance);
  RETURNS((NetworkVariance(exactly<const FieldModel &>(), exactly<const Places &>(),
                           exactly<const Feedback &>())),
          NetworkVariance);
  RETURNS((given<const NetworkVariance &>().at(exactly<const Places &>())), Vector);
  RETURNS((varianceCeiling(exactly<const FieldModel &>())), double);
}
}  // namespace curvekrige::release2

#include "curvekrige/simulation/density.h"

namespace curvekrige::release2 {
void useSimulationDensity() {
  HAS_TYPE(Shell::wavenumber, double);
  HAS_TYPE(Shell::width, double);
  HAS_TYPE(Shell::variance, double);
  call(Shell{given<double>(), given<double>(), given<double>()});
  FIRST(Shell, wavenumber);
  NEXT(Shell, wavenumber, width);
  NEXT(Shell, width, variance);
  RETURNS((shellsOf(exactly<const Structure &>(), exactly<double>())), std::vector<Shell>);
}
}  // namespace curvekrige::release2

#include "curvekrige/variogram/likelihood.h"

namespace curvekrige::release2 {
void useVariogramLikelihood() {
  RETURNS((likelihoodGroups(exactly<const Points &>(), exactly<Index>(), exactly<Index>(), exactly<Index>())),
          std::vector<Indices>);
  HAS_TYPE(kMostStationsExact, const Index);
  HAS_TYPE(Likelihood::Whitened::contrasts, Matrix);
  HAS_TYPE(Likelihood::Whitened::logDeterminant, double);
  HAS_TYPE(Likelihood::Whitened::degrees, double);
  call(Likelihood::Whitened{given<Matrix>(), given<double>(), given<double>()});
  FIRST(Likelihood::Whitened, contrasts);
  NEXT(Likelihood::Whitened, contrasts, logDeterminant);
  NEXT(Likelihood::Whitened, logDeterminant, degrees);
  RETURNS((Likelihood(exactly<const Points &>(), exactly<const Matrix &>())), Likelihood);
  RETURNS((Likelihood(exactly<const Points &>(), exactly<const Matrix &>(), exactly<Index>())), Likelihood);
  RETURNS((Likelihood(exactly<const Points &>(), exactly<const Matrix &>(), exactly<const Matrix &>(),
                      exactly<Index>())),
          Likelihood);
  RETURNS((given<const Likelihood &>().gather(exactly<const ConstMatrixRef &>())), Matrix);
  RETURNS((given<const Likelihood &>().whiten(exactly<const Variogram &>(), exactly<const Matrix &>(),
                                              exactly<const Feedback &>())),
          Likelihood::Whitened);
  RETURNS((given<const Likelihood &>().whiten(exactly<const Variogram &>(), exactly<const Vector &>(),
                                              exactly<const Matrix &>(), exactly<const Feedback &>())),
          Likelihood::Whitened);
}
}  // namespace curvekrige::release2

#include "curvekrige/variogram/notation.h"

namespace curvekrige::release2 {
void useVariogramNotation() {
  RETURNS((parseVariograms(exactly<std::string_view>())), std::vector<Variogram>);
  RETURNS((requireDirect(exactly<const Variogram &>())), void);
  RETURNS((toText(exactly<const Variogram &>())), std::string);
  RETURNS((toText(exactly<const Variogram &>(), exactly<int>())), std::string);
  RETURNS((toText(exactly<const std::vector<Variogram> &>())), std::string);
  RETURNS((toText(exactly<const std::vector<Variogram> &>(), exactly<int>())), std::string);
  RETURNS((describe(exactly<const std::vector<Variogram> &>(), exactly<double>())), std::string);
  RETURNS((describe(exactly<const std::vector<Variogram> &>(), exactly<double>(),
                    exactly<const std::vector<std::string> &>())),
          std::string);
  RETURNS((familyName(exactly<Family>())), std::string);
}
}  // namespace curvekrige::release2

#include "curvekrige/variogram/shapes.h"

namespace curvekrige::release2 {
void useVariogramShapes() {
  HAS_TYPE(CovariateUse::column, Index);
  HAS_TYPE(CovariateUse::mean, double);
  HAS_TYPE(CovariateUse::deviation, double);
  HAS_TYPE(CovariateUse::inDistance, bool);
  HAS_TYPE(CovariateUse::curved, bool);
  HAS_TYPE(CovariateUse::sloped, bool);
  HAS_TYPE(CovariateUse::isDoubtful, bool);
  HAS_TYPE(CovariateUse::start, double);
  call(CovariateUse{given<Index>(), given<double>(), given<double>(), given<bool>(), given<bool>(),
                    given<bool>(), given<bool>(), given<double>()});
  FIRST(CovariateUse, column);
  NEXT(CovariateUse, column, mean);
  NEXT(CovariateUse, mean, deviation);
  NEXT(CovariateUse, deviation, inDistance);
  NEXT(CovariateUse, inDistance, curved);
  NEXT(CovariateUse, curved, sloped);
  NEXT(CovariateUse, sloped, isDoubtful);
  NEXT(CovariateUse, isDoubtful, start);
  HAS_TYPE(ShapeOptions::family, Family);
  HAS_TYPE(ShapeOptions::kappa, std::optional<double>);
  HAS_TYPE(ShapeOptions::anisotropy, bool);
  HAS_TYPE(ShapeOptions::nested, bool);
  HAS_TYPE(ShapeOptions::covariates, std::vector<CovariateUse>);
  call(ShapeOptions{given<Family>(), given<std::optional<double>>(), given<bool>(), given<bool>(),
                    given<std::vector<CovariateUse>>()});
  FIRST(ShapeOptions, family);
  NEXT(ShapeOptions, family, kappa);
  NEXT(ShapeOptions, kappa, anisotropy);
  NEXT(ShapeOptions, anisotropy, nested);
  NEXT(ShapeOptions, nested, covariates);
  RETURNS((Shapes(exactly<const ShapeOptions &>(), exactly<double>(), exactly<double>())), Shapes);
  RETURNS((given<const Shapes &>().bounds()), const Search &);
  RETURNS((given<const Shapes &>().starts()), std::vector<Vector>);
  RETURNS((given<const Shapes &>().at(exactly<const Vector &>())), Variogram);
  RETURNS((given<const Shapes &>().penalty(exactly<const Vector &>())), double);
  RETURNS((given<const Shapes &>().distances()), Indices);
}
}  // namespace curvekrige::release2

#include "curvekrige/classification/classification.h"

namespace curvekrige::release2 {
void useClassificationClassification() {
  HAS_TYPE(ClassificationOptions::classifier, ClassifierOptions);
  HAS_TYPE(ClassificationOptions::testShare, double);
  HAS_TYPE(ClassificationOptions::seed, std::uint64_t);
  call(ClassificationOptions{given<ClassifierOptions>(), given<double>(), given<std::uint64_t>()});
  FIRST(ClassificationOptions, classifier);
  NEXT(ClassificationOptions, classifier, testShare);
  NEXT(ClassificationOptions, testShare, seed);
  HAS_TYPE(Classification::training, Indices);
  HAS_TYPE(Classification::test, Indices);
  HAS_TYPE(Classification::unlabelled, Indices);
  HAS_TYPE(Classification::votes, std::vector<Vote>);
  HAS_TYPE(Classification::confusion, Matrix);
  HAS_TYPE(Classification::accuracy, double);
  HAS_TYPE(Classification::lower, double);
  HAS_TYPE(Classification::upper, double);
  HAS_TYPE(Classification::chance, double);
  HAS_TYPE(Classification::neighbours, Index);
  HAS_TYPE(Classification::components, Index);
  HAS_TYPE(Classification::accuracies, Vector);
  call(Classification{given<Indices>(), given<Indices>(), given<Indices>(), given<std::vector<Vote>>(),
                      given<Matrix>(), given<double>(), given<double>(), given<double>(), given<double>(),
                      given<Index>(), given<Index>(), given<Vector>()});
  FIRST(Classification, training);
  NEXT(Classification, training, test);
  NEXT(Classification, test, unlabelled);
  NEXT(Classification, unlabelled, votes);
  NEXT(Classification, votes, confusion);
  NEXT(Classification, confusion, accuracy);
  NEXT(Classification, accuracy, lower);
  NEXT(Classification, lower, upper);
  NEXT(Classification, upper, chance);
  NEXT(Classification, chance, neighbours);
  NEXT(Classification, neighbours, components);
  NEXT(Classification, components, accuracies);
  RETURNS((stratifiedSample(exactly<const Indices &>(), exactly<double>(), exactly<std::uint64_t>())),
          Indices);
  RETURNS((classifyRecordings(exactly<const Recordings &>(), exactly<const ClassificationOptions &>(),
                              exactly<Feedback &>())),
          Classification);
}
}  // namespace curvekrige::release2

#include "curvekrige/screening/disagreement.h"

namespace curvekrige::release2 {
void useScreeningDisagreement() {
  HAS_TYPE(Disagreement::predicted, Matrix);
  HAS_TYPE(Disagreement::deviations, Matrix);
  HAS_TYPE(Disagreement::statistic, Vector);
  HAS_TYPE(Disagreement::z, Vector);
  call(Disagreement{given<Matrix>(), given<Matrix>(), given<Vector>(), given<Vector>()});
  FIRST(Disagreement, predicted);
  NEXT(Disagreement, predicted, deviations);
  NEXT(Disagreement, deviations, statistic);
  NEXT(Disagreement, statistic, z);
  RETURNS((measureDisagreement(exactly<const ScreeningData &>(), exactly<const Indices &>(),
                               exactly<const Adjacency &>(), exactly<const Feedback &>())),
          Disagreement);
}
}  // namespace curvekrige::release2

#include "curvekrige/screening/faults.h"

namespace curvekrige::release2 {
void useScreeningFaults() {
  RETURNS((longestRun(exactly<const Vector &>())), std::pair<Fault, Index>);
  RETURNS((diagnose(exactly<const Vector &>(), exactly<const Vector &>(), exactly<const Vector &>())), Fault);
}
}  // namespace curvekrige::release2

#include "curvekrige/kriging/network.h"

namespace curvekrige::release2 {
void useKrigingNetwork() {
  static_assert(std::same_as<Folds, std::vector<Indices>>);
  HAS_TYPE(Targets::Group::neighbours, Indices);
  HAS_TYPE(Targets::Group::counts, Indices);
  HAS_TYPE(Targets::Group::members, Indices);
  call(Targets::Group{given<Indices>(), given<Indices>(), given<Indices>()});
  FIRST(Targets::Group, neighbours);
  NEXT(Targets::Group, neighbours, counts);
  NEXT(Targets::Group, counts, members);
  HAS_TYPE(Targets::points, Points);
  HAS_TYPE(Targets::drift, Matrix);
  HAS_TYPE(Targets::groups, std::vector<Targets::Group>);
  HAS_TYPE(Targets::heldOut, Indices);
  HAS_TYPE(Targets::folds, const Folds *);
  HAS_TYPE(Targets::isSurface, bool);
  HAS_TYPE(Targets::covariates, Matrix);
  HAS_TYPE(Targets::Blend::group, Index);
  HAS_TYPE(Targets::Blend::member, Index);
  HAS_TYPE(Targets::Blend::share, double);
  call(Targets::Blend{given<Index>(), given<Index>(), given<double>()});
  FIRST(Targets::Blend, group);
  NEXT(Targets::Blend, group, member);
  NEXT(Targets::Blend, member, share);
  HAS_TYPE(Targets::blends, std::vector<Targets::Blend>);
  HAS_TYPE(Targets::blendEnds, Indices);
  HAS_TYPE(Targets::isPatch, bool);
  call(Targets{given<Points>(), given<Matrix>(), given<std::vector<Targets::Group>>(), given<Indices>(),
               given<const Folds *>(), given<bool>(), given<Matrix>(), given<std::vector<Targets::Blend>>(),
               given<Indices>(), given<bool>()});
  FIRST(Targets, points);
  NEXT(Targets, points, drift);
  NEXT(Targets, drift, groups);
  NEXT(Targets, groups, heldOut);
  NEXT(Targets, heldOut, folds);
  NEXT(Targets, folds, isSurface);
  NEXT(Targets, isSurface, covariates);
  NEXT(Targets, covariates, blends);
  NEXT(Targets, blends, blendEnds);
  NEXT(Targets, blendEnds, isPatch);
  HAS_TYPE(Network::Options::sets, std::vector<Points>);
  HAS_TYPE(Network::Options::drift, Matrix);
  HAS_TYPE(Network::Options::estimateMean, bool);
  HAS_TYPE(Network::Options::neighbours, Index);
  HAS_TYPE(Network::Options::radius, double);
  HAS_TYPE(Network::Options::covariates, Matrix);
  HAS_TYPE(Network::Options::blends, bool);
  call(Network::Options{given<std::vector<Points>>(), given<Matrix>(), given<bool>(), given<Index>(),
                        given<double>(), given<Matrix>(), given<bool>()});
  FIRST(Network::Options, sets);
  NEXT(Network::Options, sets, drift);
  NEXT(Network::Options, drift, estimateMean);
  NEXT(Network::Options, estimateMean, neighbours);
  NEXT(Network::Options, neighbours, radius);
  NEXT(Network::Options, radius, covariates);
  NEXT(Network::Options, covariates, blends);
  RETURNS((Network(exactly<Network::Options>())), Network);
  RETURNS((given<const Network &>().options()), const Network::Options &);
  RETURNS((given<const Network &>().stations()), const Points &);
  RETURNS((given<const Network &>().stations(exactly<Index>())), const Points &);
  RETURNS((given<const Network &>().diameter()), double);
  RETURNS((given<const Network &>().isLocal()), bool);
  RETURNS((given<const Network &>().locate(exactly<Points>())), Targets);
  RETURNS((given<const Network &>().locate(exactly<Points>(), exactly<Matrix>(), exactly<Matrix>())),
          Targets);
  RETURNS((given<const Network &>().holdOut(exactly<const Indices &>(), exactly<const Folds &>())), Targets);
}
}  // namespace curvekrige::release2

#include "curvekrige/space/neighbourwalk.h"

namespace curvekrige::release2 {
void useSpaceNeighbourwalk() {
  RETURNS((NeighbourWalk(exactly<const NeighbourIndex &>(), exactly<const Points &>(), exactly<Index>(),
                         exactly<double>())),
          NeighbourWalk);
  RETURNS((given<NeighbourWalk &>().moveTo(exactly<const Eigen::RowVector3d &>())), bool);
  RETURNS((given<const NeighbourWalk &>().neighbours()), const Indices &);
}
}  // namespace curvekrige::release2

#include "curvekrige/design/design.h"

namespace curvekrige::release2 {
void useDesignDesign() {
  static_assert(countFromZero({Criterion::Mean, Criterion::Worst}));
  HAS_TYPE(DesignProblem::components, std::vector<Variogram>);
  HAS_TYPE(DesignProblem::estimateMean, bool);
  HAS_TYPE(DesignProblem::stations, Places);
  HAS_TYPE(DesignProblem::kept, Indices);
  HAS_TYPE(DesignProblem::candidates, Places);
  HAS_TYPE(DesignProblem::targets, Places);
  HAS_TYPE(DesignProblem::weights, Vector);
  HAS_TYPE(DesignProblem::add, Index);
  HAS_TYPE(DesignProblem::remove, Index);
  HAS_TYPE(DesignProblem::spacing, double);
  HAS_TYPE(DesignProblem::criterion, Criterion);
  RETURNS((given<const DesignProblem &>().model()), FieldModel);
  call(DesignProblem{given<std::vector<Variogram>>(), given<bool>(), given<Places>(), given<Indices>(),
                     given<Places>(), given<Places>(), given<Vector>(), given<Index>(), given<Index>(),
                     given<double>(), given<Criterion>()});
  FIRST(DesignProblem, components);
  NEXT(DesignProblem, components, estimateMean);
  NEXT(DesignProblem, estimateMean, stations);
  NEXT(DesignProblem, stations, kept);
  NEXT(DesignProblem, kept, candidates);
  NEXT(DesignProblem, candidates, targets);
  NEXT(DesignProblem, targets, weights);
  NEXT(DesignProblem, weights, add);
  NEXT(DesignProblem, add, remove);
  NEXT(DesignProblem, remove, spacing);
  NEXT(DesignProblem, spacing, criterion);
  HAS_TYPE(DesignStep::isAddition, bool);
  HAS_TYPE(DesignStep::index, Index);
  HAS_TYPE(DesignStep::variance, double);
  call(DesignStep{given<bool>(), given<Index>(), given<double>()});
  FIRST(DesignStep, isAddition);
  NEXT(DesignStep, isAddition, index);
  NEXT(DesignStep, index, variance);
  HAS_TYPE(Design::before, double);
  HAS_TYPE(Design::steps, std::vector<DesignStep>);
  HAS_TYPE(Design::network, Places);
  call(Design{given<double>(), given<std::vector<DesignStep>>(), given<Places>()});
  FIRST(Design, before);
  NEXT(Design, before, steps);
  NEXT(Design, steps, network);
  RETURNS((designNetwork(exactly<const DesignProblem &>(), exactly<Feedback &>())), Design);
}
}  // namespace curvekrige::release2

#include "curvekrige/design/ledger.h"

namespace curvekrige::release2 {
void useDesignLedger() {
  RETURNS((Ledger(exactly<const ErrorField &>(), exactly<Index>(), exactly<Index>(), exactly<Index>(),
                  exactly<const Places &>(), exactly<const Places &>(), exactly<const Vector &>(),
                  exactly<Feedback &>())),
          Ledger);
  RETURNS((given<Ledger &>().open(exactly<Index>(), exactly<Index>(), exactly<Feedback &>())), void);
  RETURNS((given<Ledger &>().close(exactly<Index>(), exactly<Feedback &>())), void);
  RETURNS((given<Ledger &>().reweight(exactly<const Vector &>(), exactly<Feedback &>())), void);
  RETURNS((given<const Ledger &>().variances()), const Vector &);
  RETURNS((given<const Ledger &>().variancesWithout(exactly<Index>())), Vector);
  RETURNS((given<const Ledger &>().loss(exactly<Index>())), double);
  RETURNS((given<const Ledger &>().gains(exactly<Index>())), Vector);
  RETURNS((given<const Ledger &>().gain(exactly<Index>(), exactly<Index>(), exactly<Index>())), double);
}
}  // namespace curvekrige::release2

#include "curvekrige/simulation/spectrum.h"

namespace curvekrige::release2 {
void useSimulationSpectrum() {
  HAS_TYPE(Waves::frequencies, Points);
  HAS_TYPE(Waves::amplitudes, Vector);
  HAS_TYPE(Waves::covariateFrequencies, Matrix);
  HAS_TYPE(Waves::slopes, std::vector<VaryingSlope>);
  call(Waves{given<Points>(), given<Vector>(), given<Matrix>(), given<std::vector<VaryingSlope>>()});
  FIRST(Waves, frequencies);
  NEXT(Waves, frequencies, amplitudes);
  NEXT(Waves, amplitudes, covariateFrequencies);
  NEXT(Waves, covariateFrequencies, slopes);
  RETURNS((Spectrum(exactly<const Variogram &>(), exactly<double>())), Spectrum);
  RETURNS((given<const Spectrum &>().draw(exactly<Index>(), exactly<std::uint64_t>())), Waves);
}
}  // namespace curvekrige::release2

#include "curvekrige/drift/varying.h"

namespace curvekrige::release2 {
void useDriftVarying() {
  HAS_TYPE(Covariates::fixed, Matrix);
  HAS_TYPE(Covariates::varying, std::vector<Matrix>);
  HAS_TYPE(Covariates::errors, std::vector<Matrix>);
  RETURNS((given<const Covariates &>().rows(exactly<const Indices &>())), Covariates);
  call(Covariates{given<Matrix>(), given<std::vector<Matrix>>(), given<std::vector<Matrix>>()});
  FIRST(Covariates, fixed);
  NEXT(Covariates, fixed, varying);
  NEXT(Covariates, varying, errors);
  HAS_TYPE(VaryingDrift::terms, std::vector<Term>);
  HAS_TYPE(VaryingDrift::coefficients, Matrix);
  HAS_TYPE(VaryingDrift::covariances, Matrix);
  HAS_TYPE(VaryingDrift::memory, double);
  HAS_TYPE(VaryingDrift::lambda, double);
  RETURNS((given<const VaryingDrift &>().isEmpty()), bool);
  RETURNS((given<const VaryingDrift &>().features(exactly<const std::vector<Matrix> &>())),
          std::vector<Matrix>);
  call(VaryingDrift{given<std::vector<Term>>(), given<Matrix>(), given<Matrix>(), given<double>(),
                    given<double>()});
  FIRST(VaryingDrift, terms);
  NEXT(VaryingDrift, terms, coefficients);
  NEXT(VaryingDrift, coefficients, covariances);
  NEXT(VaryingDrift, covariances, memory);
  NEXT(VaryingDrift, memory, lambda);
  RETURNS((combineFeatures(exactly<const std::vector<Matrix> &>(), exactly<const Matrix &>())), Matrix);
  RETURNS(
      (SliceMoments(exactly<const Points &>(), exactly<const Matrix &>(),
                    exactly<const std::vector<Matrix> &>(), exactly<const Matrix &>(),
                    exactly<const Indices &>(), exactly<const Variogram &>(), exactly<const Feedback &>())),
      SliceMoments);
  RETURNS((given<const SliceMoments &>().solve(exactly<VaryingDrift &>())), void);
}
}  // namespace curvekrige::release2

#include "curvekrige/variogram/fit.h"

namespace curvekrige::release2 {
void useVariogramFit() {
  HAS_TYPE(kFewestStationsToFit, const Index);
  HAS_TYPE(kMostFitColumns, const Index);
  static_assert(countFromZero({FitMethod::Auto, FitMethod::Reml, FitMethod::Wls, FitMethod::Ols}));
  HAS_TYPE(VariogramOptions::family, std::optional<Family>);
  HAS_TYPE(VariogramOptions::fit, FitMethod);
  HAS_TYPE(VariogramOptions::nugget, std::optional<double>);
  HAS_TYPE(VariogramOptions::kappa, std::optional<double>);
  HAS_TYPE(VariogramOptions::anisotropy, bool);
  HAS_TYPE(VariogramOptions::nested, bool);
  HAS_TYPE(VariogramOptions::empirical, EmpiricalOptions);
  HAS_TYPE(VariogramOptions::covariates, std::vector<CovariateUse>);
  call(VariogramOptions{given<std::optional<Family>>(), given<FitMethod>(), given<std::optional<double>>(),
                        given<std::optional<double>>(), given<bool>(), given<bool>(),
                        given<EmpiricalOptions>(), given<std::vector<CovariateUse>>()});
  FIRST(VariogramOptions, family);
  NEXT(VariogramOptions, family, fit);
  NEXT(VariogramOptions, fit, nugget);
  NEXT(VariogramOptions, nugget, kappa);
  NEXT(VariogramOptions, kappa, anisotropy);
  NEXT(VariogramOptions, anisotropy, nested);
  NEXT(VariogramOptions, nested, empirical);
  NEXT(VariogramOptions, empirical, covariates);
  HAS_TYPE(VariogramData::columns, const Matrix &);
  HAS_TYPE(VariogramData::coordinates, const Matrix &);
  HAS_TYPE(VariogramData::weights, Vector);
  HAS_TYPE(VariogramData::errorShare, double);
  call(VariogramData{given<const Matrix &>(), given<const Matrix &>(), given<Vector>(), given<double>()});
  call(VariogramData{.columns = given<const Matrix &>(),
                     .coordinates = given<const Matrix &>(),
                     .weights = given<Vector>(),
                     .errorShare = given<double>()});
  HAS_TYPE(StationErrors::measurement, Vector);
  HAS_TYPE(StationErrors::filling, Vector);
  call(StationErrors{given<Vector>(), given<Vector>()});
  FIRST(StationErrors, measurement);
  NEXT(StationErrors, measurement, filling);
  HAS_TYPE(VariogramFit::variogram, Variogram);
  HAS_TYPE(VariogramFit::criterion, double);
  call(VariogramFit{given<Variogram>(), given<double>()});
  FIRST(VariogramFit, variogram);
  NEXT(VariogramFit, variogram, criterion);
  RETURNS((VariogramFitter(exactly<const Points &>())), VariogramFitter);
  RETURNS((VariogramFitter(exactly<const Points &>(), exactly<const Matrix &>())), VariogramFitter);
  RETURNS((VariogramFitter(exactly<const Points &>(), exactly<const Matrix &>(),
                           exactly<const StationErrors &>())),
          VariogramFitter);
  RETURNS((VariogramFitter(exactly<const Points &>(), exactly<const Matrix &>(),
                           exactly<const StationErrors &>(), exactly<const Matrix &>())),
          VariogramFitter);
  RETURNS((given<const VariogramFitter &>().fit(exactly<const VariogramData &>(),
                                                exactly<const VariogramOptions &>(), exactly<Feedback &>())),
          VariogramFit);
  RETURNS((given<const VariogramFitter &>().empirical(
              exactly<const Matrix &>(), exactly<const VariogramOptions &>(), exactly<Feedback &>())),
          EmpiricalVariogram);
  RETURNS((residualsOf(exactly<const Matrix &>(), exactly<const Matrix &>())), Matrix);
}
}  // namespace curvekrige::release2

#include "curvekrige/variogram/leastsquares.h"

namespace curvekrige::release2 {
void useVariogramLeastsquares() {
  static_assert(countFromZero({LagWeights::Equal, LagWeights::PairsOverDistance}));
  RETURNS((squaredError(exactly<const EmpiricalVariogram &>(), exactly<const Variogram &>(),
                        exactly<LagWeights>())),
          double);
  RETURNS((fitLeastSquares(exactly<const EmpiricalVariogram &>(), exactly<const ShapeOptions &>(),
                           exactly<std::optional<double>>(), exactly<LagWeights>())),
          Variogram);
  RETURNS(
      (fitLeastSquares(exactly<const EmpiricalVariogram &>(), exactly<const ShapeOptions &>(),
                       exactly<std::optional<double>>(), exactly<LagWeights>(), exactly<const Feedback &>())),
      Variogram);
}
}  // namespace curvekrige::release2

#include "curvekrige/kriging/kriging.h"

namespace curvekrige::release2 {
void useKrigingKriging() {
  HAS_TYPE(Process::model, Coregionalisation);
  HAS_TYPE(Process::sets, Indices);
  HAS_TYPE(Process::errors, Vector);
  RETURNS((Process::of(exactly<const Variogram &>())), Process);
  RETURNS((Process::of(exactly<const Variogram &>(), exactly<Vector>())), Process);
  RETURNS((given<const Process &>().predicted()), Index);
  RETURNS((given<const Process &>().fits(exactly<const Network &>())), bool);
  call(Process{given<Coregionalisation>(), given<Indices>(), given<Vector>()});
  FIRST(Process, model);
  NEXT(Process, model, sets);
  NEXT(Process, sets, errors);
  HAS_TYPE(Kriging::Data::values, Matrix);
  HAS_TYPE(Kriging::Data::dual, Matrix);
  HAS_TYPE(Kriging::Data::columns, Index);
  HAS_TYPE(Kriging::Data::own, Matrix);
  HAS_TYPE(Kriging::Data::shared, Matrix);
  HAS_TYPE(Kriging::Data::meanShared, Vector);
  HAS_TYPE(Kriging::Data::isLong, bool);
  HAS_TYPE(Kriging::Data::singles, Eigen::MatrixXf);
  RETURNS((given<Kriging::Data &>().carry(exactly<const Matrix &>(), exactly<const Matrix &>())), void);
  call(Kriging::Data{given<Matrix>(), given<Matrix>(), given<Index>(), given<Matrix>(), given<Matrix>(),
                     given<Vector>(), given<bool>(), given<Eigen::MatrixXf>()});
  FIRST(Kriging::Data, values);
  NEXT(Kriging::Data, values, dual);
  NEXT(Kriging::Data, dual, columns);
  NEXT(Kriging::Data, columns, own);
  NEXT(Kriging::Data, own, shared);
  NEXT(Kriging::Data, shared, meanShared);
  NEXT(Kriging::Data, meanShared, isLong);
  NEXT(Kriging::Data, isLong, singles);
  HAS_TYPE(Kriging::Result::values, Matrix);
  HAS_TYPE(Kriging::Result::variances, Matrix);
  call(Kriging::Result{given<Matrix>(), given<Matrix>()});
  FIRST(Kriging::Result, values);
  NEXT(Kriging::Result, values, variances);
  RETURNS((Kriging::create(exactly<std::shared_ptr<const Network>>(), exactly<const Process &>())),
          std::unique_ptr<Kriging>);
  RETURNS((Kriging::create(exactly<std::shared_ptr<const Network>>(), exactly<const Process &>(),
                           exactly<const Feedback &>())),
          std::unique_ptr<Kriging>);
  RETURNS((given<const Kriging &>().prepare(exactly<Matrix>())), Kriging::Data);
  RETURNS((given<const Kriging &>().predict(exactly<const Targets &>(), exactly<const Kriging::Data &>(),
                                            exactly<bool>())),
          Kriging::Result);
  RETURNS((given<const Kriging &>().predict(exactly<const Targets &>(), exactly<const Kriging::Data &>(),
                                            exactly<bool>(), exactly<const Feedback &>())),
          Kriging::Result);
  RETURNS((given<const Kriging &>().blockVariances(exactly<const Targets &>(), exactly<const Vector &>(),
                                                   exactly<const Kriging::Data &>())),
          Eigen::RowVectorXd);
}
}  // namespace curvekrige::release2

#include "curvekrige/kriging/localvariance.h"

namespace curvekrige::release2 {
void useKrigingLocalvariance() {
  static_assert(
      countFromZero({LocalVariance::Feature::kConstant, LocalVariance::Feature::kRoughness,
                     LocalVariance::Feature::kSliceRoughness, LocalVariance::Feature::kKrigingVariance,
                     LocalVariance::Feature::kLevel, LocalVariance::Feature::kFirstOfCovariates}));
  HAS_TYPE(LocalVariance::stations, Indices);
  HAS_TYPE(LocalVariance::errors, Matrix);
  HAS_TYPE(LocalVariance::levels, Vector);
  HAS_TYPE(LocalVariance::levelShift, double);
  HAS_TYPE(LocalVariance::covariateScales, Vector);
  HAS_TYPE(LocalVariance::coefficients, Vector);
  HAS_TYPE(LocalVariance::low, Vector);
  HAS_TYPE(LocalVariance::high, Vector);
  RETURNS((given<const LocalVariance &>().isEmpty()), bool);
  call(LocalVariance{given<Indices>(), given<Matrix>(), given<Vector>(), given<double>(), given<Vector>(),
                     given<Vector>(), given<Vector>(), given<Vector>()});
  FIRST(LocalVariance, stations);
  NEXT(LocalVariance, stations, errors);
  NEXT(LocalVariance, errors, levels);
  NEXT(LocalVariance, levels, levelShift);
  NEXT(LocalVariance, levelShift, covariateScales);
  NEXT(LocalVariance, covariateScales, coefficients);
  NEXT(LocalVariance, coefficients, low);
  NEXT(LocalVariance, low, high);
}
}  // namespace curvekrige::release2

#include "curvekrige/validation/folds.h"

namespace curvekrige::release2 {
void useValidationFolds() {
  static_assert(countFromZero(
      {FoldOptions::Scheme::LeaveOneOut, FoldOptions::Scheme::KFold, FoldOptions::Scheme::Blocks}));
  HAS_TYPE(FoldOptions::scheme, FoldOptions::Scheme);
  HAS_TYPE(FoldOptions::count, Index);
  HAS_TYPE(FoldOptions::seed, std::uint64_t);
  HAS_TYPE(FoldOptions::dropCovariables, bool);
  call(FoldOptions{given<FoldOptions::Scheme>(), given<Index>(), given<std::uint64_t>(), given<bool>()});
  FIRST(FoldOptions, scheme);
  NEXT(FoldOptions, scheme, count);
  NEXT(FoldOptions, count, seed);
  NEXT(FoldOptions, seed, dropCovariables);
  RETURNS((makeFolds(exactly<const Network &>(), exactly<const FoldOptions &>())), Folds);
}
}  // namespace curvekrige::release2

#include "curvekrige/design/board.h"

namespace curvekrige::release2 {
void useDesignBoard() {
  RETURNS((Board(exactly<const DesignProblem &>(), exactly<Feedback &>())), Board);
  HAS_TYPE(Board::model, FieldModel);
  HAS_TYPE(Board::fixed, Places);
  HAS_TYPE(Board::sites, Places);
  HAS_TYPE(Board::origins, Indices);
  HAS_TYPE(Board::closable, Index);
  HAS_TYPE(Board::targets, WeightedPlaces);
  HAS_TYPE(Board::add, Index);
  HAS_TYPE(Board::remove, Index);
  HAS_TYPE(Board::spacing, double);
  HAS_TYPE(Board::criterion, Criterion);
  RETURNS((given<const Board &>().isCandidate(exactly<Index>())), bool);
  RETURNS((given<const Board &>().clash(exactly<Index>(), exactly<Index>())), bool);
  RETURNS((Packing(exactly<const Board &>(), exactly<const Feedback &>())), Packing);
  HAS_TYPE(Packing::opened, Indices);
  HAS_TYPE(Packing::closed, Indices);
}
}  // namespace curvekrige::release2

#include "curvekrige/simulation/fields.h"

namespace curvekrige::release2 {
void useSimulationFields() {
  HAS_TYPE(RandomFields::kWaves, const Index);
  HAS_TYPE(RandomFields::kFieldsPerBatch, const Index);
  HAS_TYPE(RandomFields::Options::count, Index);
  HAS_TYPE(RandomFields::Options::seed, std::uint64_t);
  HAS_TYPE(RandomFields::Options::reach, double);
  HAS_TYPE(RandomFields::Options::cacheBytes, double);
  call(RandomFields::Options{given<Index>(), given<std::uint64_t>(), given<double>(), given<double>()});
  FIRST(RandomFields::Options, count);
  NEXT(RandomFields::Options, count, seed);
  NEXT(RandomFields::Options, seed, reach);
  NEXT(RandomFields::Options, reach, cacheBytes);
  RETURNS((RandomFields(exactly<const Variogram &>(), exactly<const RandomFields::Options &>(),
                        exactly<Feedback &>())),
          RandomFields);
  RETURNS((given<const RandomFields &>().at(exactly<const Points &>(), exactly<const Feedback &>())), Matrix);
  RETURNS((given<const RandomFields &>().at(exactly<const Points &>(), exactly<const Matrix &>(),
                                            exactly<const Feedback &>())),
          Matrix);
}
}  // namespace curvekrige::release2

#include "curvekrige/cluster/cluster.h"

namespace curvekrige::release2 {
void useClusterCluster() {
  static_assert(countFromZero({ClusterMethod::Variogram, ClusterMethod::Dynamic, ClusterMethod::Hierarchical,
                               ClusterMethod::KMeans}));
  static_assert(countFromZero({Linkage::Ward, Linkage::Complete, Linkage::Average}));
  static_assert(countFromZero({PairWeights::Normalised, PairWeights::Printed}));
  HAS_TYPE(kMostClusters, const Index);
  HAS_TYPE(ClusterData::stations, Points);
  HAS_TYPE(ClusterData::coordinates, Matrix);
  HAS_TYPE(ClusterData::observed, Vector);
  call(ClusterData{given<Points>(), given<Matrix>(), given<Vector>()});
  FIRST(ClusterData, stations);
  NEXT(ClusterData, stations, coordinates);
  NEXT(ClusterData, coordinates, observed);
  HAS_TYPE(ClusterOptions::method, ClusterMethod);
  HAS_TYPE(ClusterOptions::clusters, std::optional<Index>);
  HAS_TYPE(ClusterOptions::trend, Trend);
  HAS_TYPE(ClusterOptions::seed, std::uint64_t);
  HAS_TYPE(ClusterOptions::family, std::optional<Family>);
  HAS_TYPE(ClusterOptions::lags, EmpiricalOptions);
  HAS_TYPE(ClusterOptions::weights, PairWeights);
  HAS_TYPE(ClusterOptions::linkage, Linkage);
  HAS_TYPE(ClusterOptions::contiguity, double);
  call(ClusterOptions{given<ClusterMethod>(), given<std::optional<Index>>(), given<Trend>(),
                      given<std::uint64_t>(), given<std::optional<Family>>(), given<EmpiricalOptions>(),
                      given<PairWeights>(), given<Linkage>(), given<double>()});
  FIRST(ClusterOptions, method);
  NEXT(ClusterOptions, method, clusters);
  NEXT(ClusterOptions, clusters, trend);
  NEXT(ClusterOptions, trend, seed);
  NEXT(ClusterOptions, seed, family);
  NEXT(ClusterOptions, family, lags);
  NEXT(ClusterOptions, lags, weights);
  NEXT(ClusterOptions, weights, linkage);
  NEXT(ClusterOptions, linkage, contiguity);
  HAS_TYPE(Prototype::members, Indices);
  HAS_TYPE(Prototype::empirical, EmpiricalVariogram);
  HAS_TYPE(Prototype::variogram, std::optional<Variogram>);
  call(Prototype{given<Indices>(), given<EmpiricalVariogram>(), given<std::optional<Variogram>>()});
  FIRST(Prototype, members);
  NEXT(Prototype, members, empirical);
  NEXT(Prototype, empirical, variogram);
  HAS_TYPE(Clustering::labels, Indices);
  HAS_TYPE(Clustering::firmness, Vector);
  HAS_TYPE(Clustering::prototypes, std::vector<Prototype>);
  HAS_TYPE(Clustering::counts, Vector);
  HAS_TYPE(Clustering::criteria, Vector);
  call(Clustering{given<Indices>(), given<Vector>(), given<std::vector<Prototype>>(), given<Vector>(),
                  given<Vector>()});
  FIRST(Clustering, labels);
  NEXT(Clustering, labels, firmness);
  NEXT(Clustering, firmness, prototypes);
  NEXT(Clustering, prototypes, counts);
  NEXT(Clustering, counts, criteria);
  RETURNS((clusterCurves(exactly<ClusterData>(), exactly<const ClusterOptions &>(), exactly<Feedback &>())),
          Clustering);
  RETURNS((randIndex(exactly<const Indices &>(), exactly<const Indices &>())), double);
}
}  // namespace curvekrige::release2

#include "curvekrige/variogram/coregionalisation.h"

namespace curvekrige::release2 {
void useVariogramCoregionalisation() {
  HAS_TYPE(CoregionalVariable::stations, Points);
  HAS_TYPE(CoregionalVariable::columns, Matrix);
  HAS_TYPE(CoregionalVariable::errors, Vector);
  call(CoregionalVariable{given<Points>(), given<Matrix>(), given<Vector>()});
  FIRST(CoregionalVariable, stations);
  NEXT(CoregionalVariable, stations, columns);
  NEXT(CoregionalVariable, columns, errors);
  RETURNS((fitCoregionalisation(exactly<const std::vector<CoregionalVariable> &>(),
                                exactly<const ShapeOptions &>(), exactly<bool>(), exactly<double>())),
          Coregionalisation);
  RETURNS((fitCoregionalisation(exactly<const std::vector<CoregionalVariable> &>(),
                                exactly<const ShapeOptions &>(), exactly<bool>(), exactly<double>(),
                                exactly<const Feedback &>())),
          Coregionalisation);
}
}  // namespace curvekrige::release2

#include "curvekrige/kriging/globalkriging.h"

namespace curvekrige::release2 {
void useKrigingGlobalkriging() {
  static_assert(std::derived_from<GlobalKriging, Kriging>);
  HAS_TYPE(GlobalKriging::kMostRows, const Index);
  RETURNS((GlobalKriging(exactly<std::shared_ptr<const Network>>(), exactly<const Process &>(),
                         exactly<const Feedback &>())),
          GlobalKriging);
  RETURNS((given<const GlobalKriging &>().prepare(exactly<Matrix>())), Kriging::Data);
  RETURNS(
      (given<const GlobalKriging &>().predict(exactly<const Targets &>(), exactly<const Kriging::Data &>(),
                                              exactly<bool>(), exactly<const Feedback &>())),
      Kriging::Result);
  RETURNS((given<const GlobalKriging &>().blockVariances(
              exactly<const Targets &>(), exactly<const Vector &>(), exactly<const Kriging::Data &>())),
          Eigen::RowVectorXd);
}
}  // namespace curvekrige::release2

#include "curvekrige/kriging/localkriging.h"

namespace curvekrige::release2 {
void useKrigingLocalkriging() {
  static_assert(std::derived_from<LocalKriging, Kriging>);
  RETURNS((LocalKriging(exactly<std::shared_ptr<const Network>>(), exactly<const Process &>())),
          LocalKriging);
  RETURNS((given<const LocalKriging &>().prepare(exactly<Matrix>())), Kriging::Data);
  RETURNS((given<const LocalKriging &>().predict(exactly<const Targets &>(), exactly<const Kriging::Data &>(),
                                                 exactly<bool>(), exactly<const Feedback &>())),
          Kriging::Result);
  RETURNS((given<const LocalKriging &>().blockVariances(exactly<const Targets &>(), exactly<const Vector &>(),
                                                        exactly<const Kriging::Data &>())),
          Eigen::RowVectorXd);
}
}  // namespace curvekrige::release2

#include "curvekrige/kriging/model.h"

namespace curvekrige::release2 {
void useKrigingModel() {
  HAS_TYPE(Block::process, Process);
  HAS_TYPE(Block::basis, std::shared_ptr<const Basis>);
  HAS_TYPE(Block::data, std::shared_ptr<const Matrix>);
  HAS_TYPE(Block::loadings, Matrix);
  HAS_TYPE(Block::offset, Vector);
  HAS_TYPE(Block::weight, Vector);
  HAS_TYPE(Block::profile, Matrix);
  HAS_TYPE(Block::traceWeight, double);
  call(Block{given<Process>(), given<std::shared_ptr<const Basis>>(), given<std::shared_ptr<const Matrix>>(),
             given<Matrix>(), given<Vector>(), given<Vector>(), given<Matrix>(), given<double>()});
  FIRST(Block, process);
  NEXT(Block, process, basis);
  NEXT(Block, basis, data);
  NEXT(Block, data, loadings);
  NEXT(Block, loadings, offset);
  NEXT(Block, offset, weight);
  NEXT(Block, weight, profile);
  NEXT(Block, profile, traceWeight);
  HAS_TYPE(Calibration::unexplained, Vector);
  HAS_TYPE(Calibration::scale, Vector);
  HAS_TYPE(Calibration::widening, Vector);
  HAS_TYPE(Calibration::allowance, double);
  HAS_TYPE(Calibration::skewed, Vector);
  HAS_TYPE(Calibration::meanFactor, double);
  RETURNS((given<const Calibration &>().multiplier(exactly<double>())), double);
  call(Calibration{given<Vector>(), given<Vector>(), given<Vector>(), given<double>(), given<Vector>(),
                   given<double>()});
  FIRST(Calibration, unexplained);
  NEXT(Calibration, unexplained, scale);
  NEXT(Calibration, scale, widening);
  NEXT(Calibration, widening, allowance);
  NEXT(Calibration, allowance, skewed);
  NEXT(Calibration, skewed, meanFactor);
  static_assert(countFromZero({Estimate::Median, Estimate::Mean}));
  HAS_TYPE(DirectionModel::along, std::shared_ptr<const Model>);
  HAS_TYPE(DirectionModel::heading, double);
  HAS_TYPE(DirectionModel::lowest, double);
  HAS_TYPE(DirectionModel::scale, double);
  HAS_TYPE(DirectionModel::calibration, Calibration);
  RETURNS((given<const DirectionModel &>().isEmpty()), bool);
  call(DirectionModel{given<std::shared_ptr<const Model>>(), given<double>(), given<double>(),
                      given<double>(), given<Calibration>()});
  FIRST(DirectionModel, along);
  NEXT(DirectionModel, along, heading);
  NEXT(DirectionModel, heading, lowest);
  NEXT(DirectionModel, lowest, scale);
  NEXT(DirectionModel, scale, calibration);
  HAS_TYPE(Model::space, Space);
  HAS_TYPE(Model::times, Vector);
  HAS_TYPE(Model::period, double);
  HAS_TYPE(Model::transform, Transform);
  HAS_TYPE(Model::network, std::shared_ptr<const Network>);
  HAS_TYPE(Model::covariates, Covariates);
  HAS_TYPE(Model::drift, std::vector<Term>);
  HAS_TYPE(Model::surface, Gam);
  HAS_TYPE(Model::varying, VaryingDrift);
  HAS_TYPE(Model::blocks, std::vector<Block>);
  HAS_TYPE(Model::calibration, Calibration);
  HAS_TYPE(Model::errors, ObservationErrors);
  HAS_TYPE(Model::filtersNugget, bool);
  HAS_TYPE(Model::localVariance, LocalVariance);
  HAS_TYPE(Model::estimate, Estimate);
  HAS_TYPE(Model::rain, RainModel);
  HAS_TYPE(Model::direction, DirectionModel);
  RETURNS((given<const Model &>().covers(exactly<double>())), bool);
  RETURNS((given<const Model &>().needsVariance()), bool);
  RETURNS((given<const Model &>().reads(exactly<Index>())), bool);
  RETURNS((given<const Model &>().validate()), void);
  call(Model{given<Space>(), given<Vector>(), given<double>(), given<Transform>(),
             given<std::shared_ptr<const Network>>(), given<Covariates>(), given<std::vector<Term>>(),
             given<Gam>(), given<VaryingDrift>(), given<std::vector<Block>>(), given<Calibration>(),
             given<ObservationErrors>(), given<bool>(), given<LocalVariance>(), given<Estimate>(),
             given<RainModel>(), given<DirectionModel>()});
  FIRST(Model, space);
  NEXT(Model, space, times);
  NEXT(Model, times, period);
  NEXT(Model, period, transform);
  NEXT(Model, transform, network);
  NEXT(Model, network, covariates);
  NEXT(Model, covariates, drift);
  NEXT(Model, drift, surface);
  NEXT(Model, surface, varying);
  NEXT(Model, varying, blocks);
  NEXT(Model, blocks, calibration);
  NEXT(Model, calibration, errors);
  NEXT(Model, errors, filtersNugget);
  NEXT(Model, filtersNugget, localVariance);
  NEXT(Model, localVariance, estimate);
  NEXT(Model, estimate, rain);
  NEXT(Model, rain, direction);
}
}  // namespace curvekrige::release2

#include "curvekrige/design/arrangement.h"

namespace curvekrige::release2 {
void useDesignArrangement() {
  HAS_TYPE(Move::out, Index);
  HAS_TYPE(Move::in, Index);
  HAS_TYPE(Move::value, double);
  call(Move{given<Index>(), given<Index>(), given<double>()});
  FIRST(Move, out);
  NEXT(Move, out, in);
  NEXT(Move, in, value);
  RETURNS((Arrangement(exactly<const Board &>(), exactly<Feedback &>())), Arrangement);
  RETURNS((given<const Arrangement &>().isOpen(exactly<Index>())), bool);
  RETURNS((given<const Arrangement &>().openSites()), Indices);
  RETURNS((given<const Arrangement &>().fits(exactly<Index>())), bool);
  RETURNS((given<const Arrangement &>().fits(exactly<Index>(), exactly<Index>())), bool);
  RETURNS((given<const Arrangement &>().variances()), Vector);
  RETURNS((given<const Arrangement &>().value(exactly<Criterion>())), double);
  RETURNS((given<const Arrangement &>().work()), double);
  RETURNS((given<Arrangement &>().best(exactly<Criterion>(), exactly<const Indices &>(),
                                       exactly<const Indices &>(), exactly<double>())),
          std::optional<Move>);
  RETURNS((given<Arrangement &>().best(exactly<Criterion>(), exactly<const Indices &>(),
                                       exactly<const Indices &>(), exactly<double>(), exactly<bool>())),
          std::optional<Move>);
  RETURNS((given<Arrangement &>().apply(exactly<const Move &>())), void);
  RETURNS((given<Arrangement &>().moveTo(exactly<const Indices &>())), void);
  RETURNS((given<Arrangement &>().reweight(exactly<const Vector &>())), void);
  RETURNS((given<Arrangement &>().rebuild()), void);
}
}  // namespace curvekrige::release2

#include "curvekrige/cluster/centredvariograms.h"

namespace curvekrige::release2 {
void useClusterCentredvariograms() {
  RETURNS(
      (PairTable(exactly<const ClusterData &>(), exactly<const EmpiricalOptions &>(), exactly<Feedback &>())),
      PairTable);
  HAS_TYPE(PairTable::Pair::gamma, float);
  HAS_TYPE(PairTable::Pair::station, std::uint32_t);
  HAS_TYPE(PairTable::Pair::bin, std::uint32_t);
  call(PairTable::Pair{given<float>(), given<std::uint32_t>(), given<std::uint32_t>()});
  call(PairTable::Pair{
      .gamma = given<float>(), .station = given<std::uint32_t>(), .bin = given<std::uint32_t>()});
  HAS_TYPE(PairTable::bins, Index);
  HAS_TYPE(PairTable::reach, double);
  HAS_TYPE(PairTable::unit, double);
  HAS_TYPE(PairTable::distances, Vector);
  HAS_TYPE(PairTable::pairs, std::vector<std::vector<PairTable::Pair>>);
  RETURNS((CentredVariograms(exactly<const PairTable &>(), exactly<const Indices &>(), exactly<Index>(),
                             exactly<const Feedback &>())),
          CentredVariograms);
  RETURNS((given<CentredVariograms &>().move(exactly<Index>(), exactly<Index>(), exactly<Index>())), void);
  RETURNS((given<const CentredVariograms &>().pairs(exactly<Index>(), exactly<Index>(), exactly<Index>())),
          double);
  RETURNS((given<const CentredVariograms &>().gamma(exactly<Index>(), exactly<Index>(), exactly<Index>())),
          double);
}
}  // namespace curvekrige::release2

#include "curvekrige/cluster/evidence.h"

namespace curvekrige::release2 {
void useClusterEvidence() {
  HAS_TYPE(LocalEvidence::kNeighbours, const Index);
  HAS_TYPE(LocalEvidence::kMostBands, const Index);
  HAS_TYPE(LocalEvidence::kShapes, const Index);
  HAS_TYPE(LocalEvidence::kPureNugget, const Index);
  static_assert(std::same_as<LocalEvidence::Subset, unsigned int>);
  HAS_TYPE(LocalEvidence::Residual::logVariance, float);
  HAS_TYPE(LocalEvidence::Residual::squares, float);
  call(LocalEvidence::Residual{given<float>(), given<float>()});
  FIRST(LocalEvidence::Residual, logVariance);
  NEXT(LocalEvidence::Residual, logVariance, squares);
  RETURNS((LocalEvidence(exactly<const ClusterData &>(), exactly<Feedback &>())), LocalEvidence);
  RETURNS((given<const LocalEvidence &>().stations()), Index);
  RETURNS((given<const LocalEvidence &>().bands()), Index);
  RETURNS((given<const LocalEvidence &>().nearest()), const Adjacency &);
  RETURNS((given<const LocalEvidence &>().width(exactly<Index>())), double);
  RETURNS((given<const LocalEvidence &>().observed(exactly<Index>())), double);
  RETURNS((given<const LocalEvidence &>().degrees(exactly<Index>(), exactly<Index>())), double);
  call(given<const LocalEvidence &>().logVariances(exactly<Index>()));
  call(given<const LocalEvidence &>().squares(exactly<Index>(), exactly<Index>()));
  RETURNS((given<const LocalEvidence &>().residual(exactly<Index>(), exactly<Index>(), exactly<Index>())),
          LocalEvidence::Residual);
  RETURNS((given<const LocalEvidence &>().residual(exactly<Index>(), exactly<Index>(), exactly<Index>(),
                                                   exactly<LocalEvidence::Subset>())),
          LocalEvidence::Residual);
}
}  // namespace curvekrige::release2

#include "curvekrige/cluster/linkage.h"

namespace curvekrige::release2 {
void useClusterLinkage() {
  HAS_TYPE(Merge::first, Index);
  HAS_TYPE(Merge::second, Index);
  HAS_TYPE(Merge::height, float);
  call(Merge{given<Index>(), given<Index>(), given<float>()});
  FIRST(Merge, first);
  NEXT(Merge, first, second);
  NEXT(Merge, second, height);
  RETURNS((agglomerate(exactly<Eigen::MatrixXf>(), exactly<Linkage>(), exactly<Feedback &>())),
          std::vector<Merge>);
  RETURNS((cutTree(exactly<const std::vector<Merge> &>(), exactly<Index>())), Indices);
}
}  // namespace curvekrige::release2

#include "curvekrige/cluster/methods.h"

namespace curvekrige::release2 {
void useClusterMethods() {
  HAS_TYPE(Partition::labels, Indices);
  HAS_TYPE(Partition::count, Index);
  HAS_TYPE(Partition::criterion, double);
  HAS_TYPE(Partition::firmness, Vector);
  HAS_TYPE(Partition::variograms, std::vector<Variogram>);
  call(Partition{given<Indices>(), given<Index>(), given<double>(), given<Vector>(),
                 given<std::vector<Variogram>>()});
  FIRST(Partition, labels);
  NEXT(Partition, labels, count);
  NEXT(Partition, count, criterion);
  NEXT(Partition, criterion, firmness);
  NEXT(Partition, firmness, variograms);
  HAS_TYPE(Partitions::tried, std::vector<Partition>);
  HAS_TYPE(Partitions::preferred, Index);
  call(Partitions{given<std::vector<Partition>>(), given<Index>()});
  FIRST(Partitions, tried);
  NEXT(Partitions, tried, preferred);
  RETURNS((variogramRegions(exactly<const ClusterData &>(), exactly<const ClusterOptions &>(),
                            exactly<Index>(), exactly<Feedback &>())),
          Partitions);
  RETURNS((dynamicClusters(exactly<const ClusterData &>(), exactly<const ClusterOptions &>(),
                           exactly<Index>(), exactly<Feedback &>())),
          Partitions);
  RETURNS((hierarchicalClusters(exactly<const ClusterData &>(), exactly<const ClusterOptions &>(),
                                exactly<Index>(), exactly<Feedback &>())),
          Partitions);
  RETURNS((kMeansClusters(exactly<const ClusterData &>(), exactly<const ClusterOptions &>(), exactly<Index>(),
                          exactly<Feedback &>())),
          Partitions);
  RETURNS((sampleOf(exactly<const ClusterData &>(), exactly<const Indices &>())), ClusterData);
  RETURNS(
      (fitVariogram(exactly<const ClusterData &>(), exactly<std::optional<Family>>(), exactly<Feedback &>())),
      Variogram);
  RETURNS(
      (countsToTry(exactly<Index>(), exactly<Index>(), exactly<Index>(), exactly<std::optional<Index>>())),
      Indices);
  RETURNS((clusterSizes(exactly<const Indices &>(), exactly<Index>())), Indices);
  RETURNS((marginOf(exactly<const Vector &>(), exactly<Index>())), double);
  RETURNS((silhouettes(exactly<const Partition &>(), exactly<const Indices &>(), exactly<const Indices &>(),
                       exactly<const std::function<double(Index, Index)> &>(), exactly<const Feedback &>())),
          Vector);
  RETURNS((judgeBySilhouette(exactly<Partitions &>(), exactly<std::optional<Index>>(),
                             exactly<const std::function<double(Index, Index)> &>(),
                             exactly<const Feedback &>())),
          void);
}
}  // namespace curvekrige::release2

#include "curvekrige/variogram/jointlikelihood.h"

namespace curvekrige::release2 {
void useVariogramJointlikelihood() {
  HAS_TYPE(JointLikelihood::Part::unit, Variogram);
  HAS_TYPE(JointLikelihood::Part::sills, Matrix);
  HAS_TYPE(JointLikelihood::Part::nudged, std::vector<Variogram>);
  call(JointLikelihood::Part{given<Variogram>(), given<Matrix>(), given<std::vector<Variogram>>()});
  FIRST(JointLikelihood::Part, unit);
  NEXT(JointLikelihood::Part, unit, sills);
  NEXT(JointLikelihood::Part, sills, nudged);
  HAS_TYPE(JointLikelihood::Value::deviance, double);
  HAS_TYPE(JointLikelihood::Value::variance, double);
  HAS_TYPE(JointLikelihood::Value::bySills, std::vector<Matrix>);
  HAS_TYPE(JointLikelihood::Value::changes, Vector);
  call(JointLikelihood::Value{given<double>(), given<double>(), given<std::vector<Matrix>>(),
                              given<Vector>()});
  FIRST(JointLikelihood::Value, deviance);
  NEXT(JointLikelihood::Value, deviance, variance);
  NEXT(JointLikelihood::Value, variance, bySills);
  NEXT(JointLikelihood::Value, bySills, changes);
  RETURNS((JointLikelihood(exactly<const std::vector<CoregionalVariable> &>())), JointLikelihood);
  RETURNS((given<const JointLikelihood &>().scales()), const Vector &);
  RETURNS((given<const JointLikelihood &>().rows()), double);
  RETURNS((given<const JointLikelihood &>().evaluate(exactly<const std::vector<JointLikelihood::Part> &>(),
                                                     exactly<const Feedback &>())),
          JointLikelihood::Value);
}
}  // namespace curvekrige::release2

#include "curvekrige/fitting/options.h"

namespace curvekrige::release2 {
void useFittingOptions() {
  HAS_TYPE(Sample::name, std::string);
  HAS_TYPE(Sample::xy, Matrix);
  HAS_TYPE(Sample::times, Vector);
  HAS_TYPE(Sample::values, Matrix);
  HAS_TYPE(Sample::errors, Vector);
  HAS_TYPE(Sample::ids, std::vector<std::string>);
  HAS_TYPE(Sample::labels, std::vector<std::string>);
  RETURNS((given<const Sample &>().rows(exactly<const Indices &>())), Sample);
  call(Sample{given<std::string>(), given<Matrix>(), given<Vector>(), given<Matrix>(), given<Vector>(),
              given<std::vector<std::string>>(), given<std::vector<std::string>>()});
  FIRST(Sample, name);
  NEXT(Sample, name, xy);
  NEXT(Sample, xy, times);
  NEXT(Sample, times, values);
  NEXT(Sample, values, errors);
  NEXT(Sample, errors, ids);
  NEXT(Sample, ids, labels);
  HAS_TYPE(Observations::space, Space);
  HAS_TYPE(Observations::primary, Sample);
  HAS_TYPE(Observations::covariates, Covariates);
  HAS_TYPE(Observations::fixedNames, std::vector<std::string>);
  HAS_TYPE(Observations::varyingNames, std::vector<std::string>);
  HAS_TYPE(Observations::covariables, std::vector<Sample>);
  RETURNS((given<const Observations &>().validate()), void);
  call(Observations{given<Space>(), given<Sample>(), given<Covariates>(), given<std::vector<std::string>>(),
                    given<std::vector<std::string>>(), given<std::vector<Sample>>()});
  FIRST(Observations, space);
  NEXT(Observations, space, primary);
  NEXT(Observations, primary, covariates);
  NEXT(Observations, covariates, fixedNames);
  NEXT(Observations, fixedNames, varyingNames);
  NEXT(Observations, varyingNames, covariables);
  static_assert(
      countFromZero({Method::Auto, Method::Trace, Method::Scores, Method::Lambda, Method::Pointwise}));
  RETURNS((methodName(exactly<Method>())), std::string);
  static_assert(countFromZero({DistributionKind::Auto, DistributionKind::Normal, DistributionKind::Rain,
                               DistributionKind::Direction}));
  HAS_TYPE(FitOptions::method, Method);
  HAS_TYPE(FitOptions::smoothing, SmoothingOptions);
  HAS_TYPE(FitOptions::components, std::optional<Index>);
  HAS_TYPE(FitOptions::variogram, VariogramOptions);
  HAS_TYPE(FitOptions::given, std::vector<Variogram>);
  HAS_TYPE(FitOptions::estimateMean, bool);
  HAS_TYPE(FitOptions::neighbours, std::optional<Index>);
  HAS_TYPE(FitOptions::radius, double);
  HAS_TYPE(FitOptions::transform, Transform);
  HAS_TYPE(FitOptions::trend, Trend);
  HAS_TYPE(FitOptions::smoothDrift, bool);
  HAS_TYPE(FitOptions::gam, GamOptions);
  HAS_TYPE(FitOptions::robust, bool);
  HAS_TYPE(FitOptions::distribution, DistributionKind);
  HAS_TYPE(FitOptions::estimate, std::optional<Estimate>);
  HAS_TYPE(FitOptions::wereFitted, bool);
  call(FitOptions{given<Method>(), given<SmoothingOptions>(), given<std::optional<Index>>(),
                  given<VariogramOptions>(), given<std::vector<Variogram>>(), given<bool>(),
                  given<std::optional<Index>>(), given<double>(), given<Transform>(), given<Trend>(),
                  given<bool>(), given<GamOptions>(), given<bool>(), given<DistributionKind>(),
                  given<std::optional<Estimate>>(), given<bool>()});
  FIRST(FitOptions, method);
  NEXT(FitOptions, method, smoothing);
  NEXT(FitOptions, smoothing, components);
  NEXT(FitOptions, components, variogram);
  NEXT(FitOptions, variogram, given);
  NEXT(FitOptions, given, estimateMean);
  NEXT(FitOptions, estimateMean, neighbours);
  NEXT(FitOptions, neighbours, radius);
  NEXT(FitOptions, radius, transform);
  NEXT(FitOptions, transform, trend);
  NEXT(FitOptions, trend, smoothDrift);
  NEXT(FitOptions, smoothDrift, gam);
  NEXT(FitOptions, gam, robust);
  NEXT(FitOptions, robust, distribution);
  NEXT(FitOptions, distribution, estimate);
  NEXT(FitOptions, estimate, wereFitted);
}
}  // namespace curvekrige::release2

#include "curvekrige/kriging/distribution.h"

namespace curvekrige::release2 {
void useKrigingDistribution() {
  RETURNS((Distribution(exactly<const Model &>(), exactly<Matrix>(), exactly<Matrix>())), Distribution);
  RETURNS((Distribution(exactly<const Model &>(), exactly<Matrix>(), exactly<Matrix>(), exactly<Vector>())),
          Distribution);
  RETURNS((Distribution(exactly<const Model &>(), exactly<std::shared_ptr<const Law>>())), Distribution);
  RETURNS((Distribution(exactly<const Model &>(), exactly<std::shared_ptr<const Law>>(), exactly<Vector>())),
          Distribution);
  RETURNS((Distribution::ofAggregate(exactly<const Model &>(), exactly<std::shared_ptr<const Law>>(),
                                     exactly<Vector>(), exactly<const Transform &>())),
          Distribution);
  RETURNS((given<const Distribution &>().model()), const Model &);
  RETURNS((given<const Distribution &>().values()), Matrix);
  RETURNS((given<const Distribution &>().values(exactly<Index *>())), Matrix);
  RETURNS((given<const Distribution &>().heldValues()), const Matrix *);
  RETURNS((given<const Distribution &>().mean()), Matrix);
  RETURNS((given<const Distribution &>().sd()), Matrix);
  RETURNS((given<const Distribution &>().quantile(exactly<double>())), Matrix);
  RETURNS((given<const Distribution &>().lower(exactly<double>())), Matrix);
  RETURNS((given<const Distribution &>().upper(exactly<double>())), Matrix);
  RETURNS((given<const Distribution &>().probabilityAbove(exactly<double>())), Matrix);
  RETURNS((given<const Distribution &>().atScores(exactly<const ConstMatrixRef &>())), Matrix);
  RETURNS((given<const Distribution &>().difference(exactly<const Matrix &>(), exactly<const Matrix &>())),
          Matrix);
  RETURNS((given<const Distribution &>().isCircular()), bool);
  RETURNS((given<const Distribution &>().confidenceHolding(exactly<const Matrix &>())), Matrix);
  RETURNS((given<const Distribution &>().standardised(exactly<const Matrix &>())), Matrix);
  RETURNS((given<const Distribution &>().traceVariance()), const Vector &);
}
}  // namespace curvekrige::release2

#include "curvekrige/simulation/loadings.h"

namespace curvekrige::release2 {
void useSimulationLoadings() {
  RETURNS((orthonormalFunctions(exactly<Basis::Kind>(), exactly<Index>(), exactly<const Vector &>(),
                                exactly<std::optional<double>>())),
          Matrix);
  RETURNS((errorLoadings(exactly<const Model &>(), exactly<const Block &>(), exactly<const Kriging &>(),
                         exactly<const Vector &>(), exactly<const Feedback &>())),
          Matrix);
  RETURNS((rainLoadings(exactly<const Model &>(), exactly<const Vector &>())), Matrix);
}
}  // namespace curvekrige::release2

#include "curvekrige/cluster/kmeans.h"

namespace curvekrige::release2 {
void useClusterKmeans() {
  RETURNS((kMeans(exactly<const Matrix &>(), exactly<Index>(), exactly<std::uint64_t>(),
                  exactly<const Feedback &>())),
          Partition);
  RETURNS((squaredDistancesToMeans(exactly<const Matrix &>(), exactly<const Indices &>(), exactly<Index>())),
          Matrix);
}
}  // namespace curvekrige::release2

#include "curvekrige/cluster/regionfit.h"

namespace curvekrige::release2 {
void useClusterRegionfit() {
  RETURNS((RegionFit(exactly<const LocalEvidence &>(), exactly<const Adjacency &>(), exactly<Indices>(),
                     exactly<Index>())),
          RegionFit);
  RETURNS((given<RegionFit &>().converge(exactly<const Feedback &>())), Partition);
  RETURNS((given<const RegionFit &>().shape(exactly<Index>(), exactly<Index>())), Index);
}
}  // namespace curvekrige::release2

#include "curvekrige/fitting/covariables.h"

namespace curvekrige::release2 {
void useFittingCovariables() {
  HAS_TYPE(Covariable::name, std::string);
  HAS_TYPE(Covariable::stations, Points);
  HAS_TYPE(Covariable::times, Vector);
  HAS_TYPE(Covariable::values, Matrix);
  HAS_TYPE(Covariable::sharesTimes, bool);
  HAS_TYPE(Covariable::source, Index);
  HAS_TYPE(Covariable::errors, Vector);
  RETURNS((given<const Covariable &>().anomaliesAt(exactly<const Vector &>())), Matrix);
  call(Covariable{given<std::string>(), given<Points>(), given<Vector>(), given<Matrix>(), given<bool>(),
                  given<Index>(), given<Vector>()});
  FIRST(Covariable, name);
  NEXT(Covariable, name, stations);
  NEXT(Covariable, stations, times);
  NEXT(Covariable, times, values);
  NEXT(Covariable, values, sharesTimes);
  NEXT(Covariable, sharesTimes, source);
  NEXT(Covariable, source, errors);
  RETURNS((prepareCovariables(exactly<const Observations &>(), exactly<const Points &>(),
                              exactly<FitOptions &>(), exactly<Feedback &>())),
          std::vector<Covariable>);
}
}  // namespace curvekrige::release2

#include "curvekrige/fitting/fit.h"

namespace curvekrige::release2 {
void useFittingFit() {
  HAS_TYPE(RankedCandidate::description, std::string);
  HAS_TYPE(RankedCandidate::rmse, double);
  HAS_TYPE(RankedCandidate::weight, double);
  call(RankedCandidate{given<std::string>(), given<double>(), given<double>()});
  FIRST(RankedCandidate, description);
  NEXT(RankedCandidate, description, rmse);
  NEXT(RankedCandidate, rmse, weight);
  HAS_TYPE(Fit::model, std::shared_ptr<const Model>);
  HAS_TYPE(Fit::ranking, std::vector<RankedCandidate>);
  HAS_TYPE(Fit::rmse, double);
  HAS_TYPE(Fit::method, Method);
  HAS_TYPE(Fit::smoother, Smoother);
  HAS_TYPE(Fit::variograms, std::vector<Variogram>);
  HAS_TYPE(Fit::problem, std::shared_ptr<const Problem>);
  HAS_TYPE(Fit::lead, std::shared_ptr<const Candidate>);
  HAS_TYPE(Fit::joint, std::shared_ptr<const Candidate>);
  HAS_TYPE(Fit::along, std::shared_ptr<const Fit>);
  HAS_TYPE(Fit::judged, std::shared_ptr<const Latent>);
  call(Fit{given<std::shared_ptr<const Model>>(), given<std::vector<RankedCandidate>>(), given<double>(),
           given<Method>(), given<Smoother>(), given<std::vector<Variogram>>(),
           given<std::shared_ptr<const Problem>>(), given<std::shared_ptr<const Candidate>>(),
           given<std::shared_ptr<const Candidate>>(), given<std::shared_ptr<const Fit>>(),
           given<std::shared_ptr<const Latent>>()});
  FIRST(Fit, model);
  NEXT(Fit, model, ranking);
  NEXT(Fit, ranking, rmse);
  NEXT(Fit, rmse, method);
  NEXT(Fit, method, smoother);
  NEXT(Fit, smoother, variograms);
  NEXT(Fit, variograms, problem);
  NEXT(Fit, problem, lead);
  NEXT(Fit, lead, joint);
  NEXT(Fit, joint, along);
  NEXT(Fit, along, judged);
  RETURNS((fitModel(exactly<Observations>(), exactly<const FitOptions &>(), exactly<Feedback &>())), Fit);
}
}  // namespace curvekrige::release2

#include "curvekrige/kriging/predictor.h"

namespace curvekrige::release2 {
void useKrigingPredictor() {
  HAS_TYPE(Wanted::traceVariance, bool);
  HAS_TYPE(Wanted::deviation, bool);
  HAS_TYPE(Wanted::interval, bool);
  HAS_TYPE(Wanted::confidence, double);
  HAS_TYPE(Wanted::surface, bool);
  HAS_TYPE(Wanted::patch, bool);
  RETURNS((given<const Wanted &>().needsVariance()), bool);
  call(Wanted{given<bool>(), given<bool>(), given<bool>(), given<double>(), given<bool>(), given<bool>()});
  FIRST(Wanted, traceVariance);
  NEXT(Wanted, traceVariance, deviation);
  NEXT(Wanted, deviation, interval);
  NEXT(Wanted, interval, confidence);
  NEXT(Wanted, confidence, surface);
  NEXT(Wanted, surface, patch);
  HAS_TYPE(Prediction::values, Matrix);
  HAS_TYPE(Prediction::sd, Matrix);
  HAS_TYPE(Prediction::lower, Matrix);
  HAS_TYPE(Prediction::upper, Matrix);
  HAS_TYPE(Prediction::traceVariance, Vector);
  HAS_TYPE(Prediction::bounded, Index);
  call(Prediction{given<Matrix>(), given<Matrix>(), given<Matrix>(), given<Matrix>(), given<Vector>(),
                  given<Index>()});
  FIRST(Prediction, values);
  NEXT(Prediction, values, sd);
  NEXT(Prediction, sd, lower);
  NEXT(Prediction, lower, upper);
  NEXT(Prediction, upper, traceVariance);
  NEXT(Prediction, traceVariance, bounded);
  HAS_TYPE(Latent::values, Matrix);
  HAS_TYPE(Latent::krigingVariance, Matrix);
  HAS_TYPE(Latent::driftVariance, Matrix);
  HAS_TYPE(Latent::traceVariance, Vector);
  HAS_TYPE(Latent::surfaceRest, Matrix);
  HAS_TYPE(Latent::varyingRest, std::vector<Matrix>);
  HAS_TYPE(Latent::observationVariance, Matrix);
  HAS_TYPE(Latent::ownVariance, Vector);
  HAS_TYPE(Latent::localFactors, Matrix);
  HAS_TYPE(Latent::isHeldOut, bool);
  HAS_TYPE(Latent::targets, Targets);
  HAS_TYPE(Latent::covariates, Covariates);
  HAS_TYPE(Latent::along, std::shared_ptr<Latent>);
  RETURNS((given<const Latent &>().rows(exactly<const Indices &>())), Latent);
  RETURNS((given<Latent &>().addObservationVariance(exactly<const ConstMatrixRef &>())), void);
  RETURNS((given<Latent &>().addErrorsOf(exactly<const Indices &>(), exactly<const ObservationErrors &>())),
          void);
  call(Latent{given<Matrix>(), given<Matrix>(), given<Matrix>(), given<Vector>(), given<Matrix>(),
              given<std::vector<Matrix>>(), given<Matrix>(), given<Vector>(), given<Matrix>(), given<bool>(),
              given<Targets>(), given<Covariates>(), given<std::shared_ptr<Latent>>()});
  FIRST(Latent, values);
  NEXT(Latent, values, krigingVariance);
  NEXT(Latent, krigingVariance, driftVariance);
  NEXT(Latent, driftVariance, traceVariance);
  NEXT(Latent, traceVariance, surfaceRest);
  NEXT(Latent, surfaceRest, varyingRest);
  NEXT(Latent, varyingRest, observationVariance);
  NEXT(Latent, observationVariance, ownVariance);
  NEXT(Latent, ownVariance, localFactors);
  NEXT(Latent, localFactors, isHeldOut);
  NEXT(Latent, isHeldOut, targets);
  NEXT(Latent, targets, covariates);
  NEXT(Latent, covariates, along);
  RETURNS((Predictor(exactly<std::shared_ptr<const Model>>(), exactly<const Vector &>())), Predictor);
  RETURNS((Predictor(exactly<std::shared_ptr<const Model>>(), exactly<const Vector &>(),
                     exactly<const Feedback &>())),
          Predictor);
  RETURNS((given<const Predictor &>().model()), const Model &);
  RETURNS((given<const Predictor &>().slices()), const Vector &);
  RETURNS((given<const Predictor &>().wrappedSlices()), const Vector &);
  RETURNS((given<const Predictor &>().suitsPatches()), bool);
  RETURNS((given<Predictor &>().expectPatches()), void);
  RETURNS((given<const Predictor &>().cost(exactly<const Wanted &>())), double);
  RETURNS((given<const Predictor &>().distribution(exactly<const ConstMatrixRef &>(),
                                                   exactly<const Covariates &>(), exactly<const Wanted &>())),
          Distribution);
  RETURNS((given<const Predictor &>().distribution(exactly<const ConstMatrixRef &>(),
                                                   exactly<const Covariates &>(), exactly<const Wanted &>(),
                                                   exactly<const Feedback &>())),
          Distribution);
  RETURNS((given<const Predictor &>().predict(exactly<const ConstMatrixRef &>())), Prediction);
  RETURNS(
      (given<const Predictor &>().predict(exactly<const ConstMatrixRef &>(), exactly<const Covariates &>(),
                                          exactly<const Wanted &>(), exactly<const Feedback &>())),
      Prediction);
  RETURNS(
      (given<const Predictor &>().locate(exactly<const ConstMatrixRef &>(), exactly<const Covariates &>())),
      Targets);
  RETURNS((given<const Predictor &>().latent(exactly<const Targets &>(), exactly<const Covariates &>(),
                                             exactly<bool>(), exactly<const Feedback &>())),
          Latent);
  RETURNS((given<const Predictor &>().addLocalFactors(exactly<const Targets &>(), exactly<Latent &>())),
          void);
  RETURNS((given<const Predictor &>().deviation(exactly<const Latent &>())), Matrix);
  RETURNS((given<const Predictor &>().distribution(exactly<Latent>())), Distribution);
  RETURNS((given<const Predictor &>().finish(exactly<Latent>(), exactly<const Wanted &>())), Prediction);
  HAS_TYPE(Predictor::MeanError::ratio, Matrix);
  HAS_TYPE(Predictor::MeanError::traceVariance, double);
  call(Predictor::MeanError{given<Matrix>(), given<double>()});
  FIRST(Predictor::MeanError, ratio);
  NEXT(Predictor::MeanError, ratio, traceVariance);
  RETURNS((given<const Predictor &>().ofMean(exactly<const Targets &>(), exactly<const Latent &>(),
                                             exactly<const Vector &>())),
          Predictor::MeanError);
}
}  // namespace curvekrige::release2

#include "curvekrige/diagnostics/effects.h"

namespace curvekrige::release2 {
void useDiagnosticsEffects() {
  static_assert(
      countFromZero({DriftEffect::Kind::Coefficient, DriftEffect::Kind::Smooth, DriftEffect::Kind::Surface}));
  HAS_TYPE(DriftEffect::kind, DriftEffect::Kind);
  HAS_TYPE(DriftEffect::name, std::string);
  HAS_TYPE(DriftEffect::isOfCoordinates, bool);
  HAS_TYPE(DriftEffect::x, Vector);
  HAS_TYPE(DriftEffect::y, Vector);
  HAS_TYPE(DriftEffect::estimate, Vector);
  HAS_TYPE(DriftEffect::sd, Vector);
  HAS_TYPE(DriftEffect::slices, Matrix);
  call(DriftEffect{given<DriftEffect::Kind>(), given<std::string>(), given<bool>(), given<Vector>(),
                   given<Vector>(), given<Vector>(), given<Vector>(), given<Matrix>()});
  FIRST(DriftEffect, kind);
  NEXT(DriftEffect, kind, name);
  NEXT(DriftEffect, name, isOfCoordinates);
  NEXT(DriftEffect, isOfCoordinates, x);
  NEXT(DriftEffect, x, y);
  NEXT(DriftEffect, y, estimate);
  NEXT(DriftEffect, estimate, sd);
  NEXT(DriftEffect, sd, slices);
  RETURNS((driftEffects(exactly<const Fit &>())), std::vector<DriftEffect>);
  RETURNS((driftEffects(exactly<const Fit &>(), exactly<const Feedback &>())), std::vector<DriftEffect>);
}
}  // namespace curvekrige::release2

#include "curvekrige/fitting/regression.h"

namespace curvekrige::release2 {
void useFittingRegression() {
  HAS_TYPE(Refits::groupOf, Indices);
  HAS_TYPE(Refits::surface, std::vector<Matrix>);
  HAS_TYPE(Refits::varying, std::vector<Matrix>);
  HAS_TYPE(Refits::gaps, Matrix);
  HAS_TYPE(Refits::along, std::shared_ptr<const Refits>);
  RETURNS((given<const Refits &>().apply(exactly<const Indices &>(), exactly<Latent &>())), void);
  call(Refits{given<Indices>(), given<std::vector<Matrix>>(), given<std::vector<Matrix>>(), given<Matrix>(),
              given<std::shared_ptr<const Refits>>()});
  FIRST(Refits, groupOf);
  NEXT(Refits, groupOf, surface);
  NEXT(Refits, surface, varying);
  NEXT(Refits, varying, gaps);
  NEXT(Refits, gaps, along);
  RETURNS((Regression()), Regression);
  RETURNS((Regression(exactly<const Observations &>(), exactly<const FitOptions &>(),
                      exactly<const Points &>(), exactly<Model &>(), exactly<Feedback &>())),
          Regression);
  RETURNS((given<Regression &>().fitSlopesOnce(exactly<Model &>())), void);
  RETURNS((given<Regression &>().fit(exactly<Model &>(), exactly<Matrix &>(), exactly<const FitOptions &>(),
                                     exactly<const Indices &>(), exactly<const Folds &>(),
                                     exactly<Feedback &>())),
          void);
  RETURNS((given<const Regression &>().refit(exactly<const Model &>(), exactly<const Indices &>(),
                                             exactly<const Feedback &>())),
          Refits);
}
}  // namespace curvekrige::release2

#include "curvekrige/simulation/simulator.h"

namespace curvekrige::release2 {
void useSimulationSimulator() {
  HAS_TYPE(SimulationOptions::realisations, Index);
  HAS_TYPE(SimulationOptions::seed, std::uint64_t);
  HAS_TYPE(SimulationOptions::withUnexplained, bool);
  call(SimulationOptions{given<Index>(), given<std::uint64_t>(), given<bool>()});
  FIRST(SimulationOptions, realisations);
  NEXT(SimulationOptions, realisations, seed);
  NEXT(SimulationOptions, seed, withUnexplained);
  HAS_TYPE(FreeField::space, Space);
  HAS_TYPE(FreeField::variograms, std::vector<Variogram>);
  HAS_TYPE(FreeField::functions, Matrix);
  HAS_TYPE(FreeField::mean, Vector);
  HAS_TYPE(FreeField::transform, Transform);
  call(FreeField{given<Space>(), given<std::vector<Variogram>>(), given<Matrix>(), given<Vector>(),
                 given<Transform>()});
  FIRST(FreeField, space);
  NEXT(FreeField, space, variograms);
  NEXT(FreeField, variograms, functions);
  NEXT(FreeField, functions, mean);
  NEXT(FreeField, mean, transform);
  RETURNS(
      (Simulator(exactly<const FreeField &>(), exactly<const SimulationOptions &>(), exactly<Feedback &>())),
      Simulator);
  RETURNS((Simulator(exactly<const std::shared_ptr<const Model> &>(), exactly<const Vector &>(),
                     exactly<const SimulationOptions &>(), exactly<Feedback &>())),
          Simulator);
  RETURNS((given<const Simulator &>().realisations()), Index);
  RETURNS((given<const Simulator &>().slices()), Index);
  RETURNS((given<const Simulator &>().batchSize()), Index);
  RETURNS((given<const Simulator &>().simulate(exactly<const ConstMatrixRef &>())), Matrix);
  RETURNS((given<const Simulator &>().simulate(exactly<const ConstMatrixRef &>(),
                                               exactly<const Covariates &>(), exactly<const Feedback &>())),
          Matrix);
}
}  // namespace curvekrige::release2

#include "curvekrige/validation/calibration.h"

namespace curvekrige::release2 {
void useValidationCalibration() {
  RETURNS((calibrate(exactly<Model &>(), exactly<const Latent &>(), exactly<const Matrix &>(),
                     exactly<const Vector &>())),
          void);
  HAS_TYPE(CalibrationOptions::unexplained, Vector);
  HAS_TYPE(CalibrationOptions::parameters, double);
  HAS_TYPE(CalibrationOptions::isLocal, bool);
  HAS_TYPE(CalibrationOptions::maySkew, bool);
  call(CalibrationOptions{given<Vector>(), given<double>(), given<bool>(), given<bool>()});
  FIRST(CalibrationOptions, unexplained);
  NEXT(CalibrationOptions, unexplained, parameters);
  NEXT(CalibrationOptions, parameters, isLocal);
  NEXT(CalibrationOptions, isLocal, maySkew);
  RETURNS((calibrate(exactly<Model &>(), exactly<const Targets &>(), exactly<const Latent &>(),
                     exactly<const Matrix &>(), exactly<const CalibrationOptions &>())),
          void);
}
}  // namespace curvekrige::release2

#include "curvekrige/validation/scores.h"

namespace curvekrige::release2 {
void useValidationScores() {
  HAS_TYPE(Scores::count, double);
  HAS_TYPE(Scores::rmse, double);
  HAS_TYPE(Scores::mae, double);
  HAS_TYPE(Scores::bias, double);
  HAS_TYPE(Scores::correlation, double);
  HAS_TYPE(Scores::z, double);
  HAS_TYPE(Scores::coverage, double);
  HAS_TYPE(Scores::crps, double);
  call(Scores{given<double>(), given<double>(), given<double>(), given<double>(), given<double>(),
              given<double>(), given<double>(), given<double>()});
  FIRST(Scores, count);
  NEXT(Scores, count, rmse);
  NEXT(Scores, rmse, mae);
  NEXT(Scores, mae, bias);
  NEXT(Scores, bias, correlation);
  NEXT(Scores, correlation, z);
  NEXT(Scores, z, coverage);
  NEXT(Scores, coverage, crps);
  RETURNS((ScoreSums(exactly<Index>())), ScoreSums);
  RETURNS((given<ScoreSums &>().add(exactly<const Indices &>(), exactly<const Matrix &>(),
                                    exactly<const Matrix &>(), exactly<const Matrix &>(),
                                    exactly<const Model &>(), exactly<double>())),
          Matrix);
  RETURNS((given<ScoreSums &>().add(exactly<const Indices &>(), exactly<const Matrix &>(),
                                    exactly<const Distribution &>(), exactly<double>())),
          Matrix);
  RETURNS((given<const ScoreSums &>().of(exactly<Index>())), Scores);
  RETURNS((given<const ScoreSums &>().pooled()), Scores);
  RETURNS((given<const ScoreSums &>().pooled(exactly<const Indices &>())), Scores);
}
}  // namespace curvekrige::release2

#include "curvekrige/fitting/problem.h"

namespace curvekrige::release2 {
void useFittingProblem() {
  RETURNS((Problem(exactly<Observations>(), exactly<FitOptions>(), exactly<Feedback &>())), Problem);
  HAS_TYPE(Problem::observations, Observations);
  HAS_TYPE(Problem::options, FitOptions);
  HAS_TYPE(Problem::frame, Model);
  HAS_TYPE(Problem::residuals, Matrix);
  HAS_TYPE(Problem::covariables, std::vector<Covariable>);
  HAS_TYPE(Problem::regression, Regression);
  HAS_TYPE(Problem::fitter, std::optional<VariogramFitter>);
  HAS_TYPE(Problem::allEqual, bool);
  HAS_TYPE(Problem::judges, Indices);
  HAS_TYPE(Problem::leaveOneOut, Folds);
  HAS_TYPE(Problem::refits, Refits);
  HAS_TYPE(Problem::errors, ObservationErrors);
  HAS_TYPE(Problem::filler, std::shared_ptr<const GapFiller>);
  HAS_TYPE(Problem::scored, Matrix);
  HAS_TYPE(Problem::scoreWeights, Vector);
  HAS_TYPE(Problem::covariateUses, std::vector<CovariateUse>);
  RETURNS((given<const Problem &>().network()), const Network &);
  RETURNS((given<const Problem &>().times()), const Vector &);
  RETURNS((given<const Problem &>().observedResiduals()), Matrix);
  RETURNS((given<const Problem &>().traceErrors()), Vector);
  RETURNS((given<const Problem &>().traceErrors(exactly<double>())), Vector);
  RETURNS((given<const Problem &>().errorShare(exactly<const Matrix &>(), exactly<const Basis &>(),
                                               exactly<const Matrix &>())),
          double);
  RETURNS((given<const Problem &>().refit(exactly<const Indices &>(), exactly<const Feedback &>())), Refits);
}
}  // namespace curvekrige::release2

#include "curvekrige/validation/crossvalidation.h"

namespace curvekrige::release2 {
void useValidationCrossvalidation() {
  HAS_TYPE(ValidationOptions::folds, FoldOptions);
  HAS_TYPE(ValidationOptions::refit, bool);
  HAS_TYPE(ValidationOptions::confidence, double);
  HAS_TYPE(ValidationOptions::keepsMoments, bool);
  HAS_TYPE(ValidationOptions::stations, Indices);
  HAS_TYPE(ValidationOptions::unscoredTimes, Indices);
  call(ValidationOptions{given<FoldOptions>(), given<bool>(), given<double>(), given<bool>(),
                         given<Indices>(), given<Indices>()});
  FIRST(ValidationOptions, folds);
  NEXT(ValidationOptions, folds, refit);
  NEXT(ValidationOptions, refit, confidence);
  NEXT(ValidationOptions, confidence, keepsMoments);
  NEXT(ValidationOptions, keepsMoments, stations);
  NEXT(ValidationOptions, stations, unscoredTimes);
  HAS_TYPE(Validation::errors, Matrix);
  HAS_TYPE(Validation::stations, std::vector<Scores>);
  HAS_TYPE(Validation::pooled, Scores);
  HAS_TYPE(Validation::confidences, Matrix);
  HAS_TYPE(Validation::wetProbabilities, Matrix);
  HAS_TYPE(Validation::means, Matrix);
  HAS_TYPE(Validation::deviations, Matrix);
  call(Validation{given<Matrix>(), given<std::vector<Scores>>(), given<Scores>(), given<Matrix>(),
                  given<Matrix>(), given<Matrix>(), given<Matrix>()});
  FIRST(Validation, errors);
  NEXT(Validation, errors, stations);
  NEXT(Validation, stations, pooled);
  NEXT(Validation, pooled, confidences);
  NEXT(Validation, confidences, wetProbabilities);
  NEXT(Validation, wetProbabilities, means);
  NEXT(Validation, means, deviations);
  RETURNS(
      (crossValidate(exactly<const Fit &>(), exactly<const ValidationOptions &>(), exactly<Feedback &>())),
      Validation);
  RETURNS((crossValidate(exactly<const std::shared_ptr<const Model> &>(), exactly<const Matrix &>(),
                         exactly<const ValidationOptions &>(), exactly<Feedback &>())),
          Validation);
}
}  // namespace curvekrige::release2

#include "curvekrige/fitting/candidate.h"

namespace curvekrige::release2 {
void useFittingCandidate() {
  RETURNS((Representation(exactly<const Problem &>(), exactly<Smoother>())), Representation);
  HAS_TYPE(Representation::smoother, Smoother);
  HAS_TYPE(Representation::anomalies, std::shared_ptr<const Matrix>);
  HAS_TYPE(Representation::mean, Vector);
  HAS_TYPE(Candidate::method, Method);
  HAS_TYPE(Candidate::label, std::string);
  HAS_TYPE(Candidate::curves, std::shared_ptr<const Representation>);
  HAS_TYPE(Candidate::variograms, std::vector<Variogram>);
  HAS_TYPE(Candidate::blocks, std::vector<Block>);
  HAS_TYPE(Candidate::components, Index);
  HAS_TYPE(Candidate::cokriging, bool);
  HAS_TYPE(Candidate::truncated, Matrix);
  call(Candidate{given<Method>(), given<std::string>(), given<std::shared_ptr<const Representation>>(),
                 given<std::vector<Variogram>>(), given<std::vector<Block>>(), given<Index>(), given<bool>(),
                 given<Matrix>()});
  FIRST(Candidate, method);
  NEXT(Candidate, method, label);
  NEXT(Candidate, label, curves);
  NEXT(Candidate, curves, variograms);
  NEXT(Candidate, variograms, blocks);
  NEXT(Candidate, blocks, components);
  NEXT(Candidate, components, cokriging);
  NEXT(Candidate, cokriging, truncated);
  RETURNS((CandidateBuilder(exactly<const Problem &>(), exactly<std::shared_ptr<const Representation>>(),
                            exactly<const VariogramOptions &>(), exactly<Feedback &>())),
          CandidateBuilder);
  RETURNS((given<const CandidateBuilder &>().trace()), Candidate);
  RETURNS((given<const CandidateBuilder &>().flat()), Candidate);
  RETURNS((given<const CandidateBuilder &>().scores(exactly<Index>())), Candidate);
  RETURNS((given<const CandidateBuilder &>().scores(exactly<Index>(), exactly<double>())), Candidate);
  RETURNS((given<const CandidateBuilder &>().lambda(exactly<Index>())), Candidate);
  RETURNS((given<const CandidateBuilder &>().pointwise()), Candidate);
  RETURNS((given<const CandidateBuilder &>().traceCokriging()), Candidate);
  RETURNS((given<const CandidateBuilder &>().scoreCokriging()), Candidate);
}
}  // namespace curvekrige::release2

#include "curvekrige/fitting/plans.h"

namespace curvekrige::release2 {
void useFittingPlans() {
  HAS_TYPE(Plan::method, Method);
  HAS_TYPE(Plan::variogram, VariogramOptions);
  HAS_TYPE(Plan::cokriging, bool);
  HAS_TYPE(Plan::handicap, double);
  call(Plan{given<Method>(), given<VariogramOptions>(), given<bool>(), given<double>()});
  FIRST(Plan, method);
  NEXT(Plan, method, variogram);
  NEXT(Plan, variogram, cokriging);
  NEXT(Plan, cokriging, handicap);
  RETURNS((firstPlans(exactly<const Problem &>())), std::vector<Plan>);
  RETURNS((laterPlans(exactly<const Problem &>(), exactly<const Plan &>())), std::vector<Plan>);
}
}  // namespace curvekrige::release2

#include "curvekrige/fitting/stability.h"

namespace curvekrige::release2 {
void useFittingStability() {
  RETURNS((stabilised(exactly<const Variogram &>(), exactly<const Problem &>(), exactly<const Matrix &>(),
                      exactly<Feedback &>())),
          Variogram);
  RETURNS((stabilised(exactly<const Variogram &>(), exactly<const Problem &>(), exactly<const Matrix &>(),
                      exactly<Feedback &>(), exactly<const Vector &>())),
          Variogram);
}
}  // namespace curvekrige::release2

#include "curvekrige/diagnostics/variogramviews.h"

namespace curvekrige::release2 {
void useDiagnosticsVariogramviews() {
  static_assert(
      countFromZero({VariogramView::Kind::Trace, VariogramView::Kind::Component, VariogramView::Kind::Rest,
                     VariogramView::Kind::Knot, VariogramView::Kind::Joint}));
  HAS_TYPE(VariogramView::kind, VariogramView::Kind);
  HAS_TYPE(VariogramView::name, std::string);
  HAS_TYPE(VariogramView::component, Index);
  HAS_TYPE(VariogramView::time, double);
  HAS_TYPE(VariogramView::empirical, EmpiricalVariogram);
  HAS_TYPE(VariogramView::model, Variogram);
  HAS_TYPE(VariogramView::isFromCovariances, bool);
  HAS_TYPE(VariogramView::expected, Vector);
  HAS_TYPE(VariogramView::lower, Vector);
  HAS_TYPE(VariogramView::upper, Vector);
  HAS_TYPE(VariogramView::text, std::string);
  HAS_TYPE(VariogramView::isWithoutTrend, bool);
  RETURNS((given<const VariogramView &>().outside()), Index);
  call(VariogramView{given<VariogramView::Kind>(), given<std::string>(), given<Index>(), given<double>(),
                     given<EmpiricalVariogram>(), given<Variogram>(), given<bool>(), given<Vector>(),
                     given<Vector>(), given<Vector>(), given<std::string>(), given<bool>()});
  FIRST(VariogramView, kind);
  NEXT(VariogramView, kind, name);
  NEXT(VariogramView, name, component);
  NEXT(VariogramView, component, time);
  NEXT(VariogramView, time, empirical);
  NEXT(VariogramView, empirical, model);
  NEXT(VariogramView, model, isFromCovariances);
  NEXT(VariogramView, isFromCovariances, expected);
  NEXT(VariogramView, expected, lower);
  NEXT(VariogramView, lower, upper);
  NEXT(VariogramView, upper, text);
  NEXT(VariogramView, text, isWithoutTrend);
  RETURNS((variogramViews(exactly<const Problem &>(), exactly<const Candidate &>(), exactly<Feedback &>())),
          std::vector<VariogramView>);
}
}  // namespace curvekrige::release2

#include "curvekrige/fitting/contest.h"

namespace curvekrige::release2 {
void useFittingContest() {
  HAS_TYPE(Entry::candidate, Candidate);
  HAS_TYPE(Entry::plan, Plan);
  HAS_TYPE(Entry::errors, Matrix);
  HAS_TYPE(Entry::rmse, double);
  HAS_TYPE(Entry::meanVariance, double);
  HAS_TYPE(Entry::warnings, std::vector<std::string>);
  HAS_TYPE(Entry::isEligible, bool);
  RETURNS((given<const Entry &>().contender()), Contender);
  call(Entry{given<Candidate>(), given<Plan>(), given<Matrix>(), given<double>(), given<double>(),
             given<std::vector<std::string>>(), given<bool>()});
  FIRST(Entry, candidate);
  NEXT(Entry, candidate, plan);
  NEXT(Entry, plan, errors);
  NEXT(Entry, errors, rmse);
  NEXT(Entry, rmse, meanVariance);
  NEXT(Entry, meanVariance, warnings);
  NEXT(Entry, warnings, isEligible);
  RETURNS((holdContest(exactly<const Problem &>(), exactly<Feedback &>())), std::vector<Entry>);
  RETURNS((judge(exactly<const Problem &>(), exactly<Candidate>(), exactly<const Feedback &>())), Entry);
  RETURNS((predictJudges(exactly<const Problem &>(), exactly<std::shared_ptr<const Model>>(),
                         exactly<const Feedback &>())),
          Latent);
  RETURNS((krigeJudges(exactly<const Problem &>(), exactly<std::shared_ptr<const Model>>(),
                       exactly<const Feedback &>())),
          Latent);
  RETURNS((scoreJudges(exactly<const Problem &>(), exactly<Matrix>(), exactly<Entry &>())), void);
}
}  // namespace curvekrige::release2

#include "curvekrige/diagnostics/survey.h"

namespace curvekrige::release2 {
void useDiagnosticsSurvey() {
  HAS_TYPE(RankedVariogram::family, Family);
  HAS_TYPE(RankedVariogram::variogram, Variogram);
  HAS_TYPE(RankedVariogram::squaredError, double);
  HAS_TYPE(RankedVariogram::rmse, double);
  call(RankedVariogram{given<Family>(), given<Variogram>(), given<double>(), given<double>()});
  FIRST(RankedVariogram, family);
  NEXT(RankedVariogram, family, variogram);
  NEXT(RankedVariogram, variogram, squaredError);
  NEXT(RankedVariogram, squaredError, rmse);
  HAS_TYPE(VariogramSurvey::smoother, Smoother);
  HAS_TYPE(VariogramSurvey::empirical, EmpiricalVariogram);
  HAS_TYPE(VariogramSurvey::ranking, std::vector<RankedVariogram>);
  HAS_TYPE(VariogramSurvey::components, std::vector<VariogramView>);
  HAS_TYPE(VariogramSurvey::diameter, double);
  call(VariogramSurvey{given<Smoother>(), given<EmpiricalVariogram>(), given<std::vector<RankedVariogram>>(),
                       given<std::vector<VariogramView>>(), given<double>()});
  FIRST(VariogramSurvey, smoother);
  NEXT(VariogramSurvey, smoother, empirical);
  NEXT(VariogramSurvey, empirical, ranking);
  NEXT(VariogramSurvey, ranking, components);
  NEXT(VariogramSurvey, components, diameter);
  RETURNS((surveyVariograms(exactly<Observations>(), exactly<FitOptions>(), exactly<Index>(),
                            exactly<Feedback &>())),
          VariogramSurvey);
}
}  // namespace curvekrige::release2
