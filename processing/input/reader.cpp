#include "processing/input/reader.h"

#include <cmath>

#include "processing/input/labelled.h"
#include "processing/input/pipeline.h"
#include "processing/input/prepare/sentinels.h"
#include "processing/input/reproject.h"
#include "processing/input/table/source.h"

namespace curvekrige {

using namespace input;

namespace {

QVariant layerValue(const Run &run, const QString &parameter) {
  if (!run.isSet(parameter)) refuse(tr("%1 is not set. Choose a layer.").arg(parameter));
  return run.parameters().value(parameter);
}

/// Reprojects the sites, and returns those that arrive.
Indices moveInto(Sites &sites, const QgsCoordinateReferenceSystem &crs, Run &run, const QString &label) {
  if (!crs.isValid() && sites.crs.isGeographic() && !label.startsWith("INPUT") && run.isSet("INPUT")) {
    run.warn(tr("%1 is in degrees, and is not reprojected. If the stations lack a CRS, set INPUT_CRS.")
                 .arg(label));
  }
  sites.xy = reproject(sites.xy, sites.crs, crs, run.context().transformContext());
  if (crs.isValid()) sites.crs = crs;
  Indices kept;
  QStringList lost;
  for (Index i = 0; i < sites.size(); ++i)
    sites.xy.row(i).allFinite() ? kept.push_back(i) : lost.append(sites.ids[i]);
  if (kept.empty())
    refuse(tr("%1: no point has a location in the stations' CRS. Check its coordinates and CRS.").arg(label));
  if (!lost.isEmpty()) {
    run.warn(tr("%1: dropped %2 point(s) that cannot be reprojected: %3.")
                 .arg(label, QString::number(lost.size()), firstNames(lost)));
  }
  return kept;
}

}  // namespace

CurveLayer readCurves(Run &run, Feedback &progress, const ReadOptions &options) {
  return loadCurves(
      run, {layerValue(run, options.parameter), {}, readSettings(run, options.parameter), options}, progress);
}

std::vector<CurveLayer> readCurveLayers(Run &run, const QString &parameter,
                                        const QgsCoordinateReferenceSystem &crs) {
  std::vector<CurveLayer> layers;
  Phase withoutProgress(run, 0, 0);
  for (const QVariant &value : layerValues(run, parameter)) {
    CurveLayer layer =
        loadCurves(run, {value, {}, readSettings(run, parameter, crs), {parameter}}, withoutProgress);
    const Indices kept = moveInto(layer.sites, crs, run, layerLabel(parameter, value));
    layers.push_back(selectSites(layer, kept));
  }
  return layers;
}

Sites readSites(Run &run, const QString &parameter, const QgsCoordinateReferenceSystem &crs) {
  const QVariant value = layerValue(run, parameter);
  Sites sites = loadSites(run, value, readSettings(run, parameter, crs), parameter);
  const Indices kept = moveInto(sites, crs, run, layerLabel(parameter, value));
  return std::ssize(kept) == sites.size() ? sites : selectSites(sites, kept);
}

Vector numericField(const Sites &sites, const QString &field) {
  const int column = sites.fields.lookupField(field);
  if (column < 0)
    refuse(tr("There is no field '%1'. The fields are: %2.").arg(field, firstNames(sites.fields.names())));
  std::vector<std::pair<int, QVariant>> cells;
  cells.reserve(sites.size());
  for (int i = 0; i < sites.size(); ++i) cells.emplace_back(i, sites.attributes[i].value(column));
  for (const auto &[site, twins] : sites.twins) {
    for (const QgsAttributes &twin : twins) cells.emplace_back(site, twin.value(column));
  }
  const bool isText = !sites.fields.at(column).isNumeric();
  NumberSurvey survey;
  for (size_t i = 0; isText && i < cells.size(); ++i) survey.add(cells[i].second.toString().toStdString());
  const NumberFormat format{survey.mark() == DecimalMark::Unknown ? survey.guess(0) : survey.mark(),
                            survey.unit()};

  std::vector<Record> records;
  for (const auto &[site, cell] : cells) {
    const std::optional<double> number = cell.isNull() ? kNoData
                                         : isText      ? format.parse(cell.toString().trimmed().toStdString())
                                                       : cell.toDouble();
    if (!number) {
      refuse(tr("'%1' has the text '%2' in the field '%3'. Correct it to a number, or empty it.")
                 .arg(sites.ids[site], excerpt(cell.toString()), field));
    }
    records.push_back({site, 0, *number});
  }
  Feedback silent;
  blankSentinels(records, sites.ids, silent);
  Vector sums = Vector::Zero(sites.size()), counts = sums;
  for (const Record &record : records) {
    if (!std::isfinite(record.value)) continue;
    sums[record.station] += record.value;
    ++counts[record.station];
  }
  return sums.cwiseQuotient(counts);
}

Sites selectSites(const Sites &sites, const Indices &rows) {
  Sites selected{{}, sites.xy(rows, Eigen::all), sites.crs, sites.fields};
  for (const Index row : rows) {
    if (const auto twins = sites.twins.find(row); twins != sites.twins.end())
      selected.twins[selected.ids.size()] = twins->second;
    selected.ids << sites.ids[static_cast<int>(row)];
    if (!sites.attributes.empty()) selected.attributes.push_back(sites.attributes[row]);
  }
  return selected;
}

CurveLayer selectSites(const CurveLayer &layer, const Indices &rows) {
  return {layer.name, selectSites(layer.sites, rows), layer.slices, layer.values(rows, Eigen::all)};
}

}  // namespace curvekrige
