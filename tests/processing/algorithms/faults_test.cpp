// Gaps, measurement errors and faulty stations, as the algorithms show them.
#include "tests/support/harness.h"

namespace curvekrige {

using testing::AllOf;
using testing::Not;

class Faults : public AlgorithmTest {
protected:
  /// Colorado's maxima, with the tenth station in tenths and one wild July at the twentieth.
  QString spoilt() {
    QList<QByteArray> lines = readBytes(example("tmax.csv")).split('\n');
    for (const int row : {10, 20}) {
      QList<QByteArray> cells = lines[row].split(',');
      mIds << cells[0];
      for (auto cell = cells.end() - 12; row == 10 && cell != cells.end(); ++cell)
        *cell = QByteArray::number(10 * cell->toDouble());
      if (row == 20) cells[cells.size() - 6] = "85.5";
      lines[row] = cells.join(',');
    }
    return write("spoilt.csv", lines.join('\n'));
  }
  QString withErrors(const QByteArray &third) const {
    return write("e.csv",
                 "id,x,y,error,t1,t2\na,0,0,0,1,2\nb,9,0,0,1,2\nc,4,5," + third + ",50,60\nd,0,9,0,1,2\n");
  }
  QVariantMap atCentre() const {
    return {{"VARIOGRAM", "1 Exp(5)"},
            {"TARGETS", write("t.csv", "id,x,y\np,4,4\n")},
            {"OUTPUT_POINTS", path("p.csv")}};
  }

  QStringList mIds;
};

TEST_F(Faults, AreNamedInTheLogTheReportTheScoresAndByTheSavedModel) {
  const QVariantMap job{{"INPUT", spoilt()}, {"METHOD", "trace"}, {"OUTPUT_CV", path("cv.csv")}};
  const Outcome outcome =
      run("krige", job | QVariantMap{{"OUTPUT_REPORT", path("r.html")}, {"OUTPUT_MODEL", path("m.ckm")}});
  EXPECT_THAT(outcome.warnings, AllOf(Mentions(mIds[0]), Mentions(mIds[1]), Mentions("85.5")));
  EXPECT_THAT(QString(readBytes(path("r.html"))),
              AllOf(Mentions("Faulty stations and values"), Mentions(mIds[0])));
  QStringList marked;
  for (const auto &row : readRows(path("cv.csv")))
    if (!row["faulty"].isEmpty()) marked << row["id"] + ": " + row["faulty"];
  EXPECT_THAT(marked, testing::ElementsAre(mIds[0] + ": station", mIds[1] + ": values at Jul"));
  EXPECT_LT(outcome.results["CV_RMSE"].toDouble(), 1.7);

  const Outcome saved = run("predict", {{"INPUT", path("m.ckm")}, {"OUTPUT_CV", path("again.csv")}});
  EXPECT_THAT(saved.warnings, Mentions(mIds[0]));
  EXPECT_EQ(readBytes(path("again.csv")), readBytes(path("cv.csv")));

  const Outcome off = run("krige", job | QVariantMap{{"ROBUST", "off"}});
  EXPECT_THAT(off.warnings, Not(Mentions("grossly")));
  EXPECT_GT(off.results["CV_RMSE"].toDouble(), 5);
}

TEST_F(Faults, AStationWithALargeErrorHasLittleWeightAlsoInASavedModel) {
  run("krige", atCentre() | QVariantMap{{"INPUT", withErrors("9999")},
                                        {"ERROR_FIELD", "error"},
                                        {"OUTPUT_MODEL", path("m.ckm")}});
  const QByteArray first = readBytes(path("p.csv"));
  EXPECT_NEAR(readRows(path("p.csv")).at(0)["value"].toDouble(), 1, 0.01);
  QVariantMap job = atCentre() | QVariantMap{{"INPUT", path("m.ckm")}};
  job.remove("VARIOGRAM");
  run("predict", job);
  EXPECT_EQ(readBytes(path("p.csv")), first);
}

TEST_F(Faults, ABadErrorFieldIsRefusedByNameAndAnEmptyEntryIsWarnedOf) {
  const auto job = [&](const QByteArray &third, const QString &field = "error") {
    return atCentre() | QVariantMap{{"INPUT", withErrors(third)}, {"ERROR_FIELD", field}};
  };
  EXPECT_THAT(refusal("krige", job("-1")), AllOf(Mentions("ERROR_FIELD"), Mentions("'c'")));
  EXPECT_THAT(refusal("krige", job("1", "eror")), AllOf(Mentions("eror"), Mentions("error")));
  EXPECT_THAT(run("krige", job("")).warnings, Mentions("median error"));
}

TEST_F(Faults, DesignClosesTheStationWithTheLargeError) {
  run("design", {{"INPUT", withErrors("100")},
                 {"ERROR_FIELD", "error"},
                 {"VARIOGRAM", "1 Exp(5)"},
                 {"ADD", 0},
                 {"REMOVE", 1},
                 {"OUTPUT", path("d.csv")}});
  EXPECT_EQ(readRows(path("d.csv")).at(0)["id"], "c");
}

TEST_F(Faults, VisitsOnDifferentDaysGiveOneMapFromEitherLayout) {
  QByteArray wide = "id,x,y", rows = "id,x,y,date,value\n";
  const auto dateOf = [](int visit) {
    return QDate(2021, 1 + visit / 10, 1 + 3 * (visit % 10)).toString(Qt::ISODate).toUtf8();
  };
  for (int visit = 0; visit < 60; ++visit) wide += ',' + dateOf(visit);
  for (int well = 0; well < 10; ++well) {
    const QByteArray site = QString("w%1,%2,%3").arg(well).arg(100 * well).arg(well * 37 % 100).toUtf8();
    wide += '\n' + site;
    for (int visit = 0; visit < 60; ++visit) {
      const QByteArray value = QByteArray::number(10 + well + std::sin(visit / 9.0) / 4);
      wide += ',' + (visit % 10 == well ? value : "");
      if (visit % 10 == well) rows += site + ',' + dateOf(visit) + ',' + value + '\n';
    }
  }
  const QVariantMap job{{"TARGETS", write("t.csv", "id,x,y\np,150,50\nq,750,50\n")},
                        {"SLICES", "2021-03-12"}};
  run("krige", job | QVariantMap{{"INPUT", write("wide.csv", wide)}, {"OUTPUT_POINTS", path("a.csv")}});
  run("krige", job | QVariantMap{{"INPUT", write("long.csv", rows)}, {"OUTPUT_POINTS", path("b.csv")}});
  EXPECT_EQ(readBytes(path("a.csv")), readBytes(path("b.csv")));
  const Rows found = readRows(path("a.csv"));
  EXPECT_NEAR(found.at(1)["value"].toDouble() - found.at(0)["value"].toDouble(), 6, 0.5);
  EXPECT_GT(found.at(0)["sd"].toDouble(), 0.01);
}

}  // namespace curvekrige
