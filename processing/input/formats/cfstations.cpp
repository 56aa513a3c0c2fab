#include "processing/input/formats/cfstations.h"

#include "processing/input/data/messages.h"
#include "processing/input/table/flags.h"
#include "processing/input/table/variables.h"

namespace curvekrige::input {
namespace {

using Arrays = std::vector<const CfArray *>;

/// How a coordinate is known. An attribute counts for more than a name.
struct Marks {
  QStringList standardNames, units;
  const char *axis;
  QStringList names;
};

const CfArray *findCoordinate(const Arrays &arrays, const Marks &marks) {
  const auto score = [&](const CfArray *array) {
    const auto isUnit = [&](const QString &unit) {
      return array->unit().contains(unit, Qt::CaseInsensitive);
    };
    if (array->isText()) return 0;
    return 4 * marks.standardNames.contains(array->attribute("standard_name")) +
           4 * (array->attribute("axis") == marks.axis) + 2 * std::ranges::any_of(marks.units, isUnit) +
           marks.names.contains(array->name(), Qt::CaseInsensitive);
  };
  const auto best = std::ranges::max_element(arrays, {}, score);
  return best != arrays.end() && score(*best) > 0 ? *best : nullptr;
}

bool liesWithin(const CfArray &inner, const CfArray &outer) {
  return std::ranges::all_of(inner.dimensions(),
                             [&](const QString &name) { return outer.dimensions().contains(name); });
}

void findPlaces(CfStations &found, const Arrays &arrays) {
  found.x = findCoordinate(arrays, {{"longitude"}, {"degrees_e", "degree_e"}, "-", {"lon", "longitude"}});
  found.y = findCoordinate(arrays, {{"latitude"}, {"degrees_n", "degree_n"}, "-", {"lat", "latitude"}});
  found.isGeographic = found.x && found.y;
  if (found.isGeographic) return;
  found.x = findCoordinate(arrays, {{"projection_x_coordinate"}, {}, "X", {"x", "easting"}});
  found.y = findCoordinate(arrays, {{"projection_y_coordinate"}, {}, "Y", {"y", "northing"}});
}

const CfArray *findId(const Arrays &arrays, const CfArray &place) {
  const auto score = [&](const CfArray *array) {
    const QString role = array->attribute("cf_role");
    return !liesWithin(*array, place)        ? 0
           : role.endsWith("_id")            ? 3
           : isIdRole(roleOf(array->name())) ? 1 + array->isText()
                                             : 0;
  };
  const auto best = std::ranges::max_element(arrays, {}, score);
  return score(*best) > 0 ? *best : nullptr;
}

const CfArray *chooseValues(Arrays measured, const ReadSettings &settings) {
  const auto namesOf = [](const Arrays &arrays) {
    QStringList names;
    for (const CfArray *array : arrays) names << array->name();
    return firstNames(names);
  };
  const QString wanted = (settings.variable.isEmpty() ? settings.valueField : settings.variable).trimmed();
  if (!wanted.isEmpty()) {
    const NamePattern pattern(wanted);
    Arrays named;
    for (const char *key : {"", "standard_name", "long_name"}) {
      for (const CfArray *array : named.empty() ? measured : Arrays())
        if (pattern.matches(*key ? array->attribute(key) : array->name())) named.push_back(array);
    }
    if (named.empty() && settings.binds)
      refuse(tr("VARIABLE '%1' is none of the file's: %2.").arg(wanted, namesOf(measured)));
    if (!named.empty()) measured = named;
  }
  if (measured.size() > 1)
    refuse(tr("The file holds several variables: %1. Set VARIABLE to one.").arg(namesOf(measured)));
  return measured[0];
}

/// The array as flags of the values or their coordinates, if it is that. `namesake` is what it judges by its
/// name, if that is of a known scheme.
std::optional<CfStations::Flags> flagsAmong(const CfStations &found, const CfArray &array,
                                            const QString &namesake) {
  const bool hasMeanings = !array.attribute("flag_meanings").isEmpty();
  const bool isFlag =
      hasMeanings || !namesake.isEmpty() || array.attribute("standard_name").endsWith("_flag");
  const bool isNamed = !namesake.isEmpty() && array.name().startsWith(namesake, Qt::CaseInsensitive);
  const QString ending =
      isNamed && (!hasMeanings || array.isText()) ? array.name().mid(namesake.size()) : " flag";
  for (const CfArray *owner : {found.values, found.vertical, found.time, found.x, found.y}) {
    if (!owner) continue;
    const bool isPlace = owner == found.x || owner == found.y;
    if (namesake == owner->name() || (isPlace && namesake.compare("position", Qt::CaseInsensitive) == 0) ||
        (isFlag && owner->attribute("ancillary_variables").simplified().split(' ').contains(array.name())))
      return CfStations::Flags{&array, isPlace ? found.x : owner, ending};
  }
  return std::nullopt;
}

}  // namespace

std::optional<CfStations> findCfStations(const std::vector<CfArray> &arrays, const ReadSettings &settings) {
  CfStations found;
  QStringList names, bounds, ancillary;
  for (const CfArray &array : arrays) {
    names << array.name();
    bounds << array.attribute("bounds") << array.attribute("climatology");
    ancillary += array.attribute("ancillary_variables").split(' ');
  }
  Arrays free;
  for (const CfArray &array : arrays) {
    const bool isLink =
        !(array.attribute("sample_dimension") + array.attribute("instance_dimension")).isEmpty();
    if (!bounds.contains(array.name()))
      (isLink && array.shape().size() == 1 ? found.links : free).push_back(&array);
  }
  findPlaces(found, free);
  if (!found.x || !found.y) return std::nullopt;
  if (found.x->dimensions() != found.y->dimensions() ||
      (found.x->shape().size() > 1 && found.x->attribute("axis").isEmpty() &&
       std::ranges::none_of(free,
                            [](const CfArray *array) { return !array->attribute("cf_role").isEmpty(); })))
    refuse(tr("The file holds a grid, and no stations. As a covariate, give it in DRIFT_RASTERS."));
  found.id = findId(free, *found.x);
  found.time = findCoordinate(free, {{"time"}, {" since "}, "T", {"time"}});
  found.vertical = findCoordinate(
      free,
      {{"depth", "sea_water_pressure", "altitude", "height"}, {}, "Z", {"z", "depth", "pres", "level"}});
  // Where time runs along the curve, a depth that runs with it is a measurement, as of a water level.
  if (found.time && found.vertical && found.time->dimensions() != found.x->dimensions() &&
      liesWithin(*found.time, *found.vertical) && found.vertical->attribute("axis") != "Z" &&
      found.links.size() < 2 &&
      found.time->shape().size() + found.x->shape().size() >= found.vertical->shape().size())
    found.vertical = nullptr;
  for (const CfArray &array : arrays)
    if (found.time && array.name() == found.time->attribute("bounds") &&
        array.size() == 2 * found.time->size())
      found.timeBounds = &array;
  for (const CfArray *coordinate : {found.x, found.y, found.id, found.time, found.vertical})
    std::erase(free, coordinate);

  const std::vector<FlagColumn> flags = findFlags(names);
  const auto flagOf = [&](const CfArray *array) {
    return std::ranges::find(flags, array - arrays.data(), &FlagColumn::column);
  };
  const auto isCoordinate = [](const CfArray *array) {
    return array->dimensions() == QStringList{array->name()};
  };
  const auto axisOf = [&](const CfArray *array) -> const CfArray * {
    for (const CfArray *axis : {found.vertical, found.time})
      if (axis && !axis->shape().empty() && liesWithin(*axis, *array) &&
          (!liesWithin(*axis, *found.x) || found.id))
        if (!liesWithin(*axis, *found.x) || found.id->dimensions() == axis->dimensions() ||
            found.id->shape().empty())
          return axis;
    return nullptr;
  };
  Arrays measured;
  for (const CfArray *array : free) {
    const bool isFlag = flagOf(array) != flags.end() || !array->attribute("flag_meanings").isEmpty();
    if (array->isText() || isFlag || ancillary.contains(array->name()) || isCoordinate(array)) continue;
    const bool isAlongStations = !liesWithin(*array, *found.x);
    if (isAlongStations ? !found.links.empty() || liesWithin(*found.x, *array) : axisOf(array) != nullptr)
      measured.push_back(array);
  }
  if (std::ranges::any_of(measured, axisOf)) std::erase_if(measured, std::not_fn(axisOf));
  if (measured.empty()) return std::nullopt;
  found.values = chooseValues(measured, settings);

  const auto adjustedCopy = [&](const CfArray *array) -> const CfArray * {
    const auto copy = std::ranges::find(arrays, array->name() + "_ADJUSTED", &CfArray::name);
    return copy == arrays.end() ? nullptr : &*copy;
  };
  found.adjusted = adjustedCopy(found.values);
  if (found.vertical && found.values->name().endsWith("_ADJUSTED") && adjustedCopy(found.vertical) &&
      adjustedCopy(found.vertical) != found.values)
    found.vertical = adjustedCopy(found.vertical);

  for (const CfArray *array : free) {
    if (array == found.values || array == found.vertical) continue;
    const auto flag = flagOf(array);
    const QString namesake = flag == flags.end()           ? QString()
                             : flag->owner != kNoColumn    ? names[flag->owner]
                             : array->name().contains('_') ? array->name().section('_', 0, 0)
                                                           : QString();
    if (const std::optional<CfStations::Flags> judging = flagsAmong(found, *array, namesake))
      found.flags.push_back(*judging);
    else if (!axisOf(found.values) && isCoordinate(array) && liesWithin(*array, *found.values) &&
             !liesWithin(*array, *found.x))
      found.step = array;
    else
      found.others.push_back(array);
  }
  return found;
}

}  // namespace curvekrige::input
