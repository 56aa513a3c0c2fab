#include "processing/prediction/report/report.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/prediction/localfeatures.h"
#include "curvekrige/variogram/notation.h"
#include "processing/common/text.h"
#include "processing/input/data/distance.h"
#include "processing/input/readers/reader.h"
#include "processing/prediction/model/cautions.h"
#include "processing/prediction/outputs/validation.h"
#include "processing/prediction/report/covariates.h"
#include "processing/prediction/report/reportmaps.h"
#include "processing/report/sections/breaks.h"
#include "processing/report/sections/coverage.h"
#include "processing/report/sections/curves.h"
#include "processing/report/sections/drift.h"
#include "processing/report/sections/errors.h"
#include "processing/report/sections/rain.h"
#include "processing/report/sections/variograms.h"

namespace curvekrige {
namespace {

constexpr Index kTargetsShown = 6, kFewStations = 20, kPropertiesShown = 3;

// A long list of shrunk slopes is summed up.
QString shortVariogram(const LayerModel &fitted) {
  if (leadVariogram(*fitted.model).shrunkSlopes().structures.empty()) return fitted.variogram;
  return QString::fromStdString(
      describe(parseVariograms(fitted.variogram.toStdString()), fitted.model->network->diameter()));
}

void addOpening(Page &page, const LayerModel &fitted, const Findings &findings,
                const ValidationOptions &options) {
  const CurveLayer &layer = fitted.observed;
  page.opening(describeLayer(layer));
  if (const Fit *fit = findings.fit) {
    const auto used =
        std::ranges::count_if(fit->ranking, [](const RankedCandidate &row) { return row.weight > 0; });
    const QString lead =
        QString::fromStdString(std::ranges::max(fit->ranking, {}, &RankedCandidate::leads).description);
    page.opening(used > 1 ? tr("The prediction averages %1 of the %2 models tried, led by: %3.")
                                .arg(QString::number(used), QString::number(fit->ranking.size()), lead)
                          : tr("The model used is: %1.").arg(lead));
  } else {
    page.opening(tr("The saved model has the method %1 and the variogram %2.")
                     .arg(fitted.method, shortVariogram(fitted)));
  }
  const Transform::Kind scale = fitted.model->transform.kind;
  addScale(page, scale);
  if (scale != Transform::Kind::None && fitted.model->estimate == Estimate::Median)
    page.opening(tr("The values predicted at places are medians. Means over areas and periods are higher."));
  const Scores &scores = findings.validation.pooled;
  if (scores.count == 0) return;
  page.opening(tr("By %1, a prediction is typically off by %2 (RMSE), and the %3% intervals hold %4% of the "
                  "held-out values.")
                   .arg(describeScheme(options), formatNumber(scores.rmse, 3),
                        formatNumber(100 * options.confidence), formatNumber(100 * scores.coverage, 3)));
  if (!fitted.model->rain.isEmpty()) page.opening(tr("The values are mapped as rain."));
  if (!fitted.model->direction.isEmpty())
    page.opening(
        tr("The values are directions. Variograms and candidates below are of the unit vector's component "
           "across the mean direction."));
  if (findings.plain) page.opening(describeComparison(findings));
}

QStringList cautionsOf(const LayerModel &fitted, const Findings &findings, const ValidationOptions &options) {
  QStringList cautions;
  const CurveLayer &layer = fitted.observed;
  if (layer.sites.size() < kFewStations)
    cautions << tr("With %1 stations, the variogram and these scores are themselves uncertain.")
                    .arg(layer.sites.size());
  if (const double gaps = layer.values.array().isNaN().cast<double>().mean(); gaps > 0.05)
    cautions << tr("%1% of the values are gaps. They were filled for the map, with errors that are in its "
                   "standard errors, and are never scored.")
                    .arg(formatNumber(100 * gaps, 2));
  if (findings.validation.pooled.coverage < options.confidence - 0.05)
    cautions << tr("The intervals hold fewer held-out values than they should. Treat them as too narrow.");
  if (std::ranges::count(fitted.drift, DriftSource::Kind::Curves, &DriftSource::kind) > 0 &&
      !options.covariates)
    cautions << tr(
        "Held-out stations keep their measured covariate curves. Where those must be predicted too, errors "
        "are larger.");
  if (fitted.model->network->options().sets.size() > 1 && !options.folds.dropCovariables)
    cautions << tr(
        "Held-out stations keep their covariables. For places where nothing is measured, set CV_COVARIABLES "
        "to drop.");
  if (!options.refit)
    cautions << tr(
        "The intervals were calibrated on the stations that score them. REFIT gives a stricter test.");
  cautions << tr(
      "The scores hold for places like the stations'. Beyond the network, and in terrain that it misses, "
      "expect worse.");
  return cautions;
}

void addRanking(Page &page, const Fit &fit) {
  if (fit.ranking.size() < 2) return;
  QList<QStringList> rows;
  for (const RankedCandidate &row : fit.ranking)
    rows << QStringList{QString::fromStdString(row.description), formatNumber(row.score),
                        formatNumber(row.rmse), formatNumber(std::round(100 * row.weight))};
  rows << QStringList{tr("The model used"), "", formatNumber(fit.rmse), "100"};
  page.section(tr("Models compared"))
      .table(
          {tr("Candidate"), tr("Score"), tr("RMSE"), tr("Weight (%)")}, rows,
          tr("At %1 held-out stations. The score is the CRPS in deviations of the data, and lower is better. "
             "Candidates that the stations cannot tell apart share the weight, and one whose errors "
             "offset the others' earns some. Only the last row allows for the choice having been made on "
             "these stations.")
              .arg(fit.problem->validationStations().size()),
          static_cast<int>(rows.size()) - 1);
}

void addModel(Page &page, const CurveLayer &layer, const Fit &fit, Feedback &progress) {
  const Problem &problem = *fit.problem;
  const Model &model = *fit.model;
  const Matrix filled = selectRows(problem.residuals, problem.validationStations());
  const bool isRaw = model.surface.isEmpty() && model.varying.isEmpty() &&
                     model.transform.kind == Transform::Kind::None && model.direction.isEmpty();
  const Curves curves = fit.smoother.apply(filled);
  page.section(tr("The curves"));
  addObservedCurves(page, layer);
  const QString label = isRaw ? layer.label() : tr("what is kriged, after any transform and drift");
  Quiet quiet(progress);
  if (fit.smoother.choice != BasisChoice::None || !isRaw || layer.values.hasNaN())
    addFittedCurves(page, layer, curves, fit.smoother, label);
  addStationMap(page, layer);
  if (const Components components = principalComponents(curves, {.share = 0.99, .most = 6});
      components.size() > 0) {
    page.section(tr("Principal components"));
    addComponents(page, layer.slices, components);
  }

  const QString unit = distanceUnit(model.space, layer.sites.crs);
  page.section(tr("Spatial structure"));
  if (!fit.lead->cokriging)
    page.paragraph(
        tr("The bins are of what the drift leaves. Fields drawn from the model went through the same steps, "
           "and a sound model has most bins within their range. Far bins rest on few independent "
           "differences, so they may stray together; the near ones matter to kriging."));
  if (!fit.lead->cokriging)
    addVariograms(page, variogramViews(problem, *fit.lead, quiet), layer.slices.axis, unit);
  if (fit.joint)
    addVariograms(page, variogramViews(problem, fit.lead->cokriging ? *fit.lead : *fit.joint, quiet),
                  layer.slices.axis, unit);
  addRanking(page, fit);
}

Validation ofStations(const Validation &validation, const Indices &stations) {
  if (validation.stations.empty()) return validation;
  Validation some{.errors = selectRows(validation.errors, stations),
                  .pooled = validation.pooled,
                  .confidences = selectRows(validation.confidences, stations)};
  if (validation.wetProbabilities.size() > 0)
    some.wetProbabilities = selectRows(validation.wetProbabilities, stations);
  for (const Index i : stations) some.stations.push_back(validation.stations[i]);
  return some;
}

// The covariates, or without any the stations' own elevation.
std::vector<StationProperty> propertiesOf(const LayerModel &fitted, const Indices &stations) {
  static const QRegularExpression elevation("^(elev|alt|height)", QRegularExpression::CaseInsensitiveOption);
  std::vector<StationProperty> properties;
  for (const DriftSource &source : fitted.drift) {
    if (!source.variesInTime() && !source.isLandform() && std::ssize(properties) < kPropertiesShown)
      properties.push_back({source.name, fitted.model->covariates.fixed(stations, std::ssize(properties))});
  }
  const Sites &sites = fitted.observed.sites;
  const QStringList names = sites.fields.names().filter(elevation);
  try {
    if (properties.empty() && !names.isEmpty())
      properties.push_back({names[0], selectRows(numericField(sites, names[0]), stations)});
  } catch (const InputError &) {
    return {};  // a field of text
  }
  return properties;
}

void addTargets(Page &page, const LayerModel &fitted, const PredictionOutputs &outputs, double confidence,
                Feedback &progress) {
  const Index count = std::min(outputs.targets().size(), kTargetsShown);
  if (count == 0) return;
  const Sites targets = selectSites(outputs.targets(), allIndices(count));
  const Vector &times = fitted.model->times;
  const LayerPredictor predictor(fitted, times, progress);
  const Distribution predicted =
      predictor.predict(targets.xy, {.interval = true}, progress, predictor.drift().fieldsOf(targets));
  const Matrix values = predicted.values(), lower = predicted.lower(confidence),
               upper = predicted.upper(confidence);
  const Points stations = fitted.model->network->stations(), places = fitted.model->space.embed(targets.xy);
  page.section(tr("Predicted curves"));
  if (count < outputs.targets().size())
    page.paragraph(tr("The first %1 of the %2 targets.").arg(count).arg(outputs.targets().size()));
  for (int i = 0; i < count; ++i) {
    Index nearest = 0;
    (stations.rowwise() - places.row(i)).rowwise().squaredNorm().minCoeff(&nearest);
    Plot plot = curvePlot(fitted.observed.slices, fitted.observed.label());
    plot.band(times, lower.row(i), upper.row(i), {tr("%1% interval").arg(100 * confidence)})
        .line(times, fitted.observed.values.row(nearest),
              {tr("nearest station, %1").arg(fitted.observed.sites.ids[static_cast<int>(nearest)]),
               categoryColour(1), 1, true})
        .line(times, values.row(i), {tr("predicted")});
    page.figure(plot, tr("The curve at %1, with the interval for a new observation.").arg(targets.ids[i]));
  }
}

}  // namespace

QString describeComparison(const Findings &findings) {
  if (!findings.plain) return {};
  const double own = findings.validation.pooled.rmse, plain = findings.plain->rmse, gain = 1 - own / plain;
  const QString figures =
      tr("Plain kriging has an RMSE of %1, against %2 here").arg(formatNumber(plain), formatNumber(own));
  if (!(std::abs(gain) >= 0.01)) return tr("%1: the extra data make no real difference.").arg(figures);
  return (gain > 0 ? tr("%1: the extra data lower the error by %2%.")
                   : tr("%1: the extra data raise the error by %2%, so prefer krige."))
      .arg(figures, formatNumber(100 * std::abs(gain), 2));
}

QByteArray predictionReport(const QString &title, const LayerModel &fitted, const PredictionOutputs &outputs,
                            const Findings &findings, const QStringList &warnings, Feedback &progress) {
  const ValidationOptions &options = findings.scheme;
  const CurveLayer &layer = fitted.observed;
  Page page(title + ": " + layer.label());
  addOpening(page, fitted, findings, options);
  page.cautions(warnings + cautionsOf(fitted, findings, options));
  addPredictionMaps(page, fitted, outputs, progress);
  outputs.addTo(page, fitted);
  addFaults(page, fitted, findings.validation.errors);
  addBreaks(page, layer);
  // The faults would flatten every other plot.
  const Indices sound = fitted.model->errors.soundStations(layer.sites.size());
  CurveLayer trusted = layer;
  for (const Cell &cell : fitted.model->errors.faultyValues)
    trusted.values(cell.station, cell.time) = kNoData;
  trusted = selectSites(trusted, sound);
  if (findings.fit) {
    addModel(page, trusted, *findings.fit, progress);
    addCovariates(page, fitted, *findings.fit, options.confidence, progress);
  } else {
    page.section(tr("The curves"));
    addObservedCurves(page, trusted);
    addStationMap(page, trusted);
  }
  progress.progress(0.7);
  addCovariateRanges(page, findings.ranges, layer.sites);
  const Validation validation = ofStations(findings.validation, sound);
  addErrors(page, trusted, validation, findings.plain, describeScheme(options));
  addRain(page, trusted, validation);
  addCoverage(page, trusted, validation, propertiesOf(fitted, sound), options.confidence);
  addTargets(page, fitted, outputs, options.confidence, progress);
  progress.progress(1);
  return page.html();
}

}  // namespace curvekrige
