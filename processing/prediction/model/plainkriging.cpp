#include "processing/prediction/model/plainkriging.h"

#include <QtMath>

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/longrecord.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/direction.h"
#include "curvekrige/fitting/problem.h"
#include "processing/common/log.h"
#include "processing/common/text.h"

namespace curvekrige {
namespace {

constexpr Index kValuesCompared = 20000;

double rootMeanSquare(const Eigen::ArrayXXd &errors) {
  return std::sqrt(errors.isNaN().select(0, errors.square()).sum() /
                   static_cast<double>((!errors.isNaN()).count()));
}

}  // namespace

std::optional<Scores> scoresOfPlainKriging(const Fit &fit, FitOptions options,
                                           const ValidationOptions &validation, const Validation &own,
                                           Feedback &progress) {
  const Observations &all = fit.problem->observations;
  options.trend = Trend::None;
  options.smoothDrift = false;
  // Of given models, only the first of trace cokriging describes the curves by themselves.
  const bool keepsFirst = !options.given.empty() && !all.covariables.empty() && fit.method == Method::Trace;
  options.given.resize(keepsFirst ? 1 : 0);
  // Both must be scored on the same values, so it gets those that the full model trusted.
  const ObservationErrors &errors = fit.model->errors;
  const Sample &primary = all.primary;
  const Index count = primary.times.size(), seen = (!primary.values.array().isNaN()).count();
  const bool isLong = isLongRecord(count, seen) && !options.smoothing.isSpecified();
  const Indices times = isLong ? runsOfTimes(count, kValuesCompared * count / seen) : allIndices(count);
  Sample trusted{primary.name, primary.xy, primary.times(times),
                 selectColumns(fit.along ? observedDirections(fit) : primary.values, times), primary.errors};
  if (isLong && options.method == Method::Auto) {
    options.method = Method::Trace;
    options.smoothing = {BasisChoice::None};
    if (options.variogram.fit == FitMethod::Auto) options.variogram.fit = FitMethod::Reml;
  }
  if (fit.along)
    trusted.errors = trusted.errors.unaryExpr([](double error) { return qRadiansToDegrees(error); });
  for (const Cell &cell : errors.faultyValues)
    if (const auto found = std::ranges::lower_bound(times, cell.time);
        found != times.end() && *found == cell.time)
      trusted.values(cell.station, found - times.begin()) = kNoData;
  Indices kept = errors.soundStations(trusted.xy.rows());
  std::erase_if(kept, [&](Index i) { return trusted.values.row(i).array().isNaN().all(); });
  ValidationOptions same = validation;
  same.stations.clear();
  for (Index k = 0; k < std::ssize(kept); ++k)
    if (std::ranges::binary_search(validation.stations, kept[k])) same.stations.push_back(k);
  options.robust = false;
  Quiet quiet(progress);
  try {
    const Fit plain = fitModel({all.space, trusted.rows(kept)}, options, quiet);
    Scores scores = crossValidate(plain, same, quiet).pooled;
    if (!isLong) return scores;
    logInfo(progress, tr("Plain kriging is compared at %1 of the times.").arg(times.size()));
    Indices rows = allIndices(own.errors.rows());
    std::erase_if(rows, [&](Index k) {
      return errors.isFaulty(validation.stations.empty() ? k : validation.stations[k]);
    });
    const double factor = own.pooled.rmse / rootMeanSquare(own.errors(rows, times));
    for (double *score : {&scores.rmse, &scores.mae, &scores.crps})
      *score *= std::isfinite(factor) ? factor : 1;
    return scores;
  } catch (const InputError &error) {
    logInfo(progress,
            tr("There is no plain kriging to compare with: %1").arg(QString::fromUtf8(error.what())));
    return {};
  }
}

}  // namespace curvekrige
