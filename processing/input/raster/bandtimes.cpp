#include "processing/input/raster/bandtimes.h"

#include <QRegularExpression>
#include <numeric>
#include <set>

#include "curvekrige/curves/spacing.h"
#include "processing/input/data/messages.h"
#include "processing/input/formats/cfarray.h"
#include "processing/input/layout/family.h"
#include "processing/input/raster/opening.h"
#include "processing/input/text/strings.h"
#include "processing/input/time/cftime.h"
#include "processing/input/time/dates.h"
#include "processing/input/time/duration.h"
#include "processing/input/time/quantities.h"

namespace curvekrige::input {
namespace {

using Kind = TimeAxis::Kind;

Slices dated(const Vector &times) {
  return {
      {(times.array() == times.array().floor() || times.array().isNaN()).all() ? Kind::Date : Kind::DateTime},
      times};
}

QStringList itemsOf(GDALDataset &file, const std::vector<int> &bands, const QString &key) {
  QStringList items;
  for (const int band : bands) items << metadataItem(*file.GetRasterBand(band), key);
  return items;
}

Vector numbersIn(const QStringList &texts) {
  Vector numbers(texts.size());
  for (int k = 0; k < texts.size(); ++k)
    numbers[k] = parseNumber(texts[k].trimmed().section(' ', 0, 0).toStdString()).value_or(kNoData);
  return numbers;
}

std::optional<BandTimes> fromOwnItems(GDALDataset &file, const std::vector<int> &bands) {
  const QStringList items = itemsOf(file, bands, "TIME");
  if (items.contains(QString())) return std::nullopt;
  const QString kind = metadataItem(file, "TIME_AXIS");
  if (kind == "month" || kind == "number")
    return BandTimes{{{kind == "month" ? Kind::MonthName : Kind::Number, metadataItem(file, "TIME_UNIT")},
                      numbersIn(items)}};
  std::vector<std::string> texts;
  for (const QString &item : items) texts.push_back(item.toStdString());
  Feedback silent;
  std::optional<Slices> slices = tryTimeTexts(texts, {}, silent);
  if (!slices) return std::nullopt;
  if (kind == "datetime") slices->axis.kind = Kind::DateTime;
  return BandTimes{*slices};
}

/// Empty unless the axis names a variable of bounds, with a row for each band.
Matrix readBounds(GDALDataset &file, const QString &axis, const Vector &counts, const CfTime &time) {
  const std::string name = metadataItem(file, axis + "#bounds").toStdString();
  const CPLStringList paths(name.empty() ? nullptr : file.GetFileList());
  if (paths.empty() || QString(file.GetDriverName()) != "netCDF") return {};
  const GDALDatasetUniquePtr whole(GDALDataset::Open(paths[0], GDAL_OF_MULTIDIM_RASTER));
  const std::shared_ptr<GDALGroup> root = whole ? whole->GetRootGroup() : nullptr;
  const std::shared_ptr<GDALMDArray> array = root ? root->OpenMDArray(name) : nullptr;
  const std::vector<double> edges = array ? CfArray(array).numbers() : std::vector<double>();
  if (std::ssize(edges) != 2 * counts.size()) return {};
  Matrix bounds(counts.size(), 2);
  for (Index k = 0; k < counts.size(); ++k) {
    const auto [start, end] = std::minmax(edges[2 * k], edges[2 * k + 1]);
    bounds.row(k) << time.decodeBound(start), time.decodeBound(end);
  }
  // Some files end a month on its last day, or an hour in its last second.
  for (Index k = 0; k < counts.size(); ++k) {
    const double length = bounds(k, 1) - bounds(k, 0),
                 next = k + 1 < counts.size() ? bounds(k + 1, 0) : std::floor(bounds(k, 1)) + 1;
    const bool endsOnLastDay = length >= 27 && TimeAxis::toDateTime(next).date().day() == 1 &&
                               TimeAxis::toDateTime(bounds(k, 1)).date().day() > 1;
    if (next > bounds(k, 1) && (next - bounds(k, 1) < 1e-3 || (endsOnLastDay && next - bounds(k, 1) <= 1)))
      bounds(k, 1) = next;
  }
  return bounds.allFinite() && (bounds.col(1).array() > bounds.col(0).array()).any() ? bounds : Matrix();
}

/// ECMWF's files tell it by GRIB's type of step. Others only keep the variable's name and unit.
bool endsAtStamp(GDALRasterBand &band) {
  if (const QString step = metadataItem(band, "GRIB_stepType"); !step.isEmpty())
    return isAmong(step.toStdString(), "accum avg max min");
  if (isAmong(metadataItem(band, "GRIB_PDS_PDTN").toStdString(), "8 11")) return true;
  const QString name = metadataItem(band, "NETCDF_VARNAME") + metadataItem(band, "GRIB_ELEMENT"),
                unit = metadataItem(band, "units");
  return unit == "J m**-2" ||
         ((unit.isEmpty() || unit == "m" || unit == "m of water equivalent") &&
          isAmong(name.toLower().toStdString(), "tp cp lsp sf pev ro sro ssro smlt ssr ssrd str strd")) ||
         (name == "e" && unit == "m of water equivalent");
}

std::optional<BandTimes> fromNetCdf(GDALDataset &file, const std::vector<int> &bands) {
  QStringList
      axes = metadataItem(file, "NETCDF_DIM_EXTRA").remove('{').remove('}').split(',', Qt::SkipEmptyParts),
      varying;
  axes.removeAll("expver");  // ERA5's final and recent data, of which each time has one
  if (axes.isEmpty()) return std::nullopt;
  const auto unitsOf = [&](const QString &axis) { return metadataItem(file, axis + "#units"); };
  for (const QString &axis : std::as_const(axes))
    if (metadataItem(file, "NETCDF_DIM_" + axis + "_DEF").remove('{').section(',', 0, 0).toInt() > 1)
      varying << axis;
  if (varying.size() > 1) {
    refuse(tr("The raster '%1' varies in %2 at once. Take one level of it, as with cdo sellevel.")
               .arg(QString::fromUtf8(file.GetDescription()), varying.join(tr(" and "))));
  }
  std::stable_partition(axes.begin(), axes.end(),
                        [&](const QString &axis) { return unitsOf(axis).contains(" since "); });
  const QString axis = varying.value(0, axes[0]);
  const Vector counts = numbersIn(itemsOf(file, bands, "NETCDF_DIM_" + axis));
  if (axis == "band" || !counts.allFinite()) return std::nullopt;
  const std::optional<CfTime> time = CfTime::parse(unitsOf(axis), metadataItem(file, axis + "#calendar"));
  if (!time)
    return BandTimes{{{axis == "month" ? Kind::MonthName : Kind::Number,
                       unitNamed(foldedText(unitsOf(axis).toStdString()))},
                      counts}};
  BandTimes times{dated(counts.unaryExpr([&](double number) { return time->decode(number); })),
                  readBounds(file, axis, counts, *time),
                  metadataItem(*file.GetRasterBand(1), "cell_methods").remove(' ').contains(axis + ":point")};
  for (Index k = 0; k < times.bounds.rows(); ++k)
    if (std::isnan(times.slices.times[k]) && times.bounds(k, 0) == times.bounds(k, 1))
      times.bounds.row(k).setConstant(kNoData);
  // Monthly normals are often dated in the year 1, whose Julian months start two days early.
  const Vector &days = times.slices.times;
  if (days.size() != 12 || !days.allFinite() || days.maxCoeff() > timeOf(QDate(3, 1, 1))) return times;
  return BandTimes{{{Kind::MonthName}, days.unaryExpr([](double day) -> double {
                      return QDate(1970, 1, 3).addDays(std::lround(day)).month();
                    })}};
}

std::optional<Slices> fromFamily(const QStringList &names) {
  Columns all(names.size());
  std::iota(all.begin(), all.end(), 0);
  const FieldFamily family = largestFamily(names, all);
  const bool onlyCounts = QStringList{"band", "b", "layer", "lyr"}.contains(
      QString(family.prefix).remove(QRegularExpression("[ _.]")));
  if (family.size() < names.size() || onlyCounts ||
      (names.size() == 1 && timeSort(family.times[0]) == TimeSort::Number))
    return std::nullopt;
  Feedback silent;
  try {
    return family.slices({}, silent);
  } catch (const InputError &) {
    return std::nullopt;  // ambiguous dates
  }
}

}  // namespace

std::optional<BandTimes> bandTimes(GDALDataset &file, const std::vector<int> &bands) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  try {
    if (auto times = fromOwnItems(file, bands)) return times;
  } catch (const InputError &) {
    return std::nullopt;  // ambiguous dates
  }
  std::optional<BandTimes> times = fromNetCdf(file, bands);
  if (const Vector seconds = numbersIn(itemsOf(file, bands, "GRIB_VALID_TIME"));
      !times && seconds.allFinite())
    times = BandTimes{dated(seconds / 86400)};
  if (times) {
    times->endAtStamps =
        times->bounds.size() == 0 && !bands.empty() && endsAtStamp(*file.GetRasterBand(bands[0]));
    return times;
  }
  QStringList names;
  for (const int band : bands) names << QString::fromUtf8(file.GetRasterBand(band)->GetDescription());
  const std::optional<Slices> slices = names.contains(QString()) ? std::nullopt : fileTimes(names);
  return slices ? std::optional(BandTimes{*slices}) : std::nullopt;
}

