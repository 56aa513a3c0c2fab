#include "processing/output/files/cf.h"

#include <QRegularExpression>

#include "processing/input/text/strings.h"

namespace curvekrige::cf {

Dataset create(const QString &path) {
  GDALDriver *driver = GetGDALDriverManager()->GetDriverByName("netCDF");
  return Dataset(
      driver ? driver->CreateMultiDimensional(qUtf8Printable(path), nullptr,
                                              gdalOptions({"FORMAT=NC2", "CONVENTIONS=CF-1.8"}).List())
             : nullptr);
}

void annotate(GDALIHasAttribute &owner, const Attributes &attributes) {
  for (const auto &[name, text] : attributes) {
    if (text.isEmpty()) continue;
    const auto attribute =
        owner.CreateAttribute(name.toStdString(), {}, GDALExtendedDataType::CreateString());
    if (attribute) attribute->Write(qUtf8Printable(text));
  }
}

std::string safeName(const QString &text, const QString &otherwise, const QStringList &taken) {
  static const QRegularExpression unsafe("[^A-Za-z0-9]+"), edges("^[0-9_]+|_+$");
  QString name = QString::fromStdString(input::plainText(text.toStdString()))
                     .replace(unsafe, "_")
                     .left(60)
                     .remove(edges);
  if (name.isEmpty()) name = otherwise;
  while (taken.contains(name, Qt::CaseInsensitive)) name += '_';
  return name.toStdString();
}

Attributes attributesOf(const Variable &variable) {
  return {{"long_name", variable.name}, {"units", cfUnit(variable.unit)}};
}

bool addGridMapping(GDALGroup &root, GDALMDArray &values, const Crs &crs) {
  const OGRSpatialReference reference = spatialReference(crs);
  if (reference.IsEmpty()) return true;
  values.SetSpatialRef(&reference);
  if (values.GetAttribute("grid_mapping")) return true;
  // GDAL writes one for NetCDF alone.
  const auto mapping = root.CreateMDArray("crs", {}, GDALExtendedDataType::Create(GDT_Int32));
  if (!mapping) return false;
  // xarray refuses a Zarr store in which an array does not list its dimensions, even if it has none.
  const auto dimensions =
      mapping->CreateAttribute("_ARRAY_DIMENSIONS", {}, GDALExtendedDataType::CreateString(0, GEDTST_JSON));
  if (!dimensions || !dimensions->Write("[]")) return false;
  char *text = nullptr;
  reference.exportToWkt(&text);
  annotate(*mapping,
           {{"crs_wkt", text}, {"grid_mapping_name", reference.IsGeographic() ? "latitude_longitude" : ""}});
  CPLFree(text);
  annotate(values, {{"grid_mapping", "crs"}});
  return true;
}

Coordinate sliceCoordinate(const Slices &slices) {
  const Vector &times = slices.times;
  if (slices.axis.kind == TimeAxis::Kind::MonthName)
    return {"month", times, {{"long_name", "month of the year"}}};
  if (slices.axis.isDepth)
    return {"slice", times, {{"units", slices.axis.unit}, {"axis", "Z"}, {"positive", "down"}}};
  if (!slices.axis.isDated()) return {"slice", times, {{"units", slices.axis.unit}}};
  const bool isDaily = (times.array() == times.array().floor()).all();
  return {"time",
          isDaily ? times : Vector((times.array() * 864e5).round() / 1000),
          {{"standard_name", "time"},
           {"axis", "T"},
           {"calendar", "proleptic_gregorian"},
           {"units", QString(isDaily ? "days" : "seconds") + " since 1970-01-01 00:00:00"}}};
}

std::array<Coordinate, 2> placeCoordinates(const Crs &crs, Vector x, Vector y) {
  if (crs.isGeographic()) {
    return {
        {{"lon", std::move(x), {{"standard_name", "longitude"}, {"axis", "X"}, {"units", "degrees_east"}}},
         {"lat", std::move(y), {{"standard_name", "latitude"}, {"axis", "Y"}, {"units", "degrees_north"}}}}};
  }
  const double metres = spatialReference(crs).GetLinearUnits();
  const QString unit = metres == 1 ? "m" : QString::number(metres, 'g', 15) + " m";
  return {
      {{"x", std::move(x), {{"standard_name", "projection_x_coordinate"}, {"axis", "X"}, {"units", unit}}},
       {"y", std::move(y), {{"standard_name", "projection_y_coordinate"}, {"axis", "Y"}, {"units", unit}}}}};
}

}  // namespace curvekrige::cf
