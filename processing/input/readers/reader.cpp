#include "processing/input/readers/reader.h"

#include <cmath>

#include "processing/common/qtcompat.h"
#include "processing/input/data/messages.h"
#include "processing/input/data/reproject.h"
#include "processing/input/prepare/sentinels.h"
#include "processing/input/readers/pipeline.h"
#include "processing/input/readers/tables.h"

namespace curvekrige {

using namespace input;

namespace {

/// A layer with no CRS is taken to be in the stations', where they have one.
LayerInput assuming(LayerInput layer, const Crs &crs) {
  if (crs.isValid()) {
    layer.settings.crs = crs;
    layer.settings.crsIsStated = false;
  }
  return layer;
}

/// Reprojects the sites, and returns those that arrive.
Indices moveInto(Sites &sites, const Crs &crs, const LayerInput &layer, Feedback &feedback) {
  const QString &label = layer.source.label;
  if (!crs.isValid() && sites.crs.isGeographic() && layer.accompaniesStations) {
    logWarning(feedback,
               tr("%1 is in degrees, and is not reprojected. If the stations lack a CRS, set INPUT_CRS.")
                   .arg(label));
  }
  sites.xy = reproject(sites.xy, sites.crs, crs, layer.source.transformContext);
  if (crs.isValid()) sites.crs = crs;
  Indices kept;
  QStringList lost;
  for (Index i = 0; i < sites.size(); ++i)
    sites.xy.row(i).allFinite() ? kept.push_back(i) : lost.append(sites.ids[i]);
  if (kept.empty())
    refuse(tr("%1: no point has a location in the stations' CRS. Check its coordinates and CRS.").arg(label));
  if (!lost.isEmpty()) {
    logWarning(feedback, tr("%1: dropped %2 point(s) that cannot be reprojected: %3.")
                             .arg(label, QString::number(lost.size()), firstNames(lost)));
  }
  return kept;
}

}  // namespace

CurveLayer readCurves(const LayerInput &layer, Feedback &progress, const ReadOptions &options) {
  return loadCurves({layer, options}, progress);
}

std::vector<CurveLayer> readCurveLayers(const std::vector<LayerInput> &inputs, const Crs &crs,
                                        Feedback &feedback) {
  std::vector<CurveLayer> layers;
  Phase withoutProgress(feedback, 0, 0);
  for (const LayerInput &input : inputs) {
    CurveLayer layer = readCurves(assuming(input, crs), withoutProgress);
    if (!input.source.variable.isEmpty()) layer.name = input.source.variable;
    const Indices kept = moveInto(layer.sites, crs, input, feedback);
    layers.push_back(selectSites(layer, kept));
  }
  return layers;
}

Sites readSites(const LayerInput &layer, const Crs &crs, Feedback &feedback) {
  Sites sites = loadSites(assuming(layer, crs), feedback);
  const Indices kept = moveInto(sites, crs, layer, feedback);
  return std::ssize(kept) == sites.size() ? sites : selectSites(sites, kept);
}

int requireField(const Sites &sites, const QString &field) {
  const int column = sites.fields.lookupField(field);
  if (column < 0)
    refuse(tr("There is no field '%1'. The fields are: %2.").arg(field, firstNames(sites.fields.names())));
  return column;
}

Vector numericField(const Sites &sites, const QString &field) {
  const int column = requireField(sites, field);
  std::vector<std::pair<int, QVariant>> cells;
  cells.reserve(sites.size());
  for (int i = 0; i < sites.size(); ++i) cells.emplace_back(i, sites.attributes[i].value(column));
  for (const auto &[site, twins] : sites.twins) {
    for (const Attributes &twin : twins) cells.emplace_back(site, twin.value(column));
  }
  const bool isText = !sites.fields.at(column).isNumeric();
  NumberSurvey survey;
  for (size_t i = 0; isText && i < cells.size(); ++i) survey.add(cells[i].second.toString().toStdString());
  const NumberFormat format{survey.mark() == DecimalMark::Unknown ? survey.guess(0) : survey.mark(),
                            survey.unit()};

  std::vector<Record> records;
  for (const auto &[site, cell] : cells) {
    const std::optional<double> number = compat::isNull(cell) ? kNoData
                                         : isText ? format.parse(cell.toString().trimmed().toStdString())
                                                  : cell.toDouble();
    if (!number) {
      refuse(tr("'%1' has the text '%2' in the field '%3'. Correct it to a number, or empty it.")
                 .arg(sites.ids[site], excerpt(cell.toString()), field));
    }
    records.push_back({site, 0, *number});
  }
  Feedback silent;
  blankSentinels(records, sites.ids, silent, 9999);  // a station may well stand at 999 m
  Vector sums = Vector::Zero(sites.size()), counts = sums;
  for (const Record &record : records) {
    if (!std::isfinite(record.value)) continue;
    sums[record.station] += record.value;
    ++counts[record.station];
  }
  return sums.cwiseQuotient(counts);
}

Vector positiveField(const Sites &sites, const QString &field) {
  Vector values = numericField(sites, field);
  const int column = requireField(sites, field);
  for (Index i = 0; i < values.size(); ++i)
    if (const double raw = sites.attributes[i].value(column).toDouble();
        std::isnan(values[i]) && raw > 0 && std::isfinite(raw))
      values[i] = raw;
  return values;
}

}  // namespace curvekrige
