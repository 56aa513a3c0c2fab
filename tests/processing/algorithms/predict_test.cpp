#include <random>

#include "processing/prediction/modelfile/modelfile.h"
#include "tests/support/harness.h"

namespace curvekrige {

class Predict : public AlgorithmTest {
protected:
  QVariantMap points(const QString &name) const {
    return {{"TARGETS", write("places.csv", "id,lon,lat,elevation\na,-107,38,2900\nb,-105,40,1600\n")},
            {"SLICES", "1, 6.5"},
            {"OUTPUT_POINTS", path(name)}};
  }
  static QByteArray stored() { return readBytes(CURVEKRIGE_SOURCE_DIR "/tests/data/format1.ckm"); }
};

TEST_F(Predict, RepeatsTheRunThatSavedTheModel) {
  const QList<std::pair<QString, QVariantMap>> jobs{
      {"krige", {}},
      {"krige", {{"METHOD", "scores"}, {"BASIS", "fourier"}, {"NEIGHBOURS", 12}, {"MINIMUM", 5}}},
      {"krige",
       {{"INPUT", example("ppt.csv")}, {"METHOD", "trace"}, {"TRANSFORM", "log"}, {"MEAN", "sample"}}},
      {"ked",
       {{"METHOD", "trace"}, {"DRIFT_RASTERS", copyOfExample("elevation.tif")}, {"TREND", "quadratic"}}},
      {"ked",
       {{"METHOD", "trace"},
        {"DRIFT_FIELDS", "elevation"},
        {"DRIFT_CURVES", example("tmin.csv")},
        {"DRIFT_MODEL", "gam"}}},
      {"cokrige",
       {{"COVARIABLES", example("tmin.csv")},
        {"VARIOGRAM", "5 Nug + 99 Exp(9e4); 70 Exp(9e4); 9 Nug + 99 Exp(9e4)"}}}};
  for (const auto &[id, job] : jobs) {
    const Outcome first =
        run(id, QVariantMap{{"INPUT", example("tmax.csv")}, {"OUTPUT_MODEL", path("m.ckm")}} |
                    points("a.csv") | job);
    const Outcome again = run("predict", points("b.csv") | QVariantMap{{"INPUT", path("m.ckm")},
                                                                       {"OUTPUT_REPORT", path("r.html")}});
    EXPECT_EQ(readBytes(path("a.csv")), readBytes(path("b.csv")));
    EXPECT_EQ(first.results["VARIOGRAM"], again.results["VARIOGRAM"]);
    if (!job.contains("DRIFT_MODEL")) {
      EXPECT_EQ(first.results["CV_RMSE"], again.results["CV_RMSE"]);
    }
  }
}

TEST_F(Predict, AModelThatOlderReleasesWouldMisreadGetsVersionThree) {
  QByteArray sieves = "id,x,y,2,20,200,2000\n";
  for (int i = 0; i < 20; ++i) {
    const int x = i * 37 % 100, y = i * 61 % 100;
    sieves += QString("s%1,%2,%3,0,%4,%5,100\n").arg(i).arg(x).arg(y).arg(x / 3).arg(x / 3 + y / 2).toUtf8();
  }
  const std::vector<std::tuple<QString, QString, int>> jobs{{example("tmax.csv"), "none", 2},
                                                            {example("ppt.csv"), "log", 3},
                                                            {write("sieves.csv", sieves), "none", 3}};
  for (const auto &[input, transform, version] : jobs) {
    const auto near = [&](const char *name) {
      return input.endsWith("sieves.csv")
                 ? QVariantMap{{"TARGETS", write("t.csv", "id,x,y\na,5,99\nb,120,-20\n")},
                               {"OUTPUT_POINTS", path(name)}}
                 : points(name);
    };
    const Outcome first =
        run("krige", near("a.csv") | QVariantMap{{"INPUT", input}, {"OUTPUT_MODEL", path("m.ckm")}});
    EXPECT_EQ(readBytes(path("m.ckm")).at(8), version);
    const Outcome again = run("predict", near("b.csv") | QVariantMap{{"INPUT", path("m.ckm")}});
    EXPECT_EQ(readBytes(path("a.csv")), readBytes(path("b.csv")));
    EXPECT_EQ(first.results["TRANSFORM"].toString(), transform);
    EXPECT_EQ(again.results["TRANSFORM"].toString(), transform);
  }
}

// The file is never written anew: every later version must open it, and predict these values.
TEST_F(Predict, OpensFormatVersionOne) {
  run("predict", points("p.csv") | QVariantMap{{"INPUT", write("old.ckm", stored())}});
  const Rows found = readRows(path("p.csv")),
             expected = readRows(CURVEKRIGE_SOURCE_DIR "/tests/data/format1.csv");
  ASSERT_EQ(found.size(), 4);
  for (int i = 0; i < 4; ++i)
    for (const char *column : {"value", "sd", "lower", "upper", "trace_variance"})
      EXPECT_NEAR(found[i][column].toDouble(), expected.at(i)[column].toDouble(), 1e-7);
}

TEST_F(Predict, RefusesDamagedNewerAndForeignFiles) {
  const auto refused = [&](const QByteArray &bytes) {
    return refusal("predict", {{"INPUT", write("bad.ckm", bytes)}});
  };
  EXPECT_THAT(refused(stored().chopped(9)), Mentions("damaged"));
  EXPECT_THAT(refused(stored().replace(500, 1, "?")), Mentions("damaged"));
  EXPECT_THAT(refused(stored().replace(8, 1, "\6")), Mentions("newer"));
  EXPECT_THAT(refused("id,x,y\n"), Mentions("not a CurveKrige model"));
}

// With the digest made to match, so that the checks behind it are reached.
TEST_F(Predict, ChangedBytesAreRefusedOrUsedButNeverCrash) {
  const QByteArray original = stored();
  std::mt19937 generator(1);
  int refusals = 0;
  Feedback silent;
  for (int trial = 0; trial < 1500; ++trial) {
    QByteArray body = original.mid(44);
    body[static_cast<int>(generator() % body.size())] = static_cast<char>(generator());
    try {
      const LayerModel fitted = decodeModel(
          original.left(12) + QCryptographicHash::hash(body, QCryptographicHash::Sha256) + body, "m", silent);
      LayerPredictor(fitted, fitted.model->times).predict(Matrix{{-105, 39}}, {true, true, true});
    } catch (const InputError &) {
      ++refusals;
    }
  }
  EXPECT_GT(refusals, 10);
}

TEST_F(Predict, FindsAMovedRasterBesideTheModelOrAsGiven) {
  const QString raster = copyOfExample("elevation.tif");
  run("ked", {{"INPUT", example("tmax.csv")},
              {"METHOD", "trace"},
              {"DRIFT_RASTERS", raster},
              {"OUTPUT_MODEL", path("m.ckm")}});
  QDir(path("")).mkdir("moved");
  QFile::rename(raster, path("moved/elevation.tif"));
  const QVariantMap job = points("p.csv") | QVariantMap{{"INPUT", path("m.ckm")}};
  EXPECT_THAT(refusal("predict", job), Mentions("DRIFT_RASTERS"));
  run("predict", job | QVariantMap{{"DRIFT_RASTERS", path("moved/elevation.tif")}});
  QFile::rename(path("m.ckm"), path("moved/m.ckm"));
  run("predict", points("q.csv") | QVariantMap{{"INPUT", path("moved/m.ckm")}});
  EXPECT_EQ(readBytes(path("p.csv")), readBytes(path("q.csv")));
}

}  // namespace curvekrige
