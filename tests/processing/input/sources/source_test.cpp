#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include "tests/processing/input/fixture.h"

namespace curvekrige {
namespace {

const QString kExpected = "2024-01-11,2024-01-12 | A@1,50: 1.125 2 | B@2.5,51: nan 4.25";
const QByteArray kWide = "station,lon,lat,2024-01-11,2024-01-12\nA,1,50,1.125,2\nB,2.5,51,,4.25\n";
const QByteArray kLong =
    "station,lon,lat,date,rain\nA,1,50,2024-01-12,2\nB,2.5,51,2024-01-12,4.25\nA,1,50,2024-01-11,1.125\nB,2."
    "5,51,2024-01-11,\n";
const QByteArray kArray =
    "station,lon,lat,times,values\nA,1,50,\"[\"\"2024-01-11\"\",\"\"2024-01-12\"\"]\",\"[1.125,2]\"\n"
    "B,2.5,51,\"[\"\"2024-01-11\"\",\"\"2024-01-12\"\"]\",\"[null,4.25]\"\n";

}  // namespace

using Sources = ReaderTest;

TEST_F(Sources, EveryLayoutInEveryFormatGivesTheSameCurves) {
  const QString stations = write("stations.csv", "station,lon,lat\nA,1,50\nB,2.5,51\n");
  const QString columns = write("columns.csv", "date,B,A\n2024-01-11,,1.125\n2024-01-12,4.25,2\n");
  const QStringList layouts{write("wide.csv", kWide), write("long.csv", kLong), write("array.csv", kArray)};
  for (const QString format : {"csv", "gpkg", "shp", "geojson", "xlsx"}) {
    const auto saved = [&](const QString &file) {
      return format == "csv" ? file
                             : convert(file, QFileInfo(file).baseName() + '.' + format, "-a_srs EPSG:4326");
    };
    for (const QString &file : layouts) {
      SCOPED_TRACE((file + ' ' + format).toStdString());
      const CurveLayer layer = read(saved(file));
      EXPECT_EQ(describe(layer), kExpected);
      EXPECT_EQ(layer.sites.crs.authid(), "EPSG:4326");
      EXPECT_EQ(layer.sites.fields.names(), (QStringList{"station", "lon", "lat"}));
    }
    const QString table = format == "shp" ? convert(columns, "columns.dbf") : saved(columns);
    EXPECT_EQ(describe(build({{"INPUT", saved(stations)}, {"TABLE", table}})), kExpected)
        << format.toStdString();
  }
}

TEST_F(Sources, EveryLayoutInEveryFormatGivesTheSameRaster) {
  QString wide = "station,lon,lat,jan,feb,mar", lengthy = "station,lon,lat,month,rain",
          array = "station,lon,lat,values";
  QStringList columns{"month", "jan", "feb", "mar"};
  for (int i = 0; i < 9; ++i) {
    const QString station = QString("\nS%1,%2,%3,").arg(i).arg(i * 7 % 9 / 4.0).arg(50 + i / 4.0);
    QStringList values;
    columns[0] += QString(",S%1").arg(i);
    for (int t = 1; t <= 3; ++t) {
      values << (i == 4 && t == 2 ? "" : QString::number(t * i + i * i % 5 / 8.0));
      lengthy += station + columns[t].left(3) + ',' + values.last();
      columns[t] += ',' + values.last();
    }
    wide += station + values.join(',');
    array += station + "\"[" + values.join(',').replace(",,", ",null,") + "]\"";
  }
  const auto map = [&](const QString &input) {
    run("krige", {{"INPUT", input}, {"METHOD", "trace"}, {"PIXEL_SIZE", 0.25}, {"OUTPUT", path("map.tif")}});
    return readRaster(path("map.tif")).bands;
  };
  const QStringList layouts{write("wide.csv", wide.toUtf8()), write("long.csv", lengthy.toUtf8()),
                            write("array.csv", array.toUtf8())};
  const auto expected = map(layouts[0]);
  ASSERT_EQ(expected.size(), 3U);
  for (const QString &file : layouts) {
    EXPECT_EQ(map(file), expected);
    for (const QString format : {".gpkg", ".shp", ".geojson", ".xlsx"}) {
      const QString name = QFileInfo(file).baseName() + format;
      EXPECT_EQ(map(convert(file, name, "-a_srs EPSG:4326")), expected) << name.toStdString();
    }
  }
  build({{"INPUT", layouts[0]}, {"TABLE", write("columns.csv", columns.join('\n').toUtf8())}});
  EXPECT_EQ(map(path("curves.gpkg")), expected);
}

static QString asDelimitedLayer(const QString &file) {
  return "delimitedtext://" + QUrl::fromLocalFile(file).toString() +
         "?type=csv&xField=lon&yField=lat&crs=EPSG:4326";
}

TEST_F(Sources, KeepsOffsetsOfTypedDateTimes) {
  const QString text = write(
      "zoned.csv", "id,lon,lat,time,v\nA,1,1,2024-03-31T02:30:00+05:30,1\nA,1,1,2024-03-31T02:30:00Z,2\n");
  EXPECT_EQ(labelsOf(read(convert(text, "zoned.geojson")).slices),
            "2024-03-30T21:00:00Z,2024-03-31T02:30:00Z");
  EXPECT_EQ(labelsOf(read(asDelimitedLayer(text)).slices), "2024-03-30T21:00:00Z,2024-03-31T02:30:00Z");
}

TEST_F(Sources, IgnoresTheMachinesZoneAndItsClockChanges) {
  const QByteArray before = qgetenv("TZ");
  qputenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3");
  tzset();
  const QString text = write("naive.csv",
                             "id,lon,lat,time,v\nA,1,1,2024-03-31 01:30:00,1\nA,1,1,2024-03-31 02:30:00,2\n"
                             "A,1,1,2024-03-31 03:30:00,3\n");
  const QString added = asDelimitedLayer(text);
  for (const QString &file : {text, added, convert(text, "naive.geojson"), convert(text, "naive.xlsx"),
                              convert(text, "naive.gpkg")}) {
    EXPECT_EQ(describe(read(file)),
              "2024-03-31T01:30:00Z,2024-03-31T02:30:00Z,2024-03-31T03:30:00Z | A@1,1: 1 2 3")
        << file.toStdString();
  }
  QgsVectorLayer part(added.section("://", 1), "part", "delimitedtext");
  part.setSubsetString("v > 1");
  EXPECT_EQ(describe(read(QVariant::fromValue(&part))),
            "2024-03-31T02:30:00Z,2024-03-31T03:30:00Z | A@1,1: 2 3");
  for (const QByteArray day : {"30", "31"}) {
    const QByteArray row = "\nA,1,1,2024-03-" + day + " 03:30:00,";
    const QString twice =
        write("twice.csv", "id,lon,lat,time,v\nA,1,1,2024-03-30 01:30:00,1" + row + '2' + row + '3');
    const QString warnings = run("curves", {{"INPUT", twice}, {"OUTPUT", path("twice.gpkg")}}).warnings;
    EXPECT_THAT(warnings, Mentions("averaged"));
    EXPECT_EQ(warnings.contains("clock"), day == "31");
  }
  before.isEmpty() ? qunsetenv("TZ") : qputenv("TZ", before);
  tzset();
}

TEST_F(Sources, TakesNoCopiedKeyForTheValues) {
  for (const QByteArray key : {"fid", "OBJECTID", "ogc_fid"}) {
    EXPECT_EQ(
        describe(read(write(
            "copy.csv", key + ",station,lon,lat,date,temp\n1,A,1,1,2024-01-01,5\n2,A,1,1,2024-01-02,7\n"))),
        "2024-01-01,2024-01-02 | A@1,1: 5 7");
  }
}

TEST_F(Sources, RefusesTimesThatAShapefileCutOff) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const QString file =
      convert(write("n.csv", "id,lon,lat,ndvi_20240111,ndvi_20240112,ndvi_20240113\nA,1,1,1,2,3\n"), "n.shp");
  EXPECT_THAT(refusal("curves", {{"INPUT", file}}), Mentions("Set TIMES"));
  EXPECT_EQ(describe(read(file, {{"TIMES", "11:13"}})), "11,12,13 | A@1,1: 1 2 3");
}

