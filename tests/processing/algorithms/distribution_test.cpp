// Rain and directions, as the algorithms show them.
#include <qgsrasterlayer.h>
#include <qgsrastershader.h>
#include <qgssinglebandpseudocolorrenderer.h>

#include "tests/support/harness.h"

namespace curvekrige {

using testing::AllOf;
using testing::Not;

class Distributions : public AlgorithmTest {
protected:
  /// Thirty stations and twenty days of `value(x, y, day)`.
  QString table(const QString &name, const std::function<double(double, double, int)> &value) const {
    QString text = "id,x,y,height";
    for (int day = 1; day <= 20; ++day) text += QString(",t%1").arg(day);
    for (int i = 0; i < 30; ++i) {
      const double x = i * 37 % 100, y = i * i * 13 % 97;
      text += QString("\ns%1,%2,%3,%4").arg(i).arg(x).arg(y).arg(i * 7 % 11);
      for (int day = 1; day <= 20; ++day) text += ',' + QString::number(value(x, y, day), 'f', 1);
    }
    return write(name, text.toUtf8());
  }
  static double rainAt(double x, double y, int day) {
    return day == 1 ? 0
                    : 20 * std::pow(std::max(0.0, std::sin(x / 25 + day) + std::cos(y / 30 + 3 * day) +
                                                      0.3 * std::sin(x * y + day) - 0.3),
                                    2);
  }
  QVariantMap points(const QString &name) const {
    return {{"TARGETS", write("t.csv", "id,x,y,height\np,40,45,3\nq,70,20,8\n")},
            {"OUTPUT_POINTS", path(name)}};
  }

