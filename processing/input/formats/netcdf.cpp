#include "processing/input/formats/netcdf.h"

#include <ogr_spatialref.h>

#include <cmath>
#include <numeric>

#include "processing/input/data/messages.h"
#include "processing/input/data/timeaxis.h"
#include "processing/input/formats/cfstations.h"
#include "processing/input/formats/damage.h"
#include "processing/input/text/strings.h"
#include "processing/input/time/cftime.h"

namespace curvekrige::input {
namespace {

/// For each value of the chosen variable, its position along each dimension that it can reach: its own, and
/// those that the counts or indices of a ragged array lead to.
class Positions {
public:
  Positions(const CfArray &values, const std::vector<const CfArray *> &links) {
    Index stride = values.size();
    for (int k = 0; k < values.dimensions().size(); ++k) {
      stride /= std::max<Index>(1, values.shape()[k]);
      mRoutes[values.dimensions()[k]] = {stride, values.shape()[k]};
    }
    for (size_t round = 0; round < links.size(); ++round)
      for (const CfArray *link : links) follow(*link);
  }

  bool reaches(const CfArray &array) const {
    return std::ranges::all_of(array.dimensions(),
                               [&](const QString &name) { return mRoutes.contains(name); });
  }

  /// From the index of a value to that in a reached array; -1 where a ragged array has none.
  std::function<Index(Index)> into(const CfArray &array) const {
    std::vector<Route> routes;
    for (const QString &name : array.dimensions()) routes.push_back(mRoutes[name]);
    return [routes, shape = array.shape()](Index value) {
      Index index = 0;
      for (size_t k = 0; k < routes.size(); ++k) {
        Index position = value / routes[k].stride % routes[k].length;
        for (const auto &step : routes[k].steps)
          position = position >= 0 && position < std::ssize(*step) ? (*step)[position] : -1;
        if (position < 0 || position >= shape[k]) return Index{-1};
        index = index * shape[k] + position;
      }
      return index;
    };
  }

private:
  struct Route {
    Index stride = 1, length = 1;
    std::vector<std::shared_ptr<const Indices>> steps;
  };

  void follow(const CfArray &link) {
    const QString samples = link.attribute("sample_dimension"), own = link.dimensions()[0];
    const QString from = samples.isEmpty() ? own : samples,
                  to = samples.isEmpty() ? link.attribute("instance_dimension") : own;
    if (!mRoutes.contains(from) || mRoutes.contains(to)) return;
    Route route = mRoutes[from];
    const auto step = std::make_shared<Indices>();
    for (Index instance = 0; const double number : link.numbers()) {
      const Index whole = number >= 0 && number < 1e15 ? static_cast<Index>(number) : -1;
      if (samples.isEmpty()) {
        step->push_back(whole);
      } else if (std::ssize(*step) + whole > route.length) {
        refuse(tr("The counts in '%1' add up to more values than there are. Download the file again.")
                   .arg(link.name()));
      } else {
        step->insert(step->end(), std::max<Index>(whole, 0), instance++);
      }
    }
    route.steps.push_back(step);
    mRoutes[to] = route;
  }

  QMap<QString, Route> mRoutes;
};

struct Field {
  QString name, unit;
  std::function<Index(Index)> position;
  std::vector<std::string> texts;

