// Writes through GDAL itself, because QgsVectorFileWriter does not tell when closing a file fails.
#include <qgsgeometry.h>

#include <QFileInfo>

#include "processing/common/qtcompat.h"
#include "processing/output/files/gdal.h"
#include "processing/output/tables/rowsink.h"

namespace curvekrige {
namespace {

constexpr int kUtc = 100;  // GDAL's code for that zone

OGRFieldType ogrType(const Field &field, bool isShapefile) {
  switch (field.type()) {
    case QMetaType::Double:
      return OFTReal;
    case QMetaType::Bool:
    case QMetaType::Int:
      return OFTInteger;
    case QMetaType::LongLong:
      return OFTInteger64;
    case QMetaType::QDate:
      return OFTDate;
    case QMetaType::QDateTime:
      return isShapefile ? OFTString : OFTDateTime;
    default:
      return OFTString;
  }
}

CPLStringList layerOptions(const QString &driver, const QStringList &names) {
  if (driver == "ESRI Shapefile") return gdalOptions({"ENCODING=UTF-8", "RESIZE=YES"});
  if (driver != "GPKG" && driver != "SQLite") return {};
  return gdalOptions(
      {"FID=" + freeName("fid", names), "GEOMETRY_NAME=" + freeName("geom", names), "LAUNDER=NO"});
}

class OgrSink final : public RowSink {
public:
  OgrSink(const StagedOutput &output, const TableSpec &spec, const QString &driverName, Feedback &feedback)
      : mOutput(output), mIsOds(driverName == "ODS") {
    const Location &location = output.location();
    const GdalErrors errors;
    GDALDriver *driver = GetGDALDriverManager()->GetDriverByName(qUtf8Printable(driverName));
    if (driver)
      mFile.reset(driver->Create(qUtf8Printable(output.stagedPath()), 0, 0, 0, GDT_Unknown, nullptr));
    const QString name =
        location.layer.isEmpty() ? QFileInfo(location.path).completeBaseName() : location.layer;
    const auto type = std::array{wkbNone, wkbPoint, wkbMultiPolygon}.at(static_cast<int>(spec.shape));
    mReference = spatialReference(spec.crs);
    if (mFile) {
      mLayer = mFile->CreateLayer(qUtf8Printable(name),
                                  mReference.IsEmpty() || type == wkbNone ? nullptr : &mReference, type,
                                  layerOptions(driverName, spec.fields.names()).List());
    }
    if (!mLayer) refuseFormat(errors.first());
    for (const Field &field : spec.fields) createField(field, driverName == "ESRI Shapefile", feedback);
    mIsInTransaction = mFile->TestCapability(ODsCTransactions) && mFile->StartTransaction() == OGRERR_NONE;
  }

  ~OgrSink() override {
    const GdalErrors quiet;
    if (mFile && mIsInTransaction) mFile->RollbackTransaction();
    mFile.reset();
  }

  void add(const Attributes &row, const QgsGeometry &geometry) override {
    const GdalErrors errors;
    OGRFeature feature(mLayer->GetLayerDefn());
    for (int i = 0; i < row.size(); ++i) setField(feature, mColumns[i], row[i]);
    if (!geometry.isNull()) {
      const QByteArray wkb = geometry.asWkb();
      OGRGeometry *copy = nullptr;
      OGRGeometryFactory::createFromWkb(wkb.constData(), nullptr, &copy, wkb.size());
      feature.SetGeometryDirectly(copy);
    }
    if (mLayer->CreateFeature(&feature) != OGRERR_NONE || errors.any()) mOutput.fail(errors.first());
    ++mRows;
  }

  void close() override {
    {
      const GdalErrors errors;
      if (mIsInTransaction) mFile->CommitTransaction();
      mFile.reset();
      if (errors.any()) mOutput.fail(errors.first());
    }
    if (mIsInTransaction) return;
    // Several drivers take no notice of a failed write.
    mOutput.requireRoom();
    const GdalErrors errors;
    const Dataset file = openDataset(mOutput.stagedPath(), GDAL_OF_VECTOR);
    const bool hasLayer = file && file->GetLayerCount() > 0;
    if (mRows > 0 && (!hasLayer || file->GetLayer(0)->GetFeatureCount() < mRows || errors.any())) {
      mOutput.fail(tr("the file came out incomplete"));
    }
  }

private:
  [[noreturn]] void refuseFormat(const QString &reason) const {
    mOutput.requireRoom(reason);
    refuse(tr("%1: the format of %2 cannot hold this table (%3). Use .gpkg or .csv.")
               .arg(mOutput.location().parameter, mOutput.location().path, reason));
  }

  void createField(const Field &field, bool isShapefile, Feedback &feedback) {
    const GdalErrors errors;
    OGRFieldDefn definition(qUtf8Printable(field.name()), ogrType(field, isShapefile));
    if (field.type() == QMetaType::Bool) definition.SetSubType(OFSTBoolean);
    const int column = mLayer->GetLayerDefn()->GetFieldCount();
    if (mLayer->CreateField(&definition) != OGRERR_NONE ||
        mLayer->GetLayerDefn()->GetFieldCount() == column) {
      refuseFormat(errors.any() ? errors.first() : tr("no column '%1'").arg(field.name()));
    }
    mColumns.push_back(column);
    const QString name = QString::fromUtf8(mLayer->GetLayerDefn()->GetFieldDefn(column)->GetNameRef());
    if (name == field.name()) return;
    if (isShapefile && !field.name().startsWith(name) && name.back().isDigit()) {
      refuseFormat(tr("'%1' and another column share their first ten letters").arg(field.name()));
    }
    logWarning(feedback, tr("%1: this format renames the column '%2' to '%3'.")
                             .arg(mOutput.location().parameter, field.name(), name));
  }

  void setField(OGRFeature &feature, int column, const QVariant &value) const {
    if (compat::isNull(value)) return feature.SetFieldNull(column);
    const OGRFieldType type = feature.GetFieldDefnRef(column)->GetType();
    if (type == OFTReal) return feature.SetField(column, value.toDouble());
    if (type == OFTInteger || type == OFTInteger64)
      return feature.SetField(column, GIntBig{value.toLongLong()});
    if (type == OFTDate || type == OFTDateTime) {
      const QDateTime moment = type == OFTDate ? QDateTime() : value.toDateTime().toUTC();
      const QDate day = type == OFTDate ? value.toDate() : moment.date();
      const int ms = moment.time().msecsSinceStartOfDay();
      return feature.SetField(column, day.year(), day.month(), day.day(), ms / 3600000, ms / 60000 % 60,
                              static_cast<float>(ms % 60000) / 1000, type == OFTDate ? 0 : kUtc);
    }
    QByteArray text = toText(value).toUtf8();
    if (mIsOds && text.startsWith("of:=")) text.prepend('\'');  // the one text that GDAL writes as a formula
    feature.SetField(column, text.constData());
  }

  const StagedOutput &mOutput;
  bool mIsOds;
  OGRSpatialReference mReference;  // some drivers keep a pointer to it
  Dataset mFile;
  OGRLayer *mLayer = nullptr;
  std::vector<int> mColumns;
  bool mIsInTransaction = false;
  qint64 mRows = 0;
};

}  // namespace

std::unique_ptr<RowSink> ogrSink(const StagedOutput &output, const TableSpec &spec, const QString &driver,
                                 Feedback &feedback) {
  return std::make_unique<OgrSink>(output, spec, driver, feedback);
}

}  // namespace curvekrige
