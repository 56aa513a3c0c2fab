// Landforms, fields of classes, own values and cheap sensors, as users give them.
#include <QFile>
#include <QtEndian>
#include <random>

#include "tests/support/harness.h"

namespace curvekrige {

using testing::AllOf;
using testing::Not;

class WithLandforms : public AlgorithmTest {
protected:
  QVariantMap job() const {
    return {{"INPUT", example("tmin.csv")},
            {"DRIFT_RASTERS", mRaster},
            {"DRIFT_FIELDS", "elevation"},
            {"METHOD", "trace"},
            {"BASIS", "none"}};
  }
  QVariantMap atPlaces(const QByteArray &rows = "id,lon,lat\nvalley,-105.9,37.5\nridge,-106.4,39.1\n") const {
    return {{"TARGETS", write("t.csv", rows)}, {"OUTPUT_POINTS", path("p.csv")}, {"SLICES", "jul"}};
  }
  double valueAt(int row) const { return readRows(path("p.csv")).at(row)["value"].toDouble(); }
  quint32 versionOf(const QString &model) const {
    return qFromLittleEndian<quint32>(readBytes(path(model)).data() + 8);
  }

  QString mRaster = copyOfExample("elevation.tif");
};

TEST_F(WithLandforms, TheyFindColoradosColdValleysAndTheReportRanksThem) {
  const Outcome with = run("ked", job() | QVariantMap{{"OUTPUT_REPORT", path("r.html")},
                                                      {"UNIT", "degC"},
                                                      {"OUTPUT_MODEL", path("a.ckm")}}),
                without =
                    run("ked", job() | QVariantMap{{"LANDFORMS", "off"}, {"OUTPUT_MODEL", path("b.ckm")}});
  EXPECT_LT(with.results["CV_RMSE"].toDouble(), 0.93 * without.results["CV_RMSE"].toDouble());
  EXPECT_THAT(with.warnings, Not(Mentions("disagree")));
  EXPECT_THAT(without.log, Not(Mentions("landforms")));
  const QString report = readBytes(path("r.html"));
  const QString table = report.mid(report.indexOf("Rise in error without it"));
  EXPECT_THAT(table, AllOf(Mentions("height above the valley floor"), Mentions("°C per km")));
  EXPECT_LT(table.indexOf("elevation"), table.indexOf("height above the valley floor"));
  EXPECT_EQ(versionOf("a.ckm"), 3);
  EXPECT_EQ(versionOf("b.ckm"), 2);
}

TEST_F(WithLandforms, APartOfTheMapAndASavedModelGiveTheSameCells) {
  const QVariantMap map{{"SLICES", "jan"}, {"PIXEL_SIZE", 0.25}};
  run("ked",
      job() | map |
          QVariantMap{
              {"EXTENT", "-108,-104,38,40"}, {"OUTPUT", path("whole.tif")}, {"OUTPUT_MODEL", path("m.ckm")}});
  run("predict",
      map |
          QVariantMap{{"INPUT", path("m.ckm")}, {"EXTENT", "-108,-104,39,40"}, {"OUTPUT", path("part.tif")}});
  const std::vector<float> whole = readRaster(path("whole.tif")).bands[0];
  EXPECT_EQ(readRaster(path("part.tif")).bands[0], std::vector(whole.begin(), whole.begin() + 64));
}

TEST_F(WithLandforms, AVariogramHasThemOnlyIfItReadsThem) {
  const QVariant fitted = run("ked", job() | atPlaces()).results["VARIOGRAM"];
  const double first = valueAt(0);
  run("ked", job() | atPlaces() | QVariantMap{{"VARIOGRAM", fitted}});
  EXPECT_NEAR(valueAt(0), first, 1e-5);
  EXPECT_THAT(run("ked", job() | QVariantMap{{"VARIOGRAM", "9 Nug + 30 Exp(1e5)"}}).log,
              Not(Mentions("landforms")));
}

TEST_F(WithLandforms, TheyHoldWithNeighbourhoodsNewObservationsAreasSimulationAndDesign) {
  for (const QVariantMap &neighbours : {QVariantMap{{"NEIGHBOURS", 24}}, QVariantMap()}) {
    EXPECT_LT(run("ked", job() | atPlaces() | neighbours | QVariantMap{{"OUTPUT_MODEL", path("m.ckm")}})
                  .results["CV_RMSE"]
                  .toDouble(),
              1.42);
    const double fitted = valueAt(1);
    run("predict", atPlaces() | QVariantMap{{"INPUT", path("m.ckm")}, {"OBSERVATIONS", example("tmin.csv")}});
    EXPECT_NEAR(valueAt(1), fitted, 0.1);
  }
  const QVariantMap saved{
      {"INPUT", path("m.ckm")}, {"SLICES", "jul"}, {"EXTENT", "-106.5,-106,39,39.5"}, {"PIXEL_SIZE", 0.02}};
  const QString square = write(
      "a.geojson",
      R"({"type": "Polygon", "coordinates": [[[-106.5, 39], [-106, 39], [-106, 39.5], [-106.5, 39.5], [-106.5, 39]]]})");
  run("predict",
      saved | QVariantMap{{"AREAS", square}, {"OUTPUT_AREAS", path("a.csv")}, {"OUTPUT", path("m.tif")}});
  const std::vector<float> cells = readRaster(path("m.tif")).bands[0];
  EXPECT_NEAR(readRows(path("a.csv")).at(0)["value"].toDouble(),
              std::accumulate(cells.begin(), cells.end(), 0.0) / cells.size(), 0.1);

  const double predicted = valueAt(1);
  run("simulate", job() | atPlaces() | QVariantMap{{"REALIZATIONS", 400}, {"SAVED_REALIZATIONS", 400}});
  double sum = 0;
  for (const auto &row : readRows(path("p.csv"))) sum += row["id"] == "ridge" ? row["value"].toDouble() : 0;
  EXPECT_NEAR(sum / 400, predicted, 0.3);
  const Outcome design =
      run("design", job() | QVariantMap{{"ADD", 2}, {"PIXEL_SIZE", 0.5}, {"OUTPUT", path("d.csv")}});
  EXPECT_THAT(design.results["VARIOGRAM"].toString(), Mentions("slope=z"));
  EXPECT_EQ(readRows(path("d.csv")).size(), 2);
}

TEST_F(WithLandforms, ATargetUsesItsOwnElevationAndElseTheRasters) {
  run("ked", job() | atPlaces("id,lon,lat\na,-104,39\n") |
                 QVariantMap{{"LANDFORMS", "off"}, {"OUTPUT_MODEL", path("m.ckm")}});
  const double ofRaster = valueAt(0);
  run("predict",
      atPlaces("id,lon,lat,elevation\na,-104,39,\nb,-104,39,3000\n") | QVariantMap{{"INPUT", path("m.ckm")}});
  EXPECT_EQ(valueAt(0), ofRaster);
  EXPECT_NEAR(valueAt(1) - ofRaster, -7, 2.5);
}

TEST_F(WithLandforms, OwnElevationsThatDisagreeWithTheRasterAreNamed) {
  const QVariantMap quick = job() | QVariantMap{{"VARIOGRAM", "9 Nug + 30 Exp(1e5)"}};
  const QByteArray table = readBytes(example("tmin.csv"));
  EXPECT_THAT(run("ked", quick | QVariantMap{{"INPUT", write("a.csv", QByteArray(table).replace(
                                                                          "40.15,1385", "40.15,2385"))}})
                  .warnings,
              AllOf(Mentions("At 1 station(s)"), Mentions("050109 (2385 against")));
  QByteArray inFeet;
  for (const QByteArray &line : table.trimmed().split('\n')) {
    QByteArrayList cells = line.split(',');
    if (!inFeet.isEmpty()) cells[4] = QByteArray::number(cells[4].toDouble() / 0.3048);
    inFeet += cells.join(',') + '\n';
  }
  EXPECT_THAT(run("ked", quick | QVariantMap{{"INPUT", write("b.csv", inFeet)}}).warnings,
              Mentions("disagree at most stations"));
  EXPECT_THAT(run("ked", quick | atPlaces(inFeet)).warnings, Mentions("disagree at most targets"));
}

class WithSiteFields : public AlgorithmTest {
protected:
  double draw() { return std::uniform_real_distribution(0.0, 1.0)(mRandom); }
  /// Sixty sites, of which every third is beside traffic and reads 10 higher.
  QString sites() {
    QString table = "id,x,y,kind,c1,c2,c3,c4,t1,t2,t3\n";
    for (int i = 0; i < 60; ++i) {
      const double x = 100 * draw();
      table += QString("s%1,%2,%3,%4")
                   .arg(i)
                   .arg(x)
                   .arg(100 * draw())
                   .arg(i % 3 > 0    ? "background"
                        : i % 2 == 0 ? "Traffic"
                                     : "traffic ");
      for (int k = 0; k < 4; ++k) table += ',' + QString::number(draw());
      for (int t = 0; t < 3; ++t)
        table += ',' + QString::number(20 + t + x / 50 + (i % 3 == 0 ? 10 : 0) + draw());
      table += '\n';
    }
    return write("sites.csv", table.toUtf8());
  }

