#include "processing/prediction/model/cautions.h"

#include "curvekrige/core/statistics.h"
#include "processing/input/data/messages.h"
#include "processing/report/sections/curves.h"

namespace curvekrige {
namespace {

constexpr size_t kStationsDrawn = 6;

Indices faultyStations(const LayerModel &fitted) {
  Indices faulty;
  for (Index i = 0; i < fitted.observed.sites.size(); ++i)
    if (fitted.model->errors.isFaulty(i)) faulty.push_back(i);
  return faulty;
}

Matrix unsupportedShares(const Model &model, const Vector &slices) {
  Matrix isUnsupported = Matrix::Zero(1, model.times.size());
  for (const Index time : model.errors.unsupported) isUnsupported(time) = 1;
  return interpolate(isUnsupported, model.times, slices);
}

}  // namespace

QStringList faultsByStation(const LayerModel &fitted) {
  const Slices &slices = fitted.observed.slices;
  std::vector<QStringList> times(fitted.observed.sites.size());
  for (const Cell &cell : fitted.model->errors.faultyValues)
    times[cell.station] << slices.axis.label(slices.times[cell.time]);
  QStringList faults;
  for (Index i = 0; i < std::ssize(times); ++i) {
    faults << (fitted.model->errors.isFaulty(i) ? QStringLiteral("station")
               : times[i].isEmpty()             ? QString()
                                                : QStringLiteral("values at ") + times[i].join(", "));
  }
  return faults;
}

void logHoles(const ObservationErrors &errors, const Slices &observed, const Vector &slices,
              Feedback &feedback) {
  const Vector variances = errors.varianceInHoles(observed.times, slices);
  QStringList loose;
  for (Index k = 0; k < slices.size(); ++k)
    if (errors.alongCurve.isLoose(variances[k])) loose << observed.axis.label(slices[k]);
  if (loose.isEmpty()) return;
  logWarning(feedback, tr("No station has a value near %1 of the slices: %2. They bridge the hole, "
                          "with standard errors as wide as the records' own swings.")
                           .arg(QString::number(loose.size()), input::firstNames(loose)));
}

void logHoles(const LayerModel &fitted, const Vector &slices, Feedback &feedback) {
  const Indices saved = slicesOfSaved(fitted, slices);
  Indices others = allIndices(slices.size());
  std::erase_if(others, [&](Index k) { return std::ranges::binary_search(saved, k); });
  if (!saved.empty()) logHoles(*fitted.saved, slices(saved), feedback);
  logHoles(fitted.model->errors, fitted.observed.slices, slices(others), feedback);
}

void logSavedCautions(const LayerModel &fitted, const Slices &slices, Feedback &feedback) {
  const Model &model = *fitted.model;
  QStringList names;
  for (const Index i : faultyStations(fitted)) names << fitted.observed.sites.ids[static_cast<int>(i)];
  if (!names.isEmpty()) {
    logWarning(feedback,
               tr("The model gives no weight to %1 station(s) that grossly contradict their neighbours: %2.")
                   .arg(QString::number(names.size()), input::firstNames(names)));
  }
  Matrix shares = unsupportedShares(model, slices.times);
  if (const Indices saved = slicesOfSaved(fitted, slices.times); !saved.empty())
    shares(0, saved) = unsupportedShares(*fitted.saved->model, slices.times(saved));
  names.clear();
  for (Index k = 0; k < shares.size(); ++k)
    if (shares(k) >= 0.5) names << slices.axis.label(slices.times[k]);
  if (names.isEmpty()) return;
  logWarning(feedback,
             tr("Under three stations have a value at %1 of the slices: %2. They are mostly guesses, with "
                "wide standard errors.")
                 .arg(QString::number(names.size()), input::firstNames(names)));
}

QStringList causesOfNoData(const Model &model, bool hasBottom, QStringList causes) {
  if (std::isfinite(model.network->options().radius)) causes << tr("no station lies within RADIUS");
  if (model.covariates.fixed.cols() > 0 || !model.covariates.varying.empty())
    causes << tr("a covariate has none");
  if (hasBottom) causes << tr("BOTTOM has none or lies above the first slice");
  if (model.space.waters)
    causes << tr("they lie on land, inside a barrier, or where no path leads to a station");
  if (causes.isEmpty()) causes << tr("they lie off the globe");
  return causes;
}

void addFaults(Page &page, const LayerModel &fitted, const Matrix &heldOutErrors) {
  const CurveLayer &layer = fitted.observed;
  const Indices faulty = faultyStations(fitted);
  const std::vector<Cell> &cells = fitted.model->errors.faultyValues;
  if (faulty.empty() && cells.empty()) return;
  const auto idOf = [&](Index i) { return layer.sites.ids[static_cast<int>(i)]; };
  page.section(tr("Faulty stations and values"))
      .paragraph(tr(
          "These grossly contradict their neighbours. They have no weight, and are left out of the overall "
          "scores and of the intervals. Check their units and places. If they are right, add a covariate "
          "that "
          "explains them, or set ROBUST=off."));

  QList<QStringList> rows;
  for (size_t k = 0; k < faulty.size(); ++k) {
    const Matrix observed = layer.values.row(faulty[k]);
    const Matrix predicted =
        heldOutErrors.size() > 0 ? Matrix(observed + heldOutErrors.row(faulty[k])) : kNoData * observed;
    rows << QStringList{idOf(faulty[k]), formatNumber(meanOfColumns(observed.transpose())[0]),
                        formatNumber(meanOfColumns(predicted.transpose())[0])};
    if (k >= kStationsDrawn) continue;
    const double radius = layer.slices.times.size() > 60 ? 1.3 : 3;
    page.figure(
        curvePlot(layer.slices, layer.label())
            .points(layer.slices.times, observed.transpose(), {tr("observed"), categoryColour(1), radius})
            .points(layer.slices.times, predicted.transpose(),
                    {tr("from the neighbours"), categoryColour(0), radius}),
        idOf(faulty[k]));
  }
  if (!rows.isEmpty())
    page.table({tr("Station"), tr("Its mean"), tr("From the neighbours")}, rows,
               tr("The stations without weight."));
  rows.clear();
  for (const auto &[i, t] : cells)
    rows << QStringList{idOf(i), layer.slices.axis.label(layer.slices.times[t]),
                        formatNumber(layer.values(i, t))};
  if (!rows.isEmpty())
    page.table({tr("Station"), tr("Time"), tr("Value")}, rows, tr("The values that count as gaps."));
}

}  // namespace curvekrige
