#include "processing/input/table/features.h"

#include <qgscoordinatereferencesystem.h>
#include <qgsfeatureiterator.h>
#include <qgsgeometry.h>

#include <QJsonDocument>
#include <QRegularExpression>

#include "processing/common/qtcompat.h"
#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/table/header.h"
#include "processing/input/table/zones.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

std::string cellText(const QVariant &value);

std::string listText(const QVariantList &items) {
  std::string text = "[";
  for (const QVariant &item : items) {
    const std::string itemText = compat::isNull(item) ? "null" : cellText(item);
    if (text.size() > 1) text += ',';
    text += item.userType() == QMetaType::QString ? '"' + itemText + '"' : itemText;
  }
  return text + ']';
}

std::string cellText(const QVariant &value) {
  if (compat::isNull(value)) return {};
  switch (value.userType()) {
    case QMetaType::Double:
      return numberText(value.toDouble());
    case QMetaType::QDateTime: {
      // A time with no zone is read as UTC, whatever the machine's zone.
      const QDateTime moment = value.toDateTime();
      const QDateTime utc = moment.timeSpec() == Qt::LocalTime ? moment : moment.toUTC();
      return (utc.date().toString(Qt::ISODate) + 'T' + utc.time().toString(Qt::ISODateWithMs) + 'Z')
          .toStdString();
    }
    case QMetaType::QStringList:
    case QMetaType::QVariantList:
      return listText(value.toList());
    case QMetaType::QVariantMap:
      return QJsonDocument::fromVariant(value).toJson(QJsonDocument::Compact).toStdString();
    case QMetaType::QByteArray:
      return value.toByteArray().toBase64().toStdString();
    default:
      return value.toString().trimmed().toStdString();
  }
}

bool isOnePoint(const QgsGeometry &geometry) { return geometry.constGet()->nCoordinates() == 1; }

std::array<double, 2> placeOf(const QgsGeometry &geometry) {
  if (geometry.isEmpty()) return {kNoData, kNoData};
  const QgsPoint point = (isOnePoint(geometry) ? geometry : geometry.centroid()).vertexAt(0);
  return {point.x(), point.y()};
}

/// OGR makes names up where a sheet's first row is a title, or holds numbers or dates.
bool isMadeUp(const QString &name) {
  static const QRegularExpression pattern(R"(^[Ff]ield_?\d+$)");
  return pattern.match(name).hasMatch();
}

}  // namespace

std::optional<std::array<double, 2>> placeOfWkt(const QString &wkt) {
  const QgsGeometry geometry = QgsGeometry::fromWkt(wkt);
  return geometry.isNull() ? std::nullopt : std::optional(placeOf(geometry));
}

Table readFeatures(const FeatureSnapshot &source, Feedback &feedback) {
  Table table;
  table.name = source.name;
  table.types = source.fields;
  for (const QString &name : table.types.names()) table.names << name.trimmed();
  table.crs = source.crs;
  if (table.crs.toQgis().toWkt().contains(QRegularExpression("Undefined[ _](geographic|Cartesian)[ _]SRS")))
    table.crs = {};
  table.format = source.format;
  const QList<int> &keys = source.primaryKey;
  if (keys.size() == 1 && table.names.value(keys[0]) == "fid") table.keyColumn = keys[0];
  const bool isSheet = QStringList{"XLSX", "XLS", "ODS", "CSV"}.contains(table.format);
  const bool hasGeometry = source.hasGeometry;
  const bool findsHeader = isSheet && !hasGeometry && !table.names.isEmpty();
  if (findsHeader) {
    table.cells.beginRow();
    for (const QString &name : table.names) table.cells.append(isMadeUp(name) ? "" : name.toStdString());
    table.featureIds.push_back(0);
  }

  const ZonedTimes zoned(source, feedback);
  const auto count = static_cast<double>(std::max<qint64>(source.count, 1));
  Index centroids = 0;
  bool hasPlace = false;
  QgsFeatureIterator features = source.features();
  for (QgsFeature feature; features.nextFeature(feature);) {
    table.cells.beginRow();
    const QgsAttributes attributes = feature.attributes();
    for (int column = 0; column < attributes.size(); ++column) {
      const QDateTime moment = zoned.at(feature.id(), column, attributes[column]);
      table.cells.append(cellText(moment.isValid() ? moment : attributes[column]));
    }
    table.featureIds.push_back(feature.id());
    hasPlace = hasPlace || feature.hasGeometry();
    const QgsGeometry geometry = feature.geometry();
    if (hasGeometry) table.points.push_back(placeOf(geometry));
    centroids += !geometry.isEmpty() && !isOnePoint(geometry);
    checkTableBytes(std::ssize(table.cells.text) + std::ssize(table.cells.bounds));
    feedback.throwIfCancelled();
    if (table.rowCount() % 1024 == 0)
      feedback.progress(std::min(1.0, static_cast<double>(table.rowCount()) / count));
  }
  if (!hasPlace) {
    table.points.clear();
    if (hasGeometry) table.crs = {};
  }
  if (centroids > 0)
    logInfo(feedback,
            tr("%1 feature(s) are not single points, and stand at their centroids.").arg(centroids));
  if (findsHeader) {
    const QStringList given = table.names;
    takeHeader(table, feedback);
    if (table.names != given) table.types = {};
  }
  return table;
}

}  // namespace curvekrige::input
