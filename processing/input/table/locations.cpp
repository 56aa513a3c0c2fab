#include "processing/input/table/locations.h"

#include <QRegularExpression>

#include "processing/input/data/messages.h"
#include "processing/input/table/features.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

/// The column of a role with the shortest name: "lat" rather than "lat_error". USGS's dec_lat_va is in
/// degrees, and its lat_va is not.
int plainest(const Table &table, const Roles &roles, Role role) {
  const Columns columns = roles.all(role);
  if (columns.empty()) return kNoColumn;
  return std::ranges::min(columns, {}, [&](int column) {
    return table.names[column].startsWith("dec_") ? 0 : nameWords(table.names[column]).size();
  });
}

/// Whether a name ends in that side alone, as "Longitude (°W)" does, and "Longitude (E/W)" does not.
bool pointsTo(const QString &name, const QString &side) {
  return name.contains(QRegularExpression(R"((?i)(?:[\W_]|deg)(?:)" + side + R"()[)\]]?$)")) &&
         !name.contains(QRegularExpression("(?i)[/-]|neg"));
}

int findWkt(const Table &table, const Roles &roles) {
  for (int column = 0; column < std::min(table.columnCount(), 100); ++column) {
    const std::string text = foldedText(table.example(column).substr(0, 40));
    const bool isPoint =
        text.starts_with("point") || text.starts_with("multipoint") || text.starts_with("srid=");
    if ((isPoint || roles[column] == Role::Geometry) && text.find('(') != std::string::npos) return column;
  }
  return kNoColumn;
}

}  // namespace

Locations::Locations(const Table &table, const Roles &roles, const ReadSettings &settings, Feedback &feedback)
    : mTable(table) {
  chooseColumns(roles, settings);
  for (const Role role : {Role::X, Role::Y, Role::Longitude, Role::Latitude}) {
    mColumns.push_back(plainest(table, roles, role));
  }
  mColumns.insert(mColumns.end(), {mX, mY, mWkt});
  std::erase(mColumns, kNoColumn);
  chooseCrs(roles, settings, feedback);
  if (mX == kNoColumn) return;

  ReadSettings plain;
  plain.decimalMark = settings.decimalMark;
  mFormat = table.numberFormat({mX, mY}, plain);
  // 45.5 S is no number with a unit.
  if (mFormat.unit != "m") mFormat.unit.clear();
  mIsGeographic = mCrs.isGeographic();
  mIsWest = mIsGeographic && pointsTo(table.names[mX], "w|west");
  mIsSouth = mIsGeographic && pointsTo(table.names[mY], "s|south");
  if (mIsWest || mIsSouth)
    logInfo(feedback, tr("Degrees west and south, as the fields' names have them, are made negative."));
  logInfo(feedback, tr("Coordinates come from the fields '%1' and '%2', in %3.")
                        .arg(table.names[mX], table.names[mY],
                             mCrs.isValid() ? mCrs.userFriendlyIdentifier() : tr("a plain plane")));
}

void Locations::chooseColumns(const Roles &roles, const ReadSettings &settings) {
  if (settings.xField.isEmpty() != settings.yField.isEmpty())
    refuse(tr("Set both X_FIELD and Y_FIELD, or neither."));
  if (!settings.xField.isEmpty()) {
    mX = mTable.require(settings.xField, "X_FIELD");
    mY = mTable.require(settings.yField, "Y_FIELD");
    return;
  }
  if (!mTable.points.empty()) return;
  if (mTable.xColumn != kNoColumn && mTable.yColumn != kNoColumn) {
    std::tie(mX, mY) = std::pair(mTable.xColumn, mTable.yColumn);
    return;
  }
  const Crs &crs = mTable.crs.isValid() ? mTable.crs : settings.crs;
  const bool prefersPlane =
      mTable.crs.isValid() || (crs.isValid() ? settings.crsIsStated && !crs.isGeographic() : !settings.binds);
  std::array pairs{std::pair(Role::Longitude, Role::Latitude), std::pair(Role::X, Role::Y)};
  if (prefersPlane) std::swap(pairs[0], pairs[1]);
  for (const auto &[east, north] : pairs) {
    const int x = plainest(mTable, roles, east), y = plainest(mTable, roles, north);
    if (x == kNoColumn || y == kNoColumn) continue;
    std::tie(mX, mY) = std::pair(x, y);
    return;
  }
  mWkt = findWkt(mTable, roles);
  if (mWkt == kNoColumn) {
    refuse(tr("There is no geometry, and no coordinates among the fields %1. Name them x and y, or lon and "
              "lat, or "
              "set X_FIELD and Y_FIELD in curvekrige:curves. If a list of stations has the places, give that "
              "in INPUT, and this in TABLE.")
               .arg(firstNames(mTable.names, 8)));
  }
}