std::optional<Slices> fileTimes(const QStringList &names) {
  static const QString year = R"((?<!\d)(?<year>(?:1[89]|2[01])\d\d))", month = R"([-._/]?(?<month>\d\d))",
                       day = R"([-._/]?(?<day>\d\d))";
  static const std::array forms{
      QRegularExpression(year + month + day +
                         R"((?:[T_. -]|-S)?(?<hour>\d\d)[:h]?(?<minute>\d\d)?(?::?\d\d)?(?!\d))"),
      QRegularExpression(year + month + day + R"((?!\d))"),
      QRegularExpression(year + R"([-._]?(?<doy>\d{3})(?!\d))"),
      QRegularExpression(year + month + R"((?!\d))")};
  if (std::optional<Slices> slices = fromFamily(names); slices && slices->axis.isDated()) return slices;
  for (const QRegularExpression &form : forms) {
    Vector times(names.size());
    for (int k = 0; k < names.size(); ++k) {
      const QRegularExpressionMatch match = form.match(names[k]);
      const auto part = [&](const char *name, int otherwise) {
        return match.captured(name).isEmpty() ? otherwise : match.captured(name).toInt();
      };
      const QDate date(part("year", 0), part("month", 1), part("day", 1));
      const bool isValid = date.isValid() && part("doy", 1) >= 1 && part("doy", 1) <= 366 &&
                           part("hour", 0) < 24 && part("minute", 0) < 60;
      times[k] = isValid
                     ? timeOf(date) + part("doy", 1) - 1 + (60 * part("hour", 0) + part("minute", 0)) / 1440.0
                     : kNoData;
    }
    if (times.allFinite() && std::ssize(std::set(times.begin(), times.end())) == times.size())
      return dated(times);
  }
  return fromFamily(names);
}

