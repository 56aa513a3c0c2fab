#include "processing/output/tables/table.h"

#include <qgsgeometry.h>
#include <qgspoint.h>

#include <QDir>

#include "processing/common/qtcompat.h"
#include "processing/output/styles/qml.h"
#include "processing/output/tables/rowsink.h"

namespace curvekrige {
namespace {

constexpr int kBytesAListItem = 20;

bool isNested(const Field &field) {
  const auto type = field.type();
  return type == QMetaType::QVariantList || type == QMetaType::QStringList || type == QMetaType::QVariantMap;
}

void nullIfNotFinite(QVariant &value) {
  if (value.userType() == QMetaType::Double && !std::isfinite(value.toDouble())) value = QVariant();
}

int findColumn(const Fields &fields, const QStringList &names, const Attributes &row, double value) {
  for (int i = 0; i < fields.size(); ++i) {
    if (!names.contains(fields[i].name(), Qt::CaseInsensitive)) continue;
    bool isNumber = false;
    if (std::abs(row[i].toDouble(&isNumber) - value) <= 1e-12 * std::abs(value) && isNumber) return i;
  }
  return -1;
}

}  // namespace

struct TableWriter::State {
  Feedback &feedback;
  StagedOutput &output;
  TableSpec spec;
  TableFormat format = TableFormat::of(output.location());
  std::unique_ptr<RowSink> sink;
  bool addsCoordinates = false;
  QList<int> nested;
  int styled = spec.fields.indexOf(spec.style.field), coloured = spec.fields.indexOf(spec.style.colourField);
  FieldSummary styledValues, colouredValues;
  qint64 rows = 0;

  void require(qint64 needed, qint64 limit, const QString &what, const QString &remedy) const {
    if (needed <= limit) return;
    refuse(tr("%1 needs %2 %3, and the format of %4 holds %5. %6")
               .arg(output.location().parameter, QString::number(needed), what, output.location().path,
                    QString::number(limit), remedy));
  }

  void requireText(qint64 bytes) const {
    if (bytes > format.textBytes)
      require(bytes, format.textBytes, tr("characters in a cell"), tr("Use .gpkg or .csv."));
  }

  /// A format without geometry gets columns for the points, unless `columns` has them.
  void open(CoordinateColumns columns = {}) {
    TableSpec written = spec;
    addsCoordinates = spec.shape == Shape::Point && !format.hasGeometry && (columns.x < 0 || columns.y < 0);
    if (addsCoordinates) {
      columns = {spec.fields.size(), spec.fields.size() + 1};
      written.fields.append(
          numberField(freeName(spec.crs.isGeographic() ? "lon" : "x", spec.fields.names())));
      written.fields.append(
          numberField(freeName(spec.crs.isGeographic() ? "lat" : "y", spec.fields.names())));
    }
    require(written.fields.size(), format.fields, tr("columns"), tr("Use .csv, or another layout."));
    sink.reset();
    if (output.location().kind == Location::Kind::Provider) {
      sink = providerSink(output, written);
      return;
    }
    QDir folder = QFileInfo(output.stagedPath()).dir();
    for (const QString &name : folder.entryList(QDir::Files | QDir::Hidden)) folder.remove(name);
    if (!format.hasGeometry && format.driver != "CSV") written.shape = Shape::None;
    sink = format.driver == "CSV" ? csvSink(output, written, columns)
                                  : ogrSink(output, written, format.driver, feedback);
  }

