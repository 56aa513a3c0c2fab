// Bands' names and times, into a raster and back.
#include "processing/input/raster/bandtimes.h"
#include "processing/input/raster/opening.h"
#include "processing/input/time/times.h"
#include "processing/output/rasters/tiff.h"
#include "processing/output/tables/rowsink.h"

namespace curvekrige {
namespace {

using Kind = TimeAxis::Kind;

QStringList kindNames() { return {"number", "month", "date", "datetime"}; }

QString item(GDALMajorObject &object, const QString &key) {
  return QString::fromUtf8(object.GetMetadataItem(qUtf8Printable(key)));
}

}  // namespace

int bandCount(const Bands &bands) {
  if (const auto *groups = std::get_if<SliceGroups>(&bands))
    return static_cast<int>(groups->names.size() * groups->slices.times.size());
  const auto *slices = std::get_if<Slices>(&bands);
  return static_cast<int>(slices ? slices->times.size() : std::get<QStringList>(bands).size());
}

QString bandName(const Bands &bands, int band) {
  if (const auto *groups = std::get_if<SliceGroups>(&bands)) {
    const auto count = static_cast<int>(groups->slices.times.size());
    return groups->names[band / count] + ' ' + groups->slices.name(band % count);
  }
  const auto *slices = std::get_if<Slices>(&bands);
  return slices ? slices->name(band) : std::get<QStringList>(bands)[band];
}

void describeBands(GDALDataset &dataset, const Bands &bands, int first) {
  const auto *slices = std::get_if<Slices>(&bands);
  for (GDALRasterBand *band : dataset.GetBands()) {
    const int index = first + band->GetBand() - 1;
    QByteArray text = bandName(bands, index).toUtf8();
    band->SetDescription(text.constData());
    if (!slices) continue;
    text = slices->axis.label(slices->times[index]).toUtf8();
    if (!slices->axis.isDated()) {
      text.clear();
      appendNumber(text, slices->times[index]);
    }
    band->SetMetadataItem("TIME", text.constData());
    if (slices->isIncomplete(index))
      band->SetMetadataItem("COMPLETE", QByteArray::number(slices->complete[index]).constData());
  }
  if (!slices) return;
  dataset.SetMetadataItem("TIME_AXIS", qUtf8Printable(kindNames().at(static_cast<int>(slices->axis.kind))));
  if (!slices->axis.unit.isEmpty()) dataset.SetMetadataItem("TIME_UNIT", qUtf8Printable(slices->axis.unit));
  if (slices->axis.isDepth) dataset.SetMetadataItem("TIME_POSITIVE", "down");
  if (!slices->names.isEmpty()) dataset.SetMetadataItem("TIME_NAMES", "periods");
}

void describeVariable(GDALDataset &dataset, const Variable &variable) {
  for (GDALRasterBand *band : dataset.GetBands()) {
    if (!variable.name.isEmpty()) band->SetMetadataItem("VARIABLE", qUtf8Printable(variable.name));
    if (!variable.unit.isEmpty()) band->SetUnitType(qUtf8Printable(variable.unit));
  }
}

Variable readRasterVariable(const QString &path) {
  const GdalErrors quiet;
  const Dataset file = openDataset(path, GDAL_OF_RASTER);
  if (!file || file->GetRasterCount() == 0) return {};
  GDALRasterBand &band = *file->GetRasterBand(1);
  const QString name = item(band, "VARIABLE");
  return {name.isEmpty() ? item(band, "long_name") : name,
          readableUnit(QString::fromUtf8(band.GetUnitType()))};
}

std::optional<Slices> readRasterSlices(const QString &path) {
  const GdalErrors quiet;
  const Dataset file = openDataset(path, GDAL_OF_RASTER);
  if (!file || file->GetRasterCount() == 0) return std::nullopt;
  if (item(*file, "NETCDF_DIM_EXTRA").contains(',')) return std::nullopt;  // realisations, or levels
  if (item(*file, "TIME_AXIS").isEmpty() && item(*file, "NETCDF_DIM_EXTRA").isEmpty()) return std::nullopt;
  try {
    const std::optional<input::BandTimes> times = input::bandTimes(*file, input::valueBands(*file, path));
    if (!times) return std::nullopt;
    Slices slices = times->slices;
    if (times->bounds.size() > 0)
      slices = {axisFor({{Kind::Date}, times->bounds.col(0)}), times->bounds.col(0)};
    slices.axis.isDepth = item(*file, "TIME_POSITIVE") == "down" || item(*file, "slice#positive") == "down";
    if (item(*file, "TIME_NAMES") == "periods")
      for (GDALRasterBand *band : file->GetBands()) slices.names << QString::fromUtf8(band->GetDescription());
    for (GDALRasterBand *band : file->GetBands()) {
      const QString share = item(*band, "COMPLETE");
      if (share.isEmpty() || slices.times.size() != file->GetRasterCount()) continue;
      if (slices.complete.size() == 0) slices.complete.setOnes(slices.times.size());
      slices.complete[band->GetBand() - 1] = share.toDouble();
    }
    // The levels of another program's file are no slices.
    const bool isSeries = slices.axis.kind != Kind::Number || item(*file, "NETCDF_DIM_EXTRA").isEmpty() ||
                          item(*file, "NETCDF_DIM_EXTRA") == "{slice}";
    if (isSeries && slices.times.allFinite() && std::is_sorted(slices.times.begin(), slices.times.end()))
      return slices;
  } catch (const InputError &) {
    return std::nullopt;  // a calendar or a shape that no slider can show
  }
  return std::nullopt;
}

}  // namespace curvekrige