  std::string_view at(Index value) const {
    const Index index = position(value);
    return index < 0 ? std::string_view() : trimmed(texts[index]);
  }
};

/// A period is dated by its start, wherever the file stamps it.
std::vector<std::string> timeTexts(const CfArray &array, const CfArray *bounds, Feedback &feedback) {
  const std::optional<CfTime> time = CfTime::parse(array.unit(), array.attribute("calendar"));
  if (!time && array.name() != "month") return array.texts();
  std::vector<std::string> texts;
  std::unordered_map<double, std::string> known;
  Index lacking = 0;
  std::vector<double> counts = array.numbers();
  const std::vector<double> edges = bounds ? bounds->numbers() : std::vector<double>();
  for (size_t k = 0; 2 * k + 1 < edges.size(); ++k)
    if (!std::isnan(edges[2 * k] + edges[2 * k + 1])) counts[k] = std::min(edges[2 * k], edges[2 * k + 1]);
  for (const double count : counts) {
    const double day = time ? time->decode(count) : count;
    lacking += std::isnan(day) && !std::isnan(count);
    if (!std::isnan(day) && !known.contains(day)) {
      using enum TimeAxis::Kind;
      known[day] = TimeAxis{!time                    ? MonthName
                            : day == std::floor(day) ? Date
                                                     : DateTime}
                       .label(day)
                       .toStdString();
    }
    texts.push_back(std::isnan(day) ? std::string() : known[day]);
  }
  if (lacking > 0) {
    logWarning(
        feedback,
        tr("%1 time(s) of '%2' are no dates of the civil calendar, such as 30 February, and are left out.")
            .arg(QString::number(lacking), array.name()));
  }
  return texts;
}

/// Argo's flags are a string for each profile, with a character for each level.
Field flagField(const CfStations &found, const CfStations::Flags &own, const Positions &positions) {
  const CfArray &flags = *own.array, &values = *found.values;
  const QString owner = own.owner == found.values ? values.name()
                        : own.owner == found.x    ? "position"
                        : own.owner == found.time ? "time"
                                                  : "depth";
  Field field{owner + own.ending, {}, positions.into(flags), flags.texts()};
  if (!flags.isText() || flags.size() == values.size() || own.owner->size() != values.size() ||
      values.shape().empty() || flags.size() * values.shape().back() != values.size())
    return field;
  std::vector<std::string> characters;
  for (std::string &text : field.texts) {
    text.resize(values.shape().back(), ' ');
    for (const char c : text) characters.emplace_back(1, c);
  }
  return {field.name, {}, std::identity(), characters};
}

/// Those that hold for a whole station, and those that run along its curve.
std::pair<std::vector<Field>, std::vector<Field>> fieldsOf(const CfStations &found,
                                                           const Positions &positions,
                                                           const ReadSettings &settings, Feedback &feedback) {
  std::vector<Field> fixed, running;
  const auto isFixed = [&](const CfArray &array) {
    return array.shape().empty() ||
           (array.dimensions() == found.x->dimensions() && array.dimensions() != found.values->dimensions());
  };
  const auto add = [&](const CfArray *array, const QString &name) {
    if (!array || !positions.reaches(*array)) return;
    const bool isTime = array == found.time || array == found.step;
    (isFixed(*array) ? fixed : running)
        .push_back({name, array->unit(), positions.into(*array),
                    isTime ? timeTexts(*array, array == found.time ? found.timeBounds : nullptr, feedback)
                           : array->texts()});
  };
  add(found.id, "id");
  add(found.x, found.isGeographic ? "longitude" : "x");
  add(found.y, found.isGeographic ? "latitude" : "y");
  add(found.step ? found.step : found.time, "time");
  if (found.vertical) add(found.vertical, isFixed(*found.vertical) ? found.vertical->name() : "depth");
  for (const CfArray *array : found.others)
    if (isFixed(*array) ? !array->shape().empty() || array->isText()
                        : settings.filter.contains(array->name(), Qt::CaseInsensitive))
      add(array, array->name());
  for (const CfStations::Flags &flags : found.flags)
    if (positions.reaches(*flags.array)) running.push_back(flagField(found, flags, positions));
  return {fixed, running};
}

Crs crsOf(const CfStations &found, const std::vector<CfArray> &arrays) {
  if (found.isGeographic) return {};
  const auto mapping = std::ranges::find(arrays, found.values->attribute("grid_mapping"), &CfArray::name);
  QString wkt = mapping == arrays.end() ? QString() : mapping->attribute("crs_wkt");
  if (const auto reference = wkt.isEmpty() ? found.values->gdal().GetSpatialRef() : nullptr) {
    char *text = nullptr;
    reference->exportToWkt(&text);
    wkt = text;
    VSIFree(text);
  }
  return wkt.isEmpty() ? Crs() : Crs::fromWkt(wkt);
}

void addStations(const CfStations &found, const Crs &crs, const ReadSettings &settings,
                 const std::function<void(Part)> &take, Feedback &feedback) {
  const CfArray &array = *found.values;
  const std::vector<double> values = array.numbers();
  const Positions positions(array, found.links);
  if (!positions.reaches(*found.x))
    refuse(tr("Nothing ties '%1' to the places in '%2'. Set VARIABLE to another.")
               .arg(array.name(), found.x->name()));
  const auto [fixed, running] = fieldsOf(found, positions, settings, feedback);
  const bool isPlaceFixed = found.x->dimensions() != array.dimensions();
  const auto stationOf = positions.into(*found.x);
  std::vector<Indices> byStation(isPlaceFixed ? found.x->size() : 1);
  for (Index value = 0; value < std::ssize(values); ++value) {
    if (value % 65536 == 0) feedback.throwIfCancelled();
    const Index station = isPlaceFixed ? stationOf(value) : 0;
    // A station with no value keeps one gap, and is then dropped by name.
    if (station >= 0 && (!std::isnan(values[value]) || byStation[station].empty()))
      byStation[station].push_back(value);
  }

  for (size_t station = 0; station < byStation.size(); ++station) {
    Indices &own = byStation[station];
    if (own.empty()) continue;
    if (own.size() > 1 && std::isnan(values[own[0]])) own.erase(own.begin());
    feedback.throwIfCancelled();
    feedback.progress(static_cast<double>(station) / static_cast<double>(byStation.size()));
    Part part;
    Table &table = part.table;
    table.crs = crs;
    for (const Field &field : fixed) part.facts.emplace_back(field.name, fromUtf8(field.at(own[0])));
    for (const Field &field : running) {
      table.units[table.columnCount()] = QStringList{field.unit};
      table.names << field.name;
    }
    table.chosen = {table.columnCount()};
    table.chosenName = array.attribute("curvekrige_variable");
    table.units[table.columnCount()] = QStringList{array.unit()};
    table.names << array.name();
    for (const Index value : std::exchange(own, {})) {
      table.cells.beginRow();
      for (const Field &field : running) table.cells.append(field.at(value));
      table.cells.append(array.textOf(values[value]));
    }
    take(std::move(part));
  }
}

}  // namespace

bool readNetCdf(const QString &path, const ReadSettings &settings, const std::function<void(Part)> &take,
                Feedback &feedback) {
  checkNetCdfLength(path);
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const std::array<const char *, 2> drivers{"netCDF", nullptr};
  const auto open = [&](const QString &source) {
    return GDALDatasetUniquePtr(
        GDALDataset::Open(source.toUtf8().constData(), GDAL_OF_MULTIDIM_RASTER, drivers.data()));
  };
  GDALDatasetUniquePtr file = open(path);
  if (!file) file = open("NETCDF:" + path);  // GDAL does not know CDF-5 by its first bytes
  const std::shared_ptr<GDALGroup> root = file ? file->GetRootGroup() : nullptr;
  if (!root) refuse(tr("'%1' cannot be opened as NetCDF. Download it again.").arg(path.section('/', -1)));
  const std::array<const char *, 2> all{"SHOW_ALL=YES", nullptr};
  std::vector<CfArray> arrays;
  for (const std::string &name : root->GetMDArrayNames(all.data())) {
    std::shared_ptr<GDALMDArray> array = root->OpenMDArray(name);
    if (array && array->GetDataType().GetClass() != GEDTC_COMPOUND) arrays.emplace_back(std::move(array));
  }
  const std::optional<CfStations> found = findCfStations(arrays, settings);
  if (found && found->adjusted &&
      std::ranges::any_of(found->adjusted->numbers(), [](double value) { return !std::isnan(value); })) {
    logWarning(feedback, tr("%1 holds the raw values. For the corrected ones, set VARIABLE to %2.")
                             .arg(found->values->name(), found->adjusted->name()));
  }
  if (found) addStations(*found, crsOf(*found, arrays), settings, take, feedback);
  return found.has_value();
}

}  // namespace curvekrige::input