  void write(Attributes &row, const QgsGeometry &geometry) {
    if (row.size() != spec.fields.size() + (addsCoordinates ? 2 : 0))
      throw std::logic_error("A row has the wrong length.");
    if (++rows > format.rows) require(rows, format.rows, tr("rows or more"), tr("Use .gpkg or .csv."));
    if (rows % 256 == 0 || row.size() > 256 || !nested.isEmpty()) feedback.throwIfCancelled();
    for (const int column : std::as_const(nested)) {
      if (compat::isNull(row[column])) continue;
      if (row[column].userType() == QMetaType::QVariantList) {
        QVariantList items = row[column].toList();
        for (QVariant &item : items) nullIfNotFinite(item);
        row[column] = items;
      }
      if (format.driver != "memory") row[column] = toText(row[column]);
    }
    for (QVariant &value : row) {
      nullIfNotFinite(value);
      if (format.textBytes != TableFormat::kAny && value.userType() == QMetaType::QString) {
        requireText(value.toString().toUtf8().size());
      }
    }
    if (styled >= 0) styledValues.add(row[styled]);
    if (coloured >= 0) colouredValues.add(row[coloured]);
    sink->add(row, geometry);
  }
};

TableWriter::TableWriter(const Destination &destination, TableSpec spec, Feedback &feedback) {
  StagedOutput *output = destination.open();
  if (!output) return;
  mState = std::make_unique<State>(State{feedback, *output, std::move(spec)});
  State &state = *mState;
  const TableFormat &format = state.format;
  if (state.spec.shape == Shape::Polygon && !format.hasGeometry && format.driver != "CSV") {
    refuse(tr("%1 has polygons, which this format cannot hold. Use .gpkg.").arg(destination.parameter()));
  }
  if (state.spec.shape == Shape::None && format.driver == "ESRI Shapefile" && format.hasGeometry) {
    refuse(
        tr("%1 has no geometry, which a shapefile needs. Use .csv or .gpkg.").arg(destination.parameter()));
  }
  QList<Field> fields = state.spec.fields.toList();
  for (int i = 0; i < fields.size(); ++i) {
    if (!isNested(fields[i])) continue;
    state.nested << i;
    if (format.driver != "memory") fields[i] = textField(fields[i].name());
  }
  state.spec.fields = makeFields(fields);
  state.open();
}

TableWriter::~TableWriter() = default;

void TableWriter::expect(qint64 rows, qint64 listLength) const {
  if (!mState) return;
  mState->require(rows, mState->format.rows, tr("rows"), tr("Use .gpkg or .csv."));
  mState->requireText(listLength * kBytesAListItem);
}

void TableWriter::add(Attributes row) {
  if (!mState) return;
  if (mState->addsCoordinates) row << QVariant() << QVariant();
  mState->write(row, {});
}

void TableWriter::add(Attributes row, double x, double y) {
  if (!mState) return;
  State &state = *mState;
  if (state.addsCoordinates && state.rows == 0 && row.size() == state.spec.fields.size()) {
    const CoordinateColumns own{
        findColumn(state.spec.fields, {"x", "lon", "long", "longitude", "easting"}, row, x),
        findColumn(state.spec.fields, {"y", "lat", "latitude", "northing"}, row, y)};
    if (own.x >= 0 && own.y >= 0) state.open(own);
  }
  if (state.addsCoordinates) row << x << y;
  const bool hasPoint = state.spec.shape == Shape::Point && state.format.hasGeometry && std::isfinite(x + y);
  state.write(row, hasPoint ? QgsGeometry(new QgsPoint(x, y)) : QgsGeometry());
}

void TableWriter::add(Attributes row, const Geometry &polygons) {
  if (!mState) return;
  QgsGeometry parts = polygons.toQgis();
  parts.convertToMultiType();
  mState->write(row, parts);
}

void TableWriter::finish() {
  if (!mState) return;
  State &state = *mState;
  const bool isDrawn = state.format.hasGeometry || state.format.driver == "CSV";
  finish(vectorStyle(state.spec.style, isDrawn ? state.spec.shape : Shape::None, state.styledValues,
                     state.colouredValues));
}

void TableWriter::finish(const QByteArray &style) {
  if (!mState) return;
  mState->sink->close();
  mState->output.finish(style);
}

}  // namespace curvekrige
