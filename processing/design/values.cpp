#include "processing/design/values.h"

#include <numeric>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/design/outlook.h"
#include "curvekrige/fitting/distributionchoice.h"
#include "curvekrige/fitting/task.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/input/readers/reader.h"
#include "processing/prediction/observations/driftsources.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

constexpr Index kMostSlices = 24;  // a round choice that bounds the time

// The one station with the largest, if no other comes level with it, as values below a limit of detection do.
std::optional<Index> soleLargest(const Vector &values) {
  Index largest = 0;
  const double top = values.array().isNaN().select(-kInfinity, values).maxCoeff(&largest);
  return (values.array() == top).count() == 1 ? std::optional(largest) : std::nullopt;
}

}  // namespace

NetworkValues::NetworkValues(const DesignOptions &options, const DesignDomain &domain,
                             std::shared_ptr<const Model> model, const Feedback &feedback)
    : mOptions(options), mDomain(domain) {
  if (model) {
    mFitted.observed = domain.network.curves;
    mFitted.model = std::move(model);
    mFitted.drift = domain.network.drift;
    // A design's variograms take any values to be normal, which would make every dry day a toss-up.
    try {
      Quiet quiet(feedback);
      if (chooseDistribution(mFitted.observed.values, options.fit) == DistributionKind::Rain)
        mFitted.model = fitModel(domain.network.observations, options.fit, quiet).model;
    } catch (const InputError &error) {
      mFitted.model.reset();
      mObstacle = QString::fromUtf8(error.what());
    }
  } else if (options.stations) {
    readAndKrige(feedback);
  }
}

void NetworkValues::readAndKrige(const Feedback &feedback) {
  Quiet quiet(feedback);
  try {
    CurveLayer &layer = mFitted.observed;
    layer = readCurves(mOptions.stations.value(), quiet,
                       {.fewestStations = 1, .ownTimes = input::OwnTimes::Model});
    moveIntoWaters(mDomain.network.sites.waters, layer, quiet);
    mFitted.drift = driftSources(mOptions.observations, layer, quiet);
    Observations observations = readObservations(mOptions.observations, layer, mFitted.drift, quiet);
    FitOptions fit = mOptions.fit;
    fit.method = Method::Trace;
    fit.components.reset();
    fit.given = {std::accumulate(fit.given.begin(), fit.given.end(), Variogram())};
    mFitted.model = fitModel(taskAsGiven(std::move(observations), fit), quiet).model;
  } catch (const InputError &error) {
    mObstacle = QString::fromUtf8(error.what());
  }
}

Vector NetworkValues::slices() const {
  const Vector &times = mFitted.model->times;
  return times(sampleIndices(times.size(), kMostSlices));
}

Outlook NetworkValues::outlook(Feedback &feedback) const {
  const DesignProblem &problem = mDomain.problem;
  const Sites &targets = mDomain.targets;
  Vector present(targets.size());
  if (mFitted.model) {
    const NetworkVariance variance(problem.model(), problem.stations, feedback);
    Quiet quiet(feedback);
    parallelChunks(present.size(), 512, quiet, [&](Index first, Index count) {
      Indices rows = allIndices(count);
      for (Index &row : rows) row += first;
      present.segment(first, count) = variance.at(problem.targets.rows(rows));
    });
  }
  const bool isNeeded = problem.criterion == Criterion::Amount || mOptions.threshold;
  if (mFitted.model && present.allFinite()) {
    try {
      const LayerPredictor predictor(mFitted, slices(), feedback);
      const DriftSampler &drift = predictor.drift();
      return outlookOf(predictor.engine(), targets.xy,
                       drift.at(targets.xy, drift.fieldsOf(targets), true, feedback), present,
                       mOptions.threshold, feedback);
    } catch (const InputError &error) {
      if (isNeeded) throw;
      logInfo(feedback,
              tr("There is no standard error in the data's units: %1").arg(QString::fromUtf8(error.what())));
      return {};
    }
  }
  if (isNeeded) {
    refuse(tr("%1 needs the values that the present stations measure. Give enough stations with curves in "
              "INPUT, or use CRITERION=mean. %2")
               .arg(mOptions.threshold ? "THRESHOLD" : "CRITERION=amount", mObstacle)
               .trimmed());
  }
  if (mOptions.fit.transform.kind != Transform::Kind::None) return {};
  const Vector &times = mFitted.observed.slices.times;
  if (times.size() == 0)
    logInfo(feedback,
            tr("There are no curves, so the standard error takes VARIOGRAM to be of a single slice."));
  return plainOutlook(targets.size(), times.size() > 0 ? quadratureWeights(times).sum() : 1);
}