TEST_F(Sources, HonoursSelectionsAndFiltersAndLosesNoColumn) {
  QByteArray header = "station,lon,lat", cells;
  for (int day = 1; day <= 2100; ++day) {
    header += ",d" + QByteArray::number(day);
    cells += ',' + QByteArray::number(day + 0.5);
  }
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const QString narrow = write("wide.csv", kWide),
                broad = write("broad.csv", header + "\nA,1,50" + cells + "\n\nB,2.5,51" + cells + '\n');
  EXPECT_EQ(read(broad).values(1, 2099), 2100.5);
  for (const QString &file : {narrow, convert(narrow, "wide.gpkg"), broad}) {
    auto *layer = new QgsVectorLayer(file, "stations", "ogr");
    QgsProject::instance()->addMapLayer(layer);
    layer->selectByExpression("station = 'B'");
    const CurveLayer selected =
        read(QVariant::fromValue(QgsProcessingFeatureSourceDefinition(layer->id(), true)));
    EXPECT_EQ(selected.sites.ids, QStringList{"B"});
    EXPECT_EQ(selected.values.cols(), file == broad ? 2100 : 1);
    EXPECT_EQ(read(layer->id()).sites.size(), 2);
    layer->setSubsetString("station = 'A'");
    EXPECT_EQ(read(layer->id()).sites.ids, QStringList{"A"});
    QgsProject::instance()->removeMapLayer(layer);
  }
}

TEST_F(Sources, KeepsTypedNumbersBesideTextWithDecimalCommas) {
  const QString file =
      write("mixed.geojson", R"({"type": "FeatureCollection", "features": [{"type": "Feature",
      "properties": {"id": "A", "t1": 1.125, "t2": "2,5"}, "geometry": {"type": "Point", "coordinates": [1, 2]}}]})");
  EXPECT_EQ(describe(read(file)), "1,2 | A@1,2: 1.125 2.5");
}

}  // namespace curvekrige
