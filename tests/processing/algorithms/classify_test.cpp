#include <random>

#include "tests/support/harness.h"

namespace curvekrige {

class ClassifyAlgorithm : public AlgorithmTest {
protected:
  /// The class "up" rises at site P and "down" falls there. Site Q is noise.
  static double value(int recording, int site, int time) {
    std::mt19937_64 generator(recording * 100 + site * 10 + time);
    return std::normal_distribution<double>()(generator) + (site == 1            ? 0
                                                            : recording % 2 == 0 ? 2 * time
                                                                                 : -2 * time);
  }

  QString table(const QString &layout, int first, int count, bool isLabelled = true) const {
    QString text = "trial,class," + QString(layout == "columns" ? "sample,P,Q"
                                            : layout == "wide"  ? "channel,t1,t2,t3,t4"
                                                                : "channel,time,value");
    for (int r = first; r < first + count; ++r) {
      const QString start = QString("\n%1,%2,").arg(r).arg(!isLabelled ? "" : r % 2 == 0 ? "up" : "down");
      for (int site = 0; site < 2; ++site) {
        if (layout == "wide") text += start + "PQ"[site];
        for (int t = 1; t <= 4; ++t) {
          if (layout == "wide") text += QString(",%1").arg(value(r, site, t));
          if (layout == "long") text += start + "PQ"[site] + QString(",%1,%2").arg(t).arg(value(r, site, t));
          if (layout == "columns" && site == 0)
            text += start + QString("%1,%2,%3").arg(t).arg(value(r, 0, t)).arg(value(r, 1, t));
        }
      }
    }
    return write(layout + QString::number(first) + ".csv", text.toUtf8());
  }
};

TEST_F(ClassifyAlgorithm, GivesTheSameLabelsAndMeansInEveryLayout) {
  Rows means;
  for (const QString layout : {"columns", "wide", "long"}) {
    SCOPED_TRACE(layout.toStdString());
    const Outcome outcome = run("classify", {{"INPUT", table(layout, 0, 30)},
                                             {"NEW", table("wide", 50, 2, false)},
                                             {"OUTPUT", path("labels.csv")},
                                             {"OUTPUT_CONFUSION", path("confusion.csv")},
                                             {"OUTPUT_MEANS", path("means.csv")},
                                             {"OUTPUT_REPORT", path("report.html")}});
    EXPECT_EQ(outcome.results["ACCURACY"].toDouble(), 1);
    EXPECT_EQ(outcome.results["CHANCE"].toDouble(), 0.5);
    EXPECT_EQ(readRows(path("confusion.csv")).at(0),
              (QMap<QString, QString>{{"label", "down"}, {"as_down", "3"}, {"as_up", "0"}}));
    const Rows labels = readRows(path("labels.csv"));
    ASSERT_EQ(labels.size(), 32);
    EXPECT_EQ(labels[30]["set"] + labels[30]["predicted"] + labels[31]["predicted"], "newupdown");
    if (means.isEmpty()) means = readRows(path("means.csv"));
    EXPECT_EQ(readRows(path("means.csv")), means);
  }
  EXPECT_NEAR(means.at(3)["value"].toDouble(), -8, 0.8);
}

TEST_F(ClassifyAlgorithm, TakesARowAsARecordingAndKeepsALoneClass) {
  const QString file = write("in.csv",
                             "station,class,jan,feb,mar\nA,wet,9,8,9\nB,wet,8,,9\nC,dry,1,1,2\nD,dry,2,1,"
                             "1\nE,odd,0,9,0\nF,,8,9,8\n");
  EXPECT_THAT(run("classify", {{"INPUT", file}, {"OUTPUT", path("labels.csv")}}).warnings,
              Mentions("not tested: odd"));
  EXPECT_EQ(readRows(path("labels.csv")).at(5)["predicted"], "wet");
}

TEST_F(ClassifyAlgorithm, NamesWhatIsMissing) {
  const QVariantMap input{{"INPUT", table("columns", 0, 10)}};
  EXPECT_THAT(
      refusal("classify", input | QVariantMap{{"NEW", write("new.csv", "trial,sample,P\n1,1,0\n1,4,2\n")}}),
      Mentions("site 'Q'"));
  EXPECT_THAT(refusal("classify",
                      input | QVariantMap{{"SITES", write("sites.csv", "id,x,y\nP,0,0\nQ,1,0\n")}, {"K", 9}}),
              Mentions("K must"));
  EXPECT_THAT(refusal("classify", {{"INPUT", example("tmax.csv")}}), Mentions("LABEL_FIELD"));
}

}  // namespace curvekrige
