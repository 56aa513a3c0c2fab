// Bands' names and times, into a raster and back.
#include <QRegularExpression>
#include <QTimeZone>

#include "processing/output/rasters/tiff.h"
#include "processing/output/tables/rowsink.h"

namespace curvekrige {
namespace {

using Kind = TimeAxis::Kind;

QStringList kindNames() { return {"number", "month", "date", "datetime"}; }

QString item(GDALMajorObject &object, const QString &key) {
  return QString::fromUtf8(object.GetMetadataItem(qUtf8Printable(key)));
}

double parseNumber(const QString &text) {
  bool ok = false;
  const double number = text.toDouble(&ok);
  return ok ? number : kNoData;
}

/// ISO 8601, and CF's looser "1900-1-1 0:0:0.0", in UTC unless an offset follows.
double parseMoment(const QString &text) {
  static const QRegularExpression form(
      R"(^(\d+)-(\d+)-(\d+)(?:[T ]+(\d+)(?::(\d+))?(?::([\d.]+))?)? *(?:Z|UTC|([+-])(\d\d?):?(\d\d)?)?$)");
  const auto match = form.match(text.trimmed());
  const QDate day(match.captured(1).toInt(), match.captured(2).toInt(), match.captured(3).toInt());
  if (!day.isValid()) return kNoData;
  const auto part = [&](int group) { return match.captured(group).toDouble(); };
  const double offset = (match.captured(7) == "-" ? -1 : 1) * (3600 * part(8) + 60 * part(9));
  const double seconds = 3600 * part(4) + 60 * part(5) + part(6) - offset;
  return TimeAxis::fromDateTime(
      QDateTime(day, QTime(0, 0), QTimeZone::utc()).addMSecs(std::llround(1000 * seconds)));
}

std::optional<Slices> readOwnSlices(GDALDataset &file) {
  const auto kind = kindNames().indexOf(item(file, "TIME_AXIS"));
  if (kind < 0) return std::nullopt;
  Slices slices{{static_cast<Kind>(kind), item(file, "TIME_UNIT")}, Vector(file.GetRasterCount())};
  for (GDALRasterBand *band : file.GetBands()) {
    const QString text = item(*band, "TIME");
    slices.times[band->GetBand() - 1] = slices.axis.isDated() ? parseMoment(text) : parseNumber(text);
  }
  return slices;
}

std::optional<Slices> readCfSlices(GDALDataset &file) {
  static const QRegularExpression dated("^(day|hour|minute|second)s? since (.+)$");
  static const QMap<QString, double> milliseconds{
      {"day", 864e5}, {"hour", 36e5}, {"minute", 6e4}, {"second", 1e3}};
  const QString dimension = item(file, "NETCDF_DIM_EXTRA").remove('{').remove('}');
  const QString units = item(file, dimension + "#units"), calendar = item(file, dimension + "#calendar");
  Slices slices{{}, Vector(file.GetRasterCount())};
  for (GDALRasterBand *band : file.GetBands()) {
    slices.times[band->GetBand() - 1] = parseNumber(item(*band, "NETCDF_DIM_" + dimension));
  }
  if (dimension == "month") return Slices{{Kind::MonthName}, slices.times};
  if (dimension == "slice") return Slices{{Kind::Number, units}, slices.times};
  const auto match = dated.match(units);
  if (!match.hasMatch() ||
      !QStringList{"", "standard", "gregorian", "proleptic_gregorian"}.contains(calendar)) {
    return std::nullopt;
  }
  const double origin = parseMoment(match.captured(2));
  slices.times = (slices.times.array() * milliseconds[match.captured(1)] + origin * 864e5).round() / 864e5;
  slices.axis.kind =
      (slices.times.array() == slices.times.array().floor()).all() ? Kind::Date : Kind::DateTime;
  return slices;
}

}  // namespace

int bandCount(const Bands &bands) {
  const auto *slices = std::get_if<Slices>(&bands);
  return static_cast<int>(slices ? slices->times.size() : std::get<QStringList>(bands).size());
}

QString bandName(const Bands &bands, int band) {
  const auto *slices = std::get_if<Slices>(&bands);
  return slices ? slices->axis.label(slices->times[band]) : std::get<QStringList>(bands)[band];
}

void describeBands(GDALDataset &dataset, const Bands &bands, int first) {
  const auto *slices = std::get_if<Slices>(&bands);
  for (GDALRasterBand *band : dataset.GetBands()) {
    const int index = first + band->GetBand() - 1;
    QByteArray text = bandName(bands, index).toUtf8();
    band->SetDescription(text.constData());
    if (!slices) continue;
    if (!slices->axis.isDated()) {
      text.clear();
      appendNumber(text, slices->times[index]);
    }
    band->SetMetadataItem("TIME", text.constData());
  }
  if (!slices) return;
  dataset.SetMetadataItem("TIME_AXIS", qUtf8Printable(kindNames().at(static_cast<int>(slices->axis.kind))));
  if (!slices->axis.unit.isEmpty()) dataset.SetMetadataItem("TIME_UNIT", qUtf8Printable(slices->axis.unit));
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
  const auto isSound = [](const std::optional<Slices> &slices) {
    return slices && slices->times.allFinite() && std::is_sorted(slices->times.begin(), slices->times.end());
  };
  if (auto slices = readOwnSlices(*file); isSound(slices)) return slices;
  if (auto slices = readCfSlices(*file); isSound(slices)) return slices;
  return std::nullopt;
}

}  // namespace curvekrige
