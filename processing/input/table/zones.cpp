#include "processing/input/table/zones.h"
#include "processing/common/compat.h"

#include <ogrsf_frmts.h>

#include <QFileInfo>
#include <QTimeZone>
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

}  // namespace

ZonedTimes::ZonedTimes(const FeatureSnapshot &layer, const Feedback &feedback) {
  if (layer.provider != "ogr" || layer.isModified) return;
  const QgsFields &fields = layer.fields;
  const auto isDateTime = [](const QgsField &field) {
    return static_cast<int>(field.type()) == QMetaType::QDateTime;
  };
  const QList<QgsField> list = fields.toList();
  mIsSheet = QStringList{"XLSX", "XLS", "ODS"}.contains(layer.format);
  // Sheets have no offsets, and a query may number its features anew.
  if (std::none_of(list.begin(), list.end(), isDateTime) || (mIsSheet && !compat::kMovesSkippedTimes) ||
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
  for (int column = 0; column < fields.count(); ++column) {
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
  for (auto &[column, times] : mTimes) std::ranges::sort(times);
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

}  // namespace curvekrige::input