  QString mRain = table("rain.csv", rainAt);
};

TEST_F(Distributions, RainIsSavedAndMappedByEveryKrigingAlgorithm) {
  const QString other = table("other.csv", [](double x, double y, int day) { return rainAt(x + 2, y, day); });
  const QList<std::pair<QString, QVariantMap>> jobs{{"krige", {}},
                                                    {"ked", {{"DRIFT_FIELDS", "height"}}},
                                                    {"ked", {{"DRIFT_CURVES", other}}},
                                                    {"cokrige", {{"COVARIABLES", other}}}};
  for (const auto &[id, job] : jobs) {
    const Outcome outcome =
        run(id, job | points("a.csv") | QVariantMap{{"INPUT", mRain}, {"OUTPUT_MODEL", path("m.ckm")}});
    EXPECT_THAT(outcome.log, AllOf(Mentions("mapped as rain"), Mentions("Brier")));
    for (const auto &row : readRows(path("a.csv"))) {
      EXPECT_GE(std::min(row["value"].toDouble(), row["lower"].toDouble()), 0);
      EXPECT_EQ(row["probability"].toDouble() == 0 && row["time"] == "1", row["time"] == "1");
    }
    run("predict", points("b.csv") | QVariantMap{{"INPUT", path("m.ckm")}});
    EXPECT_EQ(readBytes(path("a.csv")), readBytes(path("b.csv")));
  }
  run("predict",
      points("b.csv") | QVariantMap{{"INPUT", path("m.ckm")}, {"ESTIMATE", "median"}, {"QUANTILES", "0.5"}});
  for (const auto &row : readRows(path("b.csv"))) EXPECT_EQ(row["value"], row["q50"]);
}

TEST_F(Distributions, EveryAlgorithmNamesTheScaleThatItChoseAndOnlyMapsSpeakOfMedians) {
  const QString plume = table("plume.csv", [](double x, double y, int day) {
    return 1 + 1e5 * std::exp(-std::hypot(x - 40, y - 50) / 5 + 0.3 * std::sin(x * y + day));
  });
  const QList<std::pair<QString, QVariantMap>> jobs{
      {"krige", points("p.csv")},
      {"simulate", points("s.csv") | QVariantMap{{"REALIZATIONS", 4}}},
      {"design", {{"ADD", 1}}}};
  for (const auto &[algorithm, job] : jobs) {
    const Outcome outcome =
        run(algorithm, job | QVariantMap{{"INPUT", plume}, {"OUTPUT_REPORT", path("r.html")}});
    const QByteArray report = readBytes(path("r.html"));
    EXPECT_EQ(outcome.results["TRANSFORM"].toString(), "log");
    EXPECT_TRUE(report.contains("The model is of the logarithms"));
    EXPECT_EQ(report.contains("are medians"), algorithm == "krige");
    EXPECT_EQ(outcome.log.contains("is the median"), algorithm == "krige");
  }
}

TEST_F(Distributions, NoValueOrBoundPassesPercentagesThatPileUpAtAHundred) {
  const QString humidity = table("rh.csv", [](double x, double y, int day) {
    return std::min(
        100.0, 88 + 12 * std::sin(x / 25 + day) + 6 * std::cos(y / 30 + 3 * day) + 3 * std::sin(x * y + day));
  });
  for (const char *periods : {"", "all"}) {
    run("krige", points("p.csv") | QVariantMap{{"INPUT", humidity}, {"PERIODS", periods}});
    for (const char *name : {"value", "upper"})
      EXPECT_THAT(column("p.csv", name), testing::Each(testing::Le(100)));
  }
  run("simulate", points("p.csv") | QVariantMap{{"INPUT", humidity}, {"REALIZATIONS", 5}});
  EXPECT_THAT(column("p.csv"), AllOf(testing::Each(testing::Le(100)), testing::Contains(100)));
}

TEST_F(Distributions, OnlyAStatedNormalKeepsANegativeValueAmongRain) {
  const QString input = table("negative.csv", [](double x, double y, int day) {
    return x == 37 && y == 13 && day == 4 ? -41.5 : rainAt(x, y, day);
  });
  const QVariantMap job = points("a.csv") | QVariantMap{{"INPUT", input}};
  EXPECT_THAT(run("krige", job).warnings, Mentions("-41.5"));
  EXPECT_THAT(run("krige", job | QVariantMap{{"DISTRIBUTION", "normal"}}).warnings, Not(Mentions("-41.5")));
  EXPECT_THAT(run("design", {{"INPUT", input}, {"ADD", 1}, {"OUTPUT", path("d.csv")}}).warnings,
              Mentions("-41.5"));
}

TEST_F(Distributions, RainOpensWithDryCellsClearAndGrowingClasses) {
  run("krige", {{"INPUT", mRain},
                {"PIXEL_SIZE", 10},
                {"OUTPUT", path("r.tif")},
                {"OUTPUT_PROBABILITY", path("p.tif")},
                {"OUTPUT_REPORT", path("r.html")}});
  QgsRasterLayer layer(path("r.tif"));
  auto *renderer = dynamic_cast<QgsSingleBandPseudoColorRenderer *>(layer.renderer());
  ASSERT_NE(renderer, nullptr);
  const auto colourOf = [&](double amount) {
    int red = 0, green = 0, blue = 0, alpha = 0;
    renderer->shader()->shade(amount, &red, &green, &blue, &alpha);
    return QColor(red, green, blue, alpha);
  };
  EXPECT_EQ(colourOf(0).alpha(), 0);
  EXPECT_EQ(colourOf(0.01).alpha() + colourOf(1e6).alpha(), 510);
  EXPECT_TRUE(colourOf(0.7) != colourOf(1.5) && colourOf(11) == colourOf(19));
  EXPECT_THAT(QString(readBytes(path("r.html"))),
              AllOf(Mentions("Whether it rained as often"), Not(Mentions("nan"))));
}

TEST_F(Distributions, ASavedModelSimulatesAsItsStationsDoAndAgreesWithItsMap) {
  const QVariantMap job{{"TARGETS", points("")["TARGETS"]}, {"REALIZATIONS", 3000}, {"THRESHOLD", 2}};
  const QString plain = table("plain.csv", [](double x, double y, int day) {
    return std::sin(x / 25 + day) * 4 + std::sin(x * y + day);
  });
  for (const auto &[id, input] : {std::pair{"cokrige", plain}, {"krige", plain}, {"krige", mRain}}) {
    const QVariantMap more =
        QString(id) == "cokrige" ? QVariantMap{{"COVARIABLES", mRain}, {"METHOD", "scores"}} : QVariantMap();
    run(id, points("k.csv") | more |
                QVariantMap{{"INPUT", input}, {"THRESHOLD", 2}, {"OUTPUT_MODEL", path("m.ckm")}});
    run("simulate",
        job | QVariantMap{{"SAVED_MODEL", path("m.ckm")}, {"OUTPUT_POINT_SUMMARY", path("s.csv")}});
    const Rows kriged = readRows(path("k.csv")), drawn = readRows(path("s.csv"));
    ASSERT_EQ(drawn.size(), 40);
    for (int k = 0; k < 40; ++k) {
      EXPECT_NEAR(drawn[k]["exceedance"].toDouble(), kriged[k]["probability"].toDouble(), 0.08)
          << id << " " << input.toStdString();
      EXPECT_NEAR(drawn[k]["sd"].toDouble(), kriged[k]["sd"].toDouble(),
                  0.2 * kriged[k]["sd"].toDouble() + (input == mRain ? 0.3 : 0));
    }
  }
  run("simulate", job | QVariantMap{{"INPUT", mRain}, {"OUTPUT_POINT_SUMMARY", path("again.csv")}});
  EXPECT_EQ(readBytes(path("again.csv")), readBytes(path("s.csv")));
  EXPECT_THAT(refusal("simulate", job | QVariantMap{{"INPUT", mRain}, {"SAVED_MODEL", path("m.ckm")}}),
              Mentions("SAVED_MODEL"));
}

TEST_F(Distributions, NortherliesStayNortherlyAlsoWhereTheyAreAveragedAndSaved) {
  const QString winds = table("wind_direction.csv", [](double x, double y, int day) {
    return std::fmod(345 + x / 4 + 3 * std::sin(y + day), 360);
  });
  QByteArray text = readBytes(winds);
  for (const char *twin : {"\na,40,45,1", "\nb,40,45,1"})
    text += twin + QByteArray(twin[1] == 'a' ? ",350" : ",4").repeated(20);
  const QVariantMap job{{"INPUT", write("wind_direction.csv", text)}, {"DISTRIBUTION", "direction"}};
  run("krige", job | points("a.csv") |
                   QVariantMap{{"OUTPUT_MODEL", path("m.ckm")}, {"OUTPUT_REPORT", path("r.html")}});
  const Rows rows = readRows(path("a.csv"));
  EXPECT_NEAR(rows.at(0)["value"].toDouble(), 357, 1.5);
  EXPECT_NEAR(std::remainder(rows.at(20)["value"].toDouble(), 360), 2.5, 5);
  run("predict", points("b.csv") | QVariantMap{{"INPUT", path("m.ckm")}});
  EXPECT_EQ(readBytes(path("a.csv")), readBytes(path("b.csv")));

  EXPECT_THAT(run("krige", {{"INPUT", winds}}).warnings, Mentions("DISTRIBUTION=direction"));
  EXPECT_THAT(refusal("krige", job | QVariantMap{{"THRESHOLD", 10}}), Mentions("THRESHOLD"));
  EXPECT_THAT(refusal("simulate", {{"SAVED_MODEL", path("m.ckm")}, {"OUTPUT_MEAN", path("s.tif")}}),
              Mentions("components"));
}

}  // namespace curvekrige
