#include "plugin/viewer/recorded.h"

#include <qgsprocessingcontext.h>

#include "curvekrige/kernels/linalg.h"
#include "processing/adapter/algorithm.h"
#include "processing/parameters/layers.h"
#include "processing/parameters/prediction.h"

namespace curvekrige {
namespace {

void declareRecorded(Declaration &declaration) {
  declareCurveInput(declaration);
  declaration.add(kSlices);
  declaration.add(kPeriods);
  declaration.add(kStatistic);
}

template <typename Reader>
auto readRecorded(const QVariantMap &parameters, QgsProject *project, const Reader &read) {
  const std::unique_ptr<QgsProcessingAlgorithm> declared(Algorithm({.declare = declareRecorded}).create());
  QgsProcessingContext context;
  context.setProject(project);
  return read(dynamic_cast<const Algorithm &>(*declared).argumentsOf(parameters, context));
}

}  // namespace

LayerInput openAsRecorded(const QString &layer, const QJsonObject &inputs, QgsProject &project) {
  QVariantMap parameters = inputs.toVariantMap();
  parameters[kInput.name] = layer;
  return readRecorded(parameters, &project, openStations);
}

RecordedPeriods::RecordedPeriods(const QJsonObject &inputs) {
  readRecorded(inputs.toVariantMap(), nullptr, [this](const Arguments &arguments) {
    mPeriods = readPeriods(arguments);
    mSlices = readSlices(arguments);
  });
}

QString RecordedPeriods::applyTo(CurveLayer &stations, Feedback &feedback) const {
  if (mPeriods.periods.isEmpty()) return {};
  const Vector &observed = stations.slices.times;
  const PeriodPlan plan =
      planPeriods(mPeriods, chooseTimes(mSlices, stations.slices), stations.slices, feedback);
  if (plan.isIntegral && mPeriods.isSum)
    refuse(tr("The raster holds integrals, in another unit than theirs."));
  if (plan.isIntegral) return {};

  Matrix weights = Matrix::Zero(observed.size(), plan.weights.cols());
  for (Index t = 0; t < plan.times.size(); ++t) {
    const auto same = std::lower_bound(observed.begin(), observed.end(), plan.times[t]);
    if (same != observed.end() && *same == plan.times[t])
      weights.row(same - observed.begin()) = plan.weights.row(t);
  }
  const auto isGap = stations.values.array().isNaN();
  const Eigen::ArrayXXd sums = product(Matrix(isGap.select(0, stations.values)), weights),
                        shares = product(Matrix((!isGap).cast<double>()), weights).array().rowwise() /
                                 plan.weights.colwise().sum().array();
  stations.values = (shares >= kNearlyComplete - 1e-9).select(sums / shares, kNoData);
  stations.slices = plan.periods;
  return mPeriods.isSum ? tr("The stations show their sums, scaled up where up to a tenth is missing.")
                        : tr("The stations show their means, where at most a tenth is missing.");
}

}  // namespace curvekrige