void Locations::chooseCrs(const Roles &roles, const ReadSettings &settings, Feedback &feedback) {
  const bool isStated = settings.crs.isValid() && settings.crsIsStated;
  mCrs = settings.xField.isEmpty() || mTable.points.empty() ? mTable.crs : Crs();
  const auto isBeyondDegrees = [](const auto &point) {
    return std::abs(point[0]) > 360 || std::abs(point[1]) > 360;
  };
  if (mTable.format == "GeoJSON" && mCrs.isGeographic() &&
      std::ranges::any_of(mTable.points, isBeyondDegrees)) {
    // GeoJSON that names no CRS passes for degrees.
    mCrs = {};
    if (!settings.crs.isValid())
      logWarning(feedback, tr("The coordinates cannot be degrees, and are taken as planar. Set INPUT_CRS."));
  }
  if (mCrs.isValid()) {
    if (isStated && settings.binds && settings.crs != mCrs) {
      logWarning(
          feedback,
          tr("INPUT_CRS is ignored, since the layer has its own: %1.").arg(mCrs.userFriendlyIdentifier()));
    }
    return;
  }

  bool isDegrees = mY != kNoColumn && roles[mY] == Role::Latitude;
  if (const int latitude = plainest(mTable, roles, Role::Latitude);
      mY == kNoColumn && latitude != kNoColumn) {
    isDegrees = std::abs(parseNumber(mTable.at(0, latitude)).value_or(kNoData) - at(0)[1]) < 1e-6;
  }
  mCrs = isDegrees && !isStated ? Crs::fromCode("EPSG:4326") : settings.crs;
  if (mWkt != kNoColumn && mTable.text(0, mWkt).startsWith("SRID=")) {
    mCrs = Crs::fromCode("EPSG:" + mTable.text(0, mWkt).section(';', 0, 0).mid(5));
  }
}

double Locations::coordinate(Index row, int column) const {
  const std::string_view text = mTable.at(row, column);
  std::optional<double> number =
      mIsGeographic ? NumberFormat{ownMark(text)}.parse(text) : mFormat.parse(text);
  if (!number && mIsGeographic) number = parseDegrees(text);
  if (!number) {
    refuse(
        tr("The field '%1' holds '%2' in the row that begins '%3'. Correct it to a coordinate, or empty it.")
            .arg(mTable.names[column], excerpt(fromUtf8(text)), excerpt(mTable.text(row, 0))));
  }
  return (column == mX ? mIsWest : mIsSouth) ? -std::abs(*number) : *number;
}

bool Locations::isSame(Index row, Index other) const {
  const auto isAlike = [&](int column) { return mTable.at(row, column) == mTable.at(other, column); };
  return mX != kNoColumn     ? isAlike(mX) && isAlike(mY)
         : mWkt != kNoColumn ? isAlike(mWkt)
                             : mTable.points[row] == mTable.points[other];
}

std::array<double, 2> Locations::at(Index row) const {
  if (mX != kNoColumn) return {coordinate(row, mX), coordinate(row, mY)};
  if (mWkt == kNoColumn) return mTable.points[row];
  if (isGapText(mTable.at(row, mWkt))) return {kNoData, kNoData};
  const QString text = mTable.text(row, mWkt).section(';', -1);
  const auto place = placeOfWkt(text);
  if (!place) {
    refuse(tr("The field '%1' holds '%2'. Correct it to WKT such as POINT (3 4), or empty it.")
               .arg(mTable.names[mWkt], excerpt(text)));
  }
  return *place;
}

}  // namespace curvekrige::input
