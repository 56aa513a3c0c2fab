#include "processing/input/table/zones.h"
#include "processing/common/helperlayer.h"
#include "processing/common/qtcompat.h"

#include <ogrsf_frmts.h>

#include <QFileInfo>
#include <QTimeZone>
#include <QUrlQuery>
#include <cmath>

namespace curvekrige::input {
namespace {

qint64 milliseconds(const OGRField &field) {
  constexpr int kUtcFlag = 100;  // each step from it is a quarter of an hour
  const auto &moment = field.Date;
  const qint64 days = QDate(1970, 1, 1).daysTo(QDate(moment.Year, moment.Month, moment.Day));
  const int offset = moment.TZFlag > 1 ? 15 * (moment.TZFlag - kUtcFlag) : 0;
  return ((days * 24 + moment.Hour) * 60 + moment.Minute - offset) * 60'000 +
         std::lround(moment.Second * 1e3);
}

bool isDateTime(const Field &field) { return field.type() == QMetaType::QDateTime; }

/// The source of a delimited text layer, but with all its rows, and its date-times as text.
QString untypedSource(const FeatureSnapshot &layer) {
  QUrl url = QUrl::fromEncoded(layer.source.toUtf8());
  QUrlQuery query(url);
  for (const char *key : {"detectTypes", "subset", "spatialIndex", "watchFile"})
    query.removeAllQueryItems(key);
  query.addQueryItem("detectTypes", "no");
  for (const Field &field : layer.fields)
    if (isDateTime(field)) query.addQueryItem("field", QUrl::toPercentEncoding(field.name()) + ":text");
  url.setQuery(query);
  return url.toEncoded();
}

/// In UTC, unless the text has an offset.
QDateTime parseMoment(const QString &text) {
  const QDateTime moment = QDateTime::fromString(text, Qt::ISODate);
  return moment.isValid() && moment.timeSpec() != Qt::LocalTime
             ? moment
             : QDateTime::fromString(text + 'Z', Qt::ISODate);
}

}  // namespace

ZonedTimes::ZonedTimes(const FeatureSnapshot &layer, const Feedback &feedback) {
  if (layer.isModified) return;
  if (layer.provider == "ogr") readOgr(layer, feedback);
  if (layer.provider == "delimitedtext") readDelimited(layer, feedback);
  for (auto &[column, times] : mTimes) std::ranges::sort(times);
}

// On Qt 5, one time in the skipped hour makes QGIS take the whole field for dates.
void ZonedTimes::readDelimited(const FeatureSnapshot &layer, const Feedback &feedback) {
  constexpr int kDateLength = 10;
  std::vector<int> columns;
  for (int column = 0; column < layer.fields.size(); ++column) {
    const Field &field = layer.fields.at(column);
    if (isDateTime(field) || field.type() == QMetaType::QDate) columns.push_back(column);
  }
  if (columns.empty()) return;
  const QgsVectorLayer untyped = helperLayer(untypedSource(layer), "delimitedtext");
  // Joined and virtual fields come last, and are not in the file.
  std::erase_if(columns, [&](int column) { return column >= untyped.fields().count(); });
  QgsFeatureIterator features = untyped.getFeatures();
  for (QgsFeature feature; features.nextFeature(feature);) {
    feedback.throwIfCancelled();
    for (const int column : columns) {
      const QVariant cell = feature.attribute(column);
      const QString text = cell.toString().trimmed();
      if (cell.userType() != QMetaType::QString || text.size() <= kDateLength) continue;
      if (const QDateTime moment = parseMoment(text); moment.isValid())
        mTimes[column].emplace_back(feature.id(), moment.toMSecsSinceEpoch());
    }
  }
}

void ZonedTimes::readOgr(const FeatureSnapshot &layer, const Feedback &feedback) {
  const Fields &fields = layer.fields;
  mIsSheet = QStringList{"XLSX", "XLS", "ODS"}.contains(layer.format);
  // Sheets have no offsets, and a query may number its features anew.
  if (std::none_of(fields.begin(), fields.end(), isDateTime) || (mIsSheet && !compat::kMovesSkippedTimes) ||
      layer.subset.trimmed().startsWith("select", Qt::CaseInsensitive)) {
    return;
  }
  const QVariantMap &uri = layer.uri;
  const QString path = uri["path"].toString(), name = uri["layerName"].toString();
  if (!QFileInfo::exists(path)) return;
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(path.toUtf8().constData(), GDAL_OF_VECTOR));
  if (!dataset) return;
  OGRLayer *rows = name.isEmpty() ? dataset->GetLayer(uri["layerId"].toInt())
                                  : dataset->GetLayerByName(name.toUtf8().constData());
  if (!rows) return;

  std::map<int, int> sources;
  for (int column = 0; column < fields.size(); ++column) {
    const int source = rows->GetLayerDefn()->GetFieldIndex(fields.at(column).name().toUtf8().constData());
    if (source >= 0 && rows->GetLayerDefn()->GetFieldDefn(source)->GetType() == OFTDateTime)
      sources[column] = source;
  }
  for (const auto &feature : *rows) {
    feedback.throwIfCancelled();
    for (const auto &[column, source] : sources) {
      if (!feature->IsFieldSetAndNotNull(source)) continue;
      mTimes[column].emplace_back(feature->GetFID(), milliseconds(*feature->GetRawFieldRef(source)));
    }
  }
}

QDateTime ZonedTimes::at(qint64 featureId, int column, const QVariant &own) const {
  const auto times = mTimes.find(column);
  if (times == mTimes.end()) return {};
  const auto found =
      std::ranges::lower_bound(times->second, featureId, {}, &std::pair<qint64, qint64>::first);
  if (found == times->second.end() || found->first != featureId) return {};
  QDateTime moment = QDateTime::fromMSecsSinceEpoch(found->second, QTimeZone::utc());
  // QGIS may have taken another row of a sheet for its header.
  if (mIsSheet && QDateTime(moment.date(), moment.time()) != own.toDateTime()) return {};
  return moment;
}

bool followsSkippedHour(const QDateTime &figures) {
  const QDateTime before = figures.addSecs(-3600), local(before.date(), before.time());
  return !local.isValid() || local.time() != before.time();
}

}  // namespace curvekrige::input
