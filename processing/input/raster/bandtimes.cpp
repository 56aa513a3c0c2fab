#include "processing/input/raster/bandtimes.h"

#include <gdal_priv.h>
#include <qgsrasterlayer.h>

#include <numeric>

#include "processing/input/layout/family.h"
#include "processing/input/text/strings.h"
#include "processing/input/time/dates.h"
#include "processing/input/time/quantities.h"
#include "processing/input/time/times.h"

namespace curvekrige::input {
namespace {

QString item(GDALMajorObject &object, const QString &key) {
  return QString::fromUtf8(object.GetMetadataItem(key.toUtf8().constData()));
}

std::optional<Slices> fromItems(GDALDataset &file, const QString &key) {
  std::vector<std::string> texts;
  for (GDALRasterBand *band : file.GetBands()) texts.push_back(item(*band, key).toStdString());
  Feedback silent;
  return tryTimeTexts(texts, {}, silent);
}

/// CF units read "days since 1970-01-01". Calendars of 360 or 365 days keep their numbers.
std::optional<Slices> fromNetCdf(GDALDataset &file) {
  const QString axis = item(file, "NETCDF_DIM_EXTRA").remove('{').remove('}').section(',', 0, 0);
  if (axis.isEmpty()) return std::nullopt;
  Slices slices{{}, Vector(file.GetRasterCount())};
  for (int i = 0; i < slices.times.size(); ++i)
    slices.times[i] = item(*file.GetRasterBand(i + 1), "NETCDF_DIM_" + axis).toDouble();
  const QString units = item(file, axis + "#units").toLower(),
                calendar = item(file, axis + "#calendar").toLower();
  const auto origin = parseDate(units.section(" since ", 1).trimmed().toStdString(), DateOrder::YearFirst);
  const QMap<QString, double> lengths{{"day", 86400e3}, {"hou", 3600e3}, {"min", 60e3}, {"sec", 1e3}};
  const bool isCivil = calendar.isEmpty() || calendar == "standard" || calendar.endsWith("gregorian");
  if (!origin || !isCivil || !lengths.contains(units.left(3))) {
    slices.axis.unit = unitNamed(units.toStdString());
    return slices;
  }
  slices.times = (origin->time * 86400e3 + slices.times.array() * lengths[units.left(3)]).round() / 86400e3;
  slices.axis = axisFor({{TimeAxis::Kind::Date}, slices.times});
  return slices;
}

std::optional<Slices> fromNames(GDALDataset &file) {
  QStringList names;
  for (GDALRasterBand *band : file.GetBands()) names << QString::fromUtf8(band->GetDescription());
  Columns bands(names.size());
  std::iota(bands.begin(), bands.end(), 0);
  const FieldFamily family = largestFamily(names, bands);
  const bool onlyCounts = QStringList{"band", "b", "layer", "lyr"}.contains(
      QString(family.prefix).remove(QRegularExpression("[ _.]")));
  if (family.size() < names.size() || onlyCounts ||
      (names.size() == 1 && timeSort(family.times[0]) == TimeSort::Number))
    return std::nullopt;
  Feedback silent;
  return family.slices({}, silent);
}

}  // namespace

std::optional<Slices> bandTimes(const QgsRasterLayer &layer) {
  if (layer.providerType() != "gdal") return std::nullopt;
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const GDALDatasetUniquePtr file(GDALDataset::Open(layer.source().toUtf8().constData(), GDAL_OF_RASTER));
  if (!file || file->GetRasterCount() == 0 || file->GetRasterCount() != layer.bandCount())
    return std::nullopt;
  std::optional<Slices> slices;
  try {
    slices = fromItems(*file, "TIME");
    if (!slices) slices = fromNetCdf(*file);
    if (!slices) slices = fromNames(*file);
  } catch (const InputError &) {
    return std::nullopt;  // ambiguous dates
  }
  const bool increases = slices && std::adjacent_find(slices->times.begin(), slices->times.end(),
                                                      std::greater_equal()) == slices->times.end();
  return increases ? slices : std::nullopt;
}

}  // namespace curvekrige::input
