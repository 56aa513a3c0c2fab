// The built plugin inside QGIS's own programs.
#include "tests/support/harness.h"

namespace curvekrige {
namespace {

class ProgramTest : public AlgorithmTest {
protected:
  static QString builtIn() { return QFileInfo(QCoreApplication::applicationDirPath()).path(); }

  /// Fails the test unless the program exits cleanly, and returns what it printed.
  QString start(const QString &program, const QStringList &arguments,
                const QString &build = builtIn()) const {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("CURVEKRIGE_BUILD", build);
    environment.insert("CURVEKRIGE_PROFILE", path("profile"));
    environment.remove("QT_QPA_PLATFORM");
    QProcess process;
    process.setProcessEnvironment(environment);
    process.setProcessChannelMode(QProcess::MergedChannels);
    process.start("timeout", QStringList{"240", program} + arguments);  // which also ends its children
    const bool isClean = process.waitForFinished(-1) && process.exitStatus() == QProcess::NormalExit &&
                         process.exitCode() == 0;
    QString output = process.readAll();
    EXPECT_TRUE(isClean) << output.toStdString();
    return output;
  }

  void workflow(const QString &name, const QStringList &parameters) const {
    start(CURVEKRIGE_SOURCE_DIR "/scripts/process",
          QStringList{"run", CURVEKRIGE_SOURCE_DIR "/examples/workflows/" + name + ".model3", "--"} +
              parameters);
  }
};

TEST_F(ProgramTest, ACutNetCdfFileIsRefusedAndLeftAsItWas) {
  const QByteArray cut =
      readBytes(ncgen("whole.nc", R"(dimensions: station = 3; time = 2; variables: double lon(station);
      double lat(station); double time(time); time:units = "days since 2024-01-01"; double v(station, time);
      :featureType = "timeSeries"; data: lon = 1, 2, 3; lat = 4, 6, 5; time = 0, 1; v = 1, 2, 3, 4, 5, 6;)"))
          .chopped(16);
  const QString file = write("cut.nc", cut), program = CURVEKRIGE_SOURCE_DIR "/scripts/process";
  for (const QStringList &inputs : {QStringList{"INPUT=" + file, "COVARIABLES=" + example("tmin.csv")},
                                    {"INPUT=" + example("tmax.csv"), "COVARIABLES=" + file}}) {
    EXPECT_THAT(start("sh", QStringList{"-c", R"(! "$@")", "sh", program, "run", "curvekrige:cokrige", "--",
                                        "OUTPUT_MODEL=" + path("m.ckm")} +
                                inputs),
                Mentions("cut short"));
    EXPECT_EQ(readBytes(file), cut);
  }
}

TEST_F(ProgramTest, SoIsACutGrid) {
  const QByteArray cut =
      readBytes(ncgen("whole.nc", R"(dimensions: lat = 2; lon = 2; variables: double lon(lon);
      lon:units = "degrees_east"; double lat(lat); lat:units = "degrees_north"; double v(lat, lon);
      data: lon = -110, -100; lat = 35, 45; v = 1, 2, 3, 4;)"))
          .chopped(16);
  const QString file = write("cut.nc", cut), program = CURVEKRIGE_SOURCE_DIR "/scripts/process";
  for (const char *parameter : {"DRIFT_RASTERS=", "TEMPLATE="}) {
    EXPECT_THAT(start("sh", {"-c", R"(! "$@")", "sh", program, "run", "curvekrige:ked", "--", "TREND=linear",
                             "INPUT=" + example("tmax.csv"), "OUTPUT=" + path("m.tif"), parameter + file}),
                Mentions("cut short"));
    EXPECT_EQ(readBytes(file), cut);
  }
}

TEST_F(ProgramTest, ALongTableBecomesAValidatedMap) {
  QByteArray table = "station,date,value\n";
  for (const auto &row : readRows(example("tmax.csv")))
    table +=
        QString("%1,2024-01-01,%2\n%1,2024-07-01,%3\n").arg(row["station"], row["jan"], row["jul"]).toUtf8();
  workflow("table-to-map", {"INPUT=" + example("tmax.csv"), "TABLE=" + write("long.csv", table),
                            "PIXEL_SIZE=0.2", "krige:Map=" + path("map.tif"),
                            "krige:Errors=" + path("errors.csv"), "krige:Report=" + path("report.html")});
  EXPECT_EQ(readRaster(path("map.tif")).bandNames, QStringList({"2024-01-01", "2024-07-01"}));
  EXPECT_EQ(readRows(path("errors.csv")).size(), 212);
  EXPECT_THAT(readBytes(path("report.html")), Mentions("<svg"));
}

TEST_F(ProgramTest, AFaultyStationIsLeftOutOfTheDriftMap) {
  const QString stations =
      write("s.csv", readBytes(example("tmax.csv")) +
                         "odd,Fahrenheit,-103.3,39.3,1500,42,47,55,63,72,83,89,86,78,67,52,43\n");
  workflow("screen-then-drift", {"INPUT=" + stations, "COVARIATE=" + example("elevation.tif"),
                                 "outliers:Flags=" + path("flags.csv"), "ked:Map=" + path("map.tif"),
                                 "ked:Report=" + path("report.html")});
  EXPECT_EQ(readRows(path("flags.csv")).value(212)["flag"], "1");
  EXPECT_THAT(readRaster(path("map.tif")).bands.at(6), testing::Each(testing::Lt(40)));
}

TEST_F(ProgramTest, StationsBecomeYearlyIndices) {
  start(CURVEKRIGE_SOURCE_DIR "/examples/climate/invent.py", {path("daily.csv"), "2019"});
  workflow(
      "stations-to-indices",
      {"INPUT=" + path("daily.csv"), "COVARIATE=" + example("elevation.tif"), "INDEX=count_below", "LIMIT=0",
       "PIXEL_SIZE=0.2", "indices:Map=" + path("map.tif"), "indices:Report=" + path("report.html")});
  const RasterFile map = readRaster(path("map.tif"));
  EXPECT_EQ(map.bandNames, QStringList({"2019", "2020"}));
  EXPECT_THAT(map.bands.at(0), testing::Contains(testing::Gt(250)));
  EXPECT_THAT(map.bands.at(0), testing::Contains(testing::Lt(170)));
}

TEST_F(ProgramTest, TheManualsEstuaryAndPlumeGiveWhatItSays) {
  start(CURVEKRIGE_SOURCE_DIR "/examples/invented/estuary.py", {path("estuary")});
  run("krige", {{"INPUT", path("estuary/solids.csv")},
                {"MASK", path("estuary/water.csv")},
                {"DISTANCE", "within"},
                {"TARGETS", write("t.csv", "id,x,y\nspit,3900,2500\n")},
                {"OUTPUT_POINTS", path("p.csv")}});
  EXPECT_NEAR(column("p.csv").at(2), 5, 0.5);
  start(CURVEKRIGE_SOURCE_DIR "/examples/invented/plume.py", {path("plume")});
  const Outcome outcome = run("design", {{"INPUT", path("plume/wells.csv")},
                                         {"CANDIDATES", path("plume/sites.csv")},
                                         {"COST_FIELD", "cost"},
                                         {"BUDGET", 30000},
                                         {"CRITERION", "threshold"},
                                         {"THRESHOLD", 50}});
  EXPECT_NEAR(outcome.results["WRONG_AFTER"].toDouble(), 0.040, 0.003);
}

TEST_F(ProgramTest, TheBestVariogramFeedsTheDesign) {
  workflow("variogram-then-design",
           {"INPUT=" + example("tmax.csv"), "ADD=3", "design:Stations=" + path("new.csv"),
            "design:Report=" + path("report.html")});
  EXPECT_EQ(readRows(path("new.csv")).size(), 3);
  const QString best = run("variogram", {{"INPUT", example("tmax.csv")}}).results["VARIOGRAM"].toString();
  EXPECT_THAT(readBytes(path("report.html")), Mentions(best.toUtf8()));
}

TEST_F(ProgramTest, ASessionInTheDesktopRunsToItsEnd) {
  const QString root = CURVEKRIGE_SOURCE_DIR, copy = path("profile/build");  // which the session writes over
  QDir().mkpath(copy);
  start("cp", {"-r", builtIn() + "/plugins", copy});
  EXPECT_THAT(start("xvfb-run",
                    {"--auto-servernum", "--server-args=-screen 0 1400x900x24", root + "/scripts/desktop",
                     "--nologo", "--code", root + "/tests/plugin/session.py"},
                    copy),
              Mentions("passed all"));
}

}  // namespace
}  // namespace curvekrige