double usualBandStep(const BandTimes &times) {
  std::set<double> distinct;
  for (const double stamp : times.slices.times)
    if (!std::isnan(stamp)) distinct.insert(stamp);
  const std::vector<double> sorted(distinct.begin(), distinct.end());
  return times.slices.axis.isDated() && sorted.size() > 1
             ? usualStep(Vector::Map(sorted.data(), std::ssize(sorted)))
             : kNoData;
}

void inferBounds(BandTimes &times) {
  const Vector &stamps = times.slices.times;
  if (times.bounds.size() > 0 || times.areMoments || !times.slices.axis.isDated()) return;
  if (const double step = usualBandStep(times); times.endAtStamps && step < 1) {
    std::set<double> all;
    std::ranges::copy_if(stamps, std::inserter(all, all.end()),
                         [](double stamp) { return !std::isnan(stamp); });
    times.bounds = stamps.replicate(1, 2);
    for (double &start : times.bounds.col(0)) {
      if (std::isnan(start)) continue;
      // A total since midnight less the one before it covers all the time between them.
      const auto own = all.find(start);
      const double before = own == all.begin() ? -kInfinity : *std::prev(own);
      start = times.runOn ? std::max(before, std::ceil(start) - 1) : std::max(before, start - step);
    }
    return;
  }
  std::set<double> days;
  std::set<int> months, years;
  bool suitMonths = true, suitYears = true;
  std::set<double> distinct;
  for (const double stamp : stamps) {
    if (std::isnan(stamp)) continue;
    const QDate date = TimeAxis::toDateTime(stamp).date();
    distinct.insert(stamp);
    days.insert(std::floor(stamp));
    months.insert(12 * date.year() + date.month());
    years.insert(date.year());
    suitMonths = suitMonths && (date.day() == 1 || (date.day() >= 14 && date.day() <= 17) ||
                                date.day() == date.daysInMonth());
    suitYears = suitYears && (date.dayOfYear() == 1 || std::abs(date.dayOfYear() - 183) <= 1 ||
                              date.dayOfYear() == date.daysInYear());
  }
  // Each period has one stamp, and most have a neighbour.
  const auto fit = [&](const auto &periods) {
    const auto followed =
        std::ranges::count_if(periods, [&](auto period) { return periods.contains(period + 1); });
    return periods.size() == distinct.size() && periods.size() > 1 && 2 * followed >= std::ssize(periods) - 1;
  };
  const Duration duration = fit(days)                   ? Duration{.days = 1}
                            : suitYears && fit(years)   ? Duration{12}
                            : suitMonths && fit(months) ? Duration{1}
                                                        : Duration();
  if (duration.isMoment()) return;
  times.bounds = Matrix::Constant(stamps.size(), 2, kNoData);
  for (Index k = 0; k < stamps.size(); ++k) {
    if (std::isnan(stamps[k])) continue;
    const QDate date = TimeAxis::toDateTime(stamps[k]).date();
    const double start =
        timeOf(duration.months == 0 ? date : QDate(date.year(), duration.months == 1 ? date.month() : 1, 1));
    times.bounds.row(k) << start, duration.endOf(start);
  }
}

}  // namespace curvekrige::input
