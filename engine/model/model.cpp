#include "curvekrige/model/model.h"

#include "curvekrige/core/statistics.h"

namespace curvekrige {
namespace {

void expect(bool holds, const char *part) {
  if (!holds) throw InputError(concat("The model's ", part, " are inconsistent. Fit it again."));
}

bool hasShape(const Matrix &matrix, Index rows, Index columns) {
  return matrix.rows() == rows && matrix.cols() == columns && matrix.allFinite();
}

void validateTerms(const std::vector<Term> &terms, Index inputs) {
  for (const Term &term : terms) {
    const bool spline = term.kind == Term::Kind::Smooth || term.kind == Term::Kind::Tensor;
    expect(spline ? term.splines >= 4 && term.splines <= 100 : term.splines == 0, "drift terms");
    expect(term.means.size() == term.width(), "drift terms");
    for (size_t k = 0; k < 2; ++k)
      expect(term.inputs[k] >= 0 && term.inputs[k] < inputs && term.low[k] < term.high[k] &&
                 std::isfinite(term.high[k] - term.low[k]),
             "drift terms");
  }
}

void validateBlock(const Block &block, const Model &model) {
  const Process &process = block.process;
  const Index predicted = process.predicted();
  expect(process.fits(*model.network), "variograms");
  Index rows = 0;
  for (const Index set : process.sets) rows += model.network->stations(set).rows();
  expect(block.basis && block.data && hasShape(*block.data, rows, block.data->cols()), "data");
  const Index size = block.basis->size(), columns = predicted * block.data->cols(),
              times = model.times.size();
  expect(block.loadings.size() == 0 ? predicted == 1 && columns == size
                                    : hasShape(block.loadings, columns, size),
         "loadings");
  expect((block.offset.size() == 0 || block.offset.size() == size) && block.weight.size() == times,
         "weights");
  expect(block.profile.size() == 0 || hasShape(block.profile, predicted, times), "variances");
}

void validateErrors(const ObservationErrors &errors, Index stations, Index times) {
  const auto isTime = [&](Index time) { return time >= 0 && time < times; };
  const auto isCell = [&](const Cell &cell) {
    return cell.station >= 0 && cell.station < stations && isTime(cell.time);
  };
  const auto isByCell = [&](const std::shared_ptr<const Matrix> &variances) {
    return variances && hasShape(*variances, stations, times) && variances->minCoeff() >= 0;
  };
  const TimeVariogram &along = errors.alongCurve;
  expect((errors.stations.size() == 0 || errors.stations.size() == stations) &&
             (errors.stations.array() >= 0).all() && std::ranges::all_of(errors.faultyValues, isCell) &&
             std::ranges::all_of(errors.unsupported, isTime) &&
             ((!errors.own && !errors.shared) || (isByCell(errors.own) && isByCell(errors.shared))) &&
             hasShape(along.semivariances, along.lags.size(), 1) && std::ranges::is_sorted(along.lags),
         "observation errors");
}

void validateLocal(const LocalVariance &local, const Model &model) {
  if (local.isEmpty()) return;
  const Index covariates = model.network->options().covariates.cols(),
              features = LocalVariance::kFirstOfCovariates + covariates;
  const Indices &stations = local.stations;
  expect(!stations.empty() && std::ranges::is_sorted(stations) && stations.front() >= 0 &&
             stations.back() < model.network->stations().rows() &&
             local.errors.rows() == std::ssize(stations) && local.errors.cols() == model.times.size() &&
             (local.levels.size() == 0 || hasShape(local.levels, model.times.size(), 1)) &&
             local.covariateScales.size() == covariates && covariates == model.covariates.fixed.cols() &&
             hasShape(local.coefficients, features, 1) && hasShape(local.low, features, 1) &&
             hasShape(local.high, features, 1) && (local.low.array() <= local.high.array()).all(),
         "local variances");
}

void validateRain(const RainModel &rain, const Model &model) {
  if (rain.isEmpty()) return;
  const Index stations = model.network->stations().rows(), features = RainModel::kDeviationFeatures;
  const auto isSeries = [&](Index k) { return k >= 0 && k < std::ssize(model.covariates.varying); };
  expect(rain.amounts.rows() == stations && rain.amounts.cols() == model.times.size() &&
             (rain.amounts.array() >= 0).any() && rain.unit > 0 && rain.spacing > 0 &&
             hasShape(rain.reliability, stations, 1) && std::ranges::all_of(rain.series, isSeries) &&
             rain.seriesUnits.size() == std::ssize(rain.series) &&
             hasShape(rain.centre, rain.centreFeatures(), 1) && hasShape(rain.deviation, features, 1) &&
             hasShape(rain.low, features, 1) && hasShape(rain.high, features, 1) && rain.lasting >= 0 &&
             rain.lasting <= 1 && std::abs(rain.persistence) <= 1,
         "rain parameters");
}

void validateDirection(const DirectionModel &direction, const Model &model) {
  if (direction.isEmpty()) return;
  const Model &along = *direction.along;
  expect(along.direction.isEmpty() && along.rain.isEmpty() && model.rain.isEmpty(), "directions");
  along.validate();
  expect(along.times.size() == model.times.size() &&
             along.network->stations().rows() == model.network->stations().rows() &&
             along.network->options().sets.size() == model.network->options().sets.size() &&
             along.covariates.fixed.cols() == model.covariates.fixed.cols() &&
             along.covariates.varying.size() == model.covariates.varying.size(),
         "directions");
}

bool hasTermOf(const Model &model, Index covariate) {
  const auto isIt = [=](const Term &term) { return term.inputs[0] == kFirstCovariate + covariate; };
  return std::ranges::any_of(model.drift, isIt) || std::ranges::any_of(model.surface.terms, isIt);
}

}  // namespace

double Calibration::multiplier(double confidence) const {
  if (!(confidence > 0 && confidence < 1))
    throw InputError("CONFIDENCE must lie between 0 and 1, such as 0.9.");
  const double normal = normalQuantile((1 + confidence) / 2);
  if (widening.size() == 0) return normal;
  const double half = 0.5 / static_cast<double>(widening.size());
  return normal * interpolate(widening.transpose(), Vector::LinSpaced(widening.size(), half, 1 - half),
                              Vector::Constant(1, confidence))
                      .value();
}

bool Model::covers(double time) const {
  const double first = times[0], last = times[times.size() - 1], slack = 1e-9 * (last - first);
  return period > 0 ? std::isfinite(time) : time >= first - slack && time <= last + slack;
}

bool Model::needsVariance() const {
  return estimate == Estimate::Mean ? transform.kind != Transform::Kind::None : calibration.skewed.size() > 0;
}

bool Model::reads(Index covariate) const {
  const auto inBlock = [=](const Block &block) { return block.process.model.entries[0].reads(covariate); };
  return hasTermOf(*this, covariate) || std::ranges::any_of(blocks, inBlock) ||
         (direction.along && direction.along->reads(covariate));
}

bool Model::leansOn(Index covariate) const {
  const auto inBlock = [=](const Block &block) {
    return block.process.model.entries[0].withoutShrunkSlopes().reads(covariate);
  };
  return covariate < covariates.fixed.cols() - derivedCovariates &&
         (hasTermOf(*this, covariate) || std::ranges::any_of(blocks, inBlock));
}

void Model::validate() const {
  Basis::linear(times);
  expect(network != nullptr, "stations");
  const Index stations = network->stations().rows(), count = times.size();
  expect(!blocks.empty() && network->options().neighbours >= 0 && network->options().radius > 0, "settings");
  for (const Block &block : blocks) validateBlock(block, *this);
  expect(covariates.fixed.cols() == 0 || covariates.fixed.rows() == stations, "covariates");
  expect(surfaceLeverages.size() == 0 || surfaceLeverages.size() == stations, "drift terms");
  expect(derivedCovariates >= 0 && derivedCovariates <= covariates.fixed.cols(), "covariates");
  for (const Matrix &covariate : covariates.varying)
    expect(hasShape(covariate, stations, count), "covariates");
  validateTerms(drift, kFirstCovariate + covariates.fixed.cols());
  validateTerms(surface.terms, kFirstCovariate + covariates.fixed.cols());
  validateTerms(varying.terms, std::ssize(covariates.varying));
  expect(hasShape(network->options().drift, stations, width(drift)), "drift terms");
  const Index columns = 1 + width(surface.terms), features = width(varying.terms);
  expect(surface.isEmpty() || (hasShape(surface.coefficients, columns, count) &&
                               hasShape(surface.inverse, columns, columns) && surface.noise.size() == count),
         "spline coefficients");
  expect(varying.isEmpty() || (hasShape(varying.coefficients, features, count) &&
                               hasShape(varying.covariances, features * features, count)),
         "drift coefficients");
  for (const Block &block : blocks)
    expect(block.process.sets.size() == 1 || (drift.empty() && surface.isEmpty() && varying.isEmpty()),
           "drift terms");
  validateErrors(errors, stations, count);
  validateLocal(localVariance, *this);
  validateRain(rain, *this);
  validateDirection(direction, *this);
  expect(calibration.scale.size() == count && calibration.unexplained.size() == count, "variances");
}

}  // namespace curvekrige
