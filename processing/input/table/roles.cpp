#include "processing/input/table/roles.h"

#include <QRegularExpression>

#include "processing/input/text/strings.h"
#include "processing/input/time/quantities.h"
#include "processing/input/time/tokens.h"

namespace curvekrige::input {
namespace {

constexpr std::string_view kWaterYears =
    "wateryear wateryr wy hydrologicalyear hydrologicyear hydroyear hydrologischesjahr abflussjahr "
    "anohidrologico "
    "anneehydrologique";
/// With an ending such as id or number, these name a station.
constexpr std::string_view kStationWords =
    "station stations stn site location platform well gauge gage buoy cast profile point estacao estacion "
    "stazione";

constexpr std::pair<Role, std::string_view> kNames[] = {
    {Role::Id, "id station site code name usafwban"},
    {Role::OtherId,
     "stationid stationcode stationname stationno stationnumber stationsid idstation siteid sitecode "
     "sitename siteno stn stnid staid stid sta estacion estacao stazione codigo nombre nom nome "
     "standort messstelle location locationid point pointid plot plotid profile profileid cast well "
     "wellid borehole sensor sensorid gauge gaugeid buoy city wmo wmoid stnnbr numposte samplingpoint"},
    {Role::X,
     "x easting east eastings xcoord xcoordinate coordx coordenadax pointx utmx xutm utme utmeast utmeasting "
     "rechtswert este"},
    {Role::Y,
     "y northing north northings ycoord ycoordinate coordy coordenaday pointy utmy yutm utmn utmnorth "
     "utmnorthing hochwert norte"},
    {Role::Longitude,
     "lon long lng longitude longitud longitudine lange laenge langengrad geolaenge geogrlaenge долгота 经度 "
     "経度"},
    {Role::Latitude,
     "lat latitude latitud latitudine breite breitengrad geobreite geogrbreite широта 纬度 緯度"},
    {Role::Geometry, "wkt geometry geom thegeom wktgeom"},
    {Role::Unit,
     "unit units uom unitcode unitofmeasure unitofmeasurement unitsofmeasure resultunit resultunits "
     "resultmeasureunit "
     "resultmeasuremeasureunitcode einheit unidad unidades unidade unite eenheid"},
    {Role::Limit,
     "limit detectionlimit limitofdetection methoddetectionlimit reportinglimit quantitationlimit lod loq "
     "mdl rptlevva "
     "detectionquantitationlimitmeasuremeasurevalue detectionlimitmeasurea nachweisgrenze bestimmungsgrenze"},
    {Role::LimitUnit,
     "limitunit detectionlimitunit detectionlimitunits detectionquantitationlimitmeasuremeasureunitcode "
     "detectionlimitmeasureunita"},
    {Role::Zone, "tz tzcd timezone timezonecode levtzcd"},
    {Role::Year, kWaterYears},
    {Role::Date,
     "date datetime timestamp dates datum fecha fechahora data dato dt dateutc datelocal datetimeutc "
     "messdatum yearmonth yyyymmdd yyyymmddhh yyyymm aaaammjj aaaammjjhh aaaamm дата 日期"},
    {Role::Time, "time t timeutc timegmt timelocal zeit uhrzeit tiempo temps tempo tijd tid время"},
    {Role::Year, "year yr yyyy jahr ano anio annee anno jaar год"},
    {Role::Month, "month mon mo monat mes mois mese maand месяц"},
    {Role::Day, "day dy dd tag dia jour giorno dag день"},
    {Role::DayOfYear, "doy yday jday dayofyear julianday dayofwateryear dowy wyday"},
    {Role::Hour, "hour hours hr hh hhmm hrmn horamedicao stunde hora heure ora uur"},
    {Role::Minute, "minute minutes minuto"},
    {Role::Depth,
     "depth samplingdepth sampledepth tiefe profundidad profundidade profondeur profondita diepte"},
    {Role::Top, "top upper from depthtop topdepth upperdepth depthfrom hzdept"},
    {Role::Bottom, "bottom lower to depthbottom bottomdepth lowerdepth depthto hzdepb"},
    {Role::Position,
     "week period step timestep wavelength frequency sample level pressure pres presadjusted ctdprs prdm "
     "height age"},
    {Role::Value,
     "value val valor valeur valore wert messwert waarde measurement result obs observation "
     "resultvalue resultva resultmeasure resultmeasurevalue samplemeasurement arithmeticmean datavalue"},
    {Role::Values, "values"},
    {Role::Times, "times depths"},
    {Role::Variable,
     "variable variablename variablecode parameter parametername parametercode parametercd parmcd param "
     "element elem pollutant airpollutant "
     "characteristic characteristicname resultcharacteristic analyte determinand"},
    {Role::Kind, "species measure indicator datatype component substance"},
};

Role roleNamed(std::string_view key) {
  for (const auto &[role, names] : kNames) {
    if (isAmong(key, names)) return role;
  }
  return Role::None;
}

}  // namespace

std::vector<std::string> nameWords(const QString &name) {
  static const QRegularExpression brackets(R"([(\[].*)"), hump("(?<=[a-z])(?=[A-Z])");
  const std::string folded = foldedText(QString::fromStdString(plainText(name.toStdString()))
                                            .remove(brackets)
                                            .replace(hump, " ")
                                            .toStdString());
  std::vector<std::string> words;
  for (const Token &token : tokenize(folded)) words.emplace_back(token.text);
  return words;
}

Role roleOf(const QString &name) {
  std::vector<std::string> words = nameWords(name);
  if (words.size() > 1 &&
      (!unitNamed(words.back()).isEmpty() || isAmong(words.back(), "dd deg degrees utc gmt lst local"))) {
    words.pop_back();
  }
  std::string key;
  for (const std::string &word : words) key += word;
  if (const Role role = roleNamed(key); role != Role::None || words.size() < 2) return role;
  // Names such as station_lat, decimalLongitude and sample_date.
  for (const std::string &word : words) {
    const Role role = roleNamed(word);
    const bool isClear = isAmong(word, "lon lng longitude lat latitude easting northing date fecha datum");
    if (isClear || (word == "long" && (&word == &words.back() || words[0] == "dec"))) return role;
  }
  if ((isAmong(words.back(), "id identifier code codigo no nr num number name nm") &&
       isAmong(words[words.size() - 2], kStationWords)) ||
      (isAmong(words[0], "cod code codigo codice") && isAmong(words.back(), kStationWords)))
    return Role::OtherId;
  const Role last = roleNamed(words.back()), first = roleNamed(words.front());
  if (last == Role::X || last == Role::Y) return words.back().size() == 1 ? last : Role::None;
  const bool isAxis = (first == Role::X || first == Role::Y) && words[0].size() == 1;
  return isAxis && !isDigit(words[1][0]) ? first : Role::None;
}

bool isCodeName(const QString &name) {
  const std::vector<std::string> words = nameWords(name);
  return !words.empty() && isAmong(words.back(), "code cd id fid objectid");
}

std::string nameKey(const QString &name) {
  std::string key;
  for (const std::string &word : nameWords(name)) key += word;
  return key;
}

bool isWaterYearName(const QString &name) { return isAmong(nameKey(name), kWaterYears); }

bool isVerticalName(const QString &name) {
  const Role role = roleOf(name);
  return role == Role::Depth ||
         (role == Role::Position && isAmong(nameWords(name)[0], "pressure pres ctdprs prdm"));
}

QString unitOf(const QString &name) {
  const std::string folded = foldedText(name.toStdString());
  const std::vector<Token> tokens = tokenize(folded);
  return tokens.size() > 1 ? unitNamed(tokens.back().text) : QString();
}

Roles::Roles(const QStringList &names) {
  for (const QString &name : names) mRoles.push_back(roleOf(name));
  // What mm means depends on the field before it.
  for (int column = 1; column < names.size(); ++column) {
    if (names[column].compare("mm", Qt::CaseInsensitive) != 0) continue;
    if (names[column - 1].compare("yy", Qt::CaseInsensitive) == 0) mRoles[column - 1] = Role::Year;
    if (mRoles[column - 1] == Role::Year || mRoles[column - 1] == Role::Hour)
      mRoles[column] = mRoles[column - 1] == Role::Year ? Role::Month : Role::Minute;
  }
}

int Roles::first(Role role) const {
  const Columns columns = all(role);
  return columns.empty() ? kNoColumn : columns[0];
}

bool Roles::hasCoordinates() const {
  const auto has = [&](Role role) { return first(role) != kNoColumn; };
  return (has(Role::X) && has(Role::Y)) || (has(Role::Longitude) && has(Role::Latitude));
}

Columns Roles::all(Role role) const {
  Columns columns;
  for (int column = 0; column < std::ssize(mRoles); ++column) {
    if (mRoles[column] == role) columns.push_back(column);
  }
  return columns;
}

}  // namespace curvekrige::input
