#include "processing/output/tables/rowsink.h"

#include <qgsfeaturesink.h>
#include <qgsgeometry.h>
#include <qgsprocessingparameters.h>
#include <qgsvectorfilewriter.h>

#include <QJsonDocument>
#include <charconv>

namespace curvekrige {
namespace {

class ProviderSink final : public RowSink {
public:
  ProviderSink(StagedOutput &output, TableSpec spec)
      : mOutput(output), mSpec(std::move(spec)), mFields(mSpec.fields.toQgis()) {}

  void add(const Attributes &row, const QgsGeometry &geometry) override {
    QgsFeature feature(mFields);
    feature.setAttributes(row);
    feature.setGeometry(geometry);
    mRows << feature;
  }

  void close() override {
    mOutput.setDelivery([&output = mOutput, spec = mSpec, fields = mFields,
                         rows = std::move(mRows)](QgsProcessingContext &context) mutable {
      const QString type =
          QStringList{"NoGeometry", "Point", "MultiPolygon"}.at(static_cast<int>(spec.shape));
      QString source;
      const std::unique_ptr<QgsFeatureSink> sink(QgsProcessingParameters::parameterAsSink(
          output.location().definition, output.location().value, fields, QgsWkbTypes::parseType(type),
          spec.crs.toQgis(), context, source));
      if (!sink) output.fail(tr("QGIS cannot create that layer"));
      if (!sink->addFeatures(rows, QgsFeatureSink::FastInsert) || !sink->flushBuffer()) {
        output.fail(sink->lastError());
      }
      return source;
    });
  }

private:
  StagedOutput &mOutput;
  TableSpec mSpec;
  QgsFields mFields;
  QgsFeatureList mRows;
};

}  // namespace

TableFormat TableFormat::of(const Location &location) {
  if (location.kind == Location::Kind::Provider)
    return {location.path.startsWith("memory:") ? "memory" : "database"};
  const QString extension = QFileInfo(location.path).suffix().toLower();
  if (extension == "csv" || extension == "tsv") return {.driver = "CSV", .hasGeometry = false};
  if (extension == "shp" || extension == "dbf") return {"ESRI Shapefile", 255, kAny, 254, extension == "shp"};
  if (extension == "xlsx" || extension == "ods") return {extension.toUpper(), 2000, 1048575, 32767, false};
  if (extension == "gpkg") return {"GPKG", 1998};
  if (extension == "sqlite") return {"SQLite", 1998};
  if (extension == "geojson" || extension == "json") return {"GeoJSON"};
  const QString driver = QgsVectorFileWriter::driverForExtension(extension);
  if (driver.isEmpty()) {
    refuse(tr("%1: .%2 is not a table format. Use .gpkg, .csv or .xlsx.").arg(location.parameter, extension));
  }
  return {driver};
}

std::unique_ptr<RowSink> providerSink(StagedOutput &output, const TableSpec &spec) {
  return std::make_unique<ProviderSink>(output, spec);
}

void appendNumber(QByteArray &text, double number) {
  std::array<char, 32> digits{};
  const bool isPlain = std::abs(number) >= 1e-4 && std::abs(number) < 1e15;  // 500000, not 5e+05
  const char *end =
      isPlain
          ? std::to_chars(digits.data(), digits.data() + digits.size(), number, std::chars_format::fixed).ptr
          : std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
  text.append(digits.data(), static_cast<int>(end - digits.data()));
}

QString toText(const QVariant &value) {
  switch (value.userType()) {
    case QMetaType::QDateTime: {
      const QDateTime moment = value.toDateTime().toUTC();
      return moment.toString(moment.time().msec() ? Qt::ISODateWithMs : Qt::ISODate);
    }
    case QMetaType::QVariantList:  // Qt writes NaN as null
    case QMetaType::QStringList:
    case QMetaType::QVariantMap:
      return QString::fromUtf8(QJsonDocument::fromVariant(value).toJson(QJsonDocument::Compact));
    case QMetaType::QByteArray:
      return QString::fromLatin1(value.toByteArray().toBase64());
    default:
      return value.toString();
  }
}

}  // namespace curvekrige