  /// A plume that moves, as read by instruments of the given noise and gain. Some of the noisy ones are wild.
  QString plume(const QString &name, int count, double noise, double gain) {
    QString table = "id,x,y,t1,t2,t3,t4\n";
    for (int i = 0; i < count; ++i) {
      const double x = 100 * draw(), y = 100 * draw();
      table += QString("%1,%2,%3").arg(i).arg(x).arg(y);
      for (int t = 0; t < 4; ++t) {
        const double truth = 20 + 8 * std::sin(x / 9 + t) * std::cos(y / 8 - t);
        table += ',' + QString::number(gain * truth + noise * (2 * draw() - 1) +
                                       (noise > 1 && draw() < 0.15 ? 60 * draw() : 0));
      }
      table += '\n';
    }
    return write(name, table.toUtf8());
  }

  std::mt19937 mRandom{1};
};

TEST_F(WithSiteFields, ATextFieldHoldsClassesInTheFitAndInASavedModel) {
  const QVariantMap job{{"INPUT", sites()}, {"FIELDS", "t*"}, {"DRIFT_FIELDS", "kind"}},
      places{
          {"TARGETS", write("t.csv", "id,x,y,kind\na,50,50,background\nb,50,50,TRAFFIC\nc,50,50,harbour\n")},
          {"SLICES", "1"},
          {"OUTPUT_POINTS", path("p.csv")}};
  const Outcome outcome = run(
      "ked", job | places | QVariantMap{{"OUTPUT_MODEL", path("m.ckm")}, {"OUTPUT_REPORT", path("r.html")}});
  EXPECT_THAT(outcome.log, Mentions("background (40), traffic (20)"));
  EXPECT_THAT(outcome.warnings, Mentions("classes of 'kind' that have too few stations or none"));
  EXPECT_THAT(QString(readBytes(path("r.html"))), Mentions("against background"));
  const Rows rows = readRows(path("p.csv"));
  const auto above = [&](int row) {
    return rows.at(row)["value"].toDouble() - rows.at(0)["value"].toDouble();
  };
  EXPECT_NEAR(above(1), 10, 0.5);
  EXPECT_NEAR(above(2), 10.0 / 3, 0.5);
  run("predict", places | QVariantMap{{"INPUT", path("m.ckm")}});
  EXPECT_EQ(readRows(path("p.csv")), rows);
  EXPECT_THAT(refusal("ked", job | QVariantMap{{"OUTPUT", path("m.tif")}}),
              AllOf(Mentions("'kind'"), Mentions("DRIFT_CLASSES")));
  EXPECT_THAT(refusal("ked", job | QVariantMap{{"DRIFT_FIELDS", "id"}}),
              Mentions("Fewer than two classes of 'id'"));
}

TEST_F(WithSiteFields, ACovariateIsNeverPartOfTheCurve) {
  const QVariantMap job{{"INPUT", sites()}, {"DRIFT_FIELDS", QStringList{"c1", "c2", "c3", "c4"}}};
  EXPECT_THAT(run("ked", job).log, Mentions("t1, t2, t3"));
  EXPECT_THAT(run("ked", job | QVariantMap{{"FIELDS", "c*"}, {"DRIFT_FIELDS", "c4"}}).log,
              Mentions("at 3 time(s)"));
}

TEST_F(WithSiteFields, NorAreTheFieldsThatAreNumberedLikeIt) {
  QByteArray table = readBytes(sites());
  EXPECT_THAT(refusal("ked", {{"INPUT", write("a.csv", QByteArray(table).replace("t3", "c5"))},
                              {"DRIFT_FIELDS", "c1"}}),
              Mentions("Two sets of fields"));
  EXPECT_THAT(
      run("ked", {{"INPUT", write("b.csv", table.replace("t1,t2,t3", "jan,feb,c5"))}, {"DRIFT_FIELDS", "c1"}})
          .log,
      Mentions("in the fields jan, feb."));
}

TEST_F(WithSiteFields, ARareClassHasItsOwnEffectAndAGapIsNoClass) {
  QByteArray table = readBytes(sites());
  for (const char *kind : {"harbour", "harbour", "NA"}) table.replace(table.indexOf("background"), 10, kind);
  const Outcome outcome =
      run("ked", {{"INPUT", write("a.csv", table)}, {"FIELDS", "t*"}, {"DRIFT_FIELDS", "kind"}});
  EXPECT_THAT(outcome.log, Mentions("traffic (20), harbour (2)."));
  EXPECT_THAT(outcome.warnings, Mentions("no class (1)"));
}

TEST_F(WithSiteFields, EmptyCellsAmongManyFieldsCostNoStationAndAShrunkSlopeStopsAtItsLimit) {
  QStringList names;
  for (int k = 0; k < 30; ++k) names << QString("c%1").arg(k);
  QString table = "id,x,y," + names.join(',') + ",jan,feb\n", targets = "id,x,y," + names.join(',') + '\n';
  for (int i = 0; i < 40; ++i) {
    const double shared = draw();
    table += QString("%1,%2,%3").arg(i).arg(100 * draw()).arg(100 * draw());
    for (int k = 0; k < 30; ++k) table += ',' + (k == i ? QString() : QString::number(shared + draw() / 2));
    table += QString(",%1,%2\n").arg(10 * shared + draw()).arg(12 * shared + draw());
  }
  for (const char *value : {",1", ",5", ",500"})
    targets += QString("t%1,50,50").arg(value + 1) + QString(value).repeated(30) + '\n';
  const QVariantMap places{
      {"TARGETS", write("t.csv", targets.toUtf8())}, {"SLICES", "jan"}, {"OUTPUT_POINTS", path("p.csv")}};
  const Outcome outcome = run("ked", places | QVariantMap{{"INPUT", write("a.csv", table.toUtf8())},
                                                          {"DRIFT_FIELDS", names},
                                                          {"TRANSFORM", "none"},
                                                          {"OUTPUT_MODEL", path("m.ckm")}});
  EXPECT_THAT(outcome.warnings,
              AllOf(Mentions("30 empty value(s)"), Not(Mentions("Dropped")), Mentions("no more than")));
  const Rows rows = readRows(path("p.csv"));
  EXPECT_NEAR(rows.at(0)["value"].toDouble(), 8, 0.6);
  EXPECT_EQ(rows.at(1)["value"], rows.at(2)["value"]);
  run("predict", places | QVariantMap{{"INPUT", path("m.ckm")}});
  EXPECT_EQ(readRows(path("p.csv")), rows);
}

TEST_F(WithSiteFields, CokrigingGainsFromWildSensorsAndItsModelIsSaved) {
  const QVariantMap job{{"INPUT", plume("monitors.csv", 30, 0.5, 1)},
                        {"COVARIABLES", plume("sensors.csv", 500, 3, 1.6)}},
      places{{"TARGETS", write("t.csv", "id,x,y\na,50,50\n")}, {"OUTPUT_POINTS", path("p.csv")}};
  const Outcome outcome =
      run("cokrige",
          job | places | QVariantMap{{"OUTPUT_MODEL", path("m.ckm")}, {"OUTPUT_REPORT", path("r.html")}});
  EXPECT_THAT(outcome.log, Mentions("So that drift is used"));
  EXPECT_LT(outcome.results["CV_RMSE"].toDouble(), 0.6 * outcome.results["CV_RMSE_PLAIN"].toDouble());
  EXPECT_NEAR(outcome.results["CV_COVERAGE"].toDouble(), 0.9, 0.06);
  const Rows rows = readRows(path("p.csv"));
  run("predict", places | QVariantMap{{"INPUT", path("m.ckm")}});
  EXPECT_EQ(readRows(path("p.csv")), rows);
}

TEST_F(WithSiteFields, CovariateCurvesAtOtherPlacesKeepTheirErrorsInCrossValidation) {
  const Outcome outcome = run(
      "ked", {{"INPUT", plume("monitors.csv", 40, 0.5, 1)}, {"DRIFT_CURVES", plume("others.csv", 90, 1, 2)}});
  EXPECT_NEAR(outcome.results["CV_COVERAGE"].toDouble(), 0.9, 0.05);
}

}  // namespace curvekrige