// The design may have read its stations without their curves, so places match the two.
Indices NetworkValues::closedRows(const Design &design) const {
  const Matrix &xy = mFitted.observed.sites.xy;
  Indices rows;
  for (const DesignStep &step : design.steps)
    for (Index i = 0; i < xy.rows() && !step.isAddition; ++i)
      if (xy.row(i) == mDomain.network.sites.xy.row(step.index)) rows.push_back(i);
  return rows;
}

void NetworkValues::warnOfExtremes(const Design &design, Feedback &feedback) const {
  const Indices closed = closedRows(design);
  if (closed.empty()) return;
  const Matrix &values = mFitted.observed.values;
  const auto isGap = values.array().isNaN();
  const Vector highest = isGap.select(-kInfinity, values).rowwise().maxCoeff(),
               lowest = isGap.select(kInfinity, values).rowwise().minCoeff(),
               means =
                   isGap.select(0, values).rowwise().sum().array() / (!isGap).cast<double>().rowwise().sum();
  for (const Index row : closed) {
    QStringList records;
    const auto check = [&](const QString &name, const Vector &figures, double sign) {
      if (soleLargest(sign * figures) == row)
        records << QString("%1 (%2)").arg(name, formatNumber(figures[row]));
    };
    check(tr("highest value"), highest, 1);
    check(tr("lowest value"), lowest, -1);
    if (values.cols() > 1) {
      check(tr("highest mean"), means, 1);
      check(tr("lowest mean"), means, -1);
    }
    if (records.isEmpty()) continue;
    const QString remedy =
        mFitted.model && mFitted.model->errors.isFaulty(row)
            ? tr("It was taken for faulty. If its values are right, set ROBUST=off, or name it in KEEP.")
        : mDomain.problem.criterion == Criterion::Mean || mDomain.problem.criterion == Criterion::Worst
            ? tr("To keep it, name it in KEEP. CRITERION=amount or threshold takes the values into account.")
            : tr("To keep it, name it in KEEP.");
    logWarning(
        feedback,
        tr("The design closes '%1', which has the network's %2. Its neighbours cannot show such "
           "an extreme, so maps without it will miss it. %3")
            .arg(mFitted.observed.sites.ids[static_cast<int>(row)], records.join(tr(" and ")), remedy));
  }
}

Matrix NetworkValues::mapsWithAndWithout(const Design &design, const Matrix &xy,
                                         const Feedback &feedback) const {
  const Indices closed = closedRows(design);
  if (!mFitted.model || closed.empty() || std::ssize(closed) == mFitted.observed.sites.size()) return {};
  LayerModel reduced{{.sites = {.crs = mDomain.crs()}}, mFitted.model, mFitted.drift};
  Matrix means(xy.rows(), 2);
  Quiet quiet(feedback);
  for (Index k = 0; k < 2; ++k) {
    if (k == 1) reduced.model = withoutStations(*mFitted.model, closed);
    const LayerPredictor predictor(reduced, slices(), feedback);
    parallelChunks(xy.rows(), 256, quiet, [&](Index first, Index count) {
      means.col(k).segment(first, count) =
          predictor.predict(xy.middleRows(first, count), {.surface = true}, feedback)
              .values()
              .rowwise()
              .mean();
    });
  }
  return means;
}

}  // namespace curvekrige
