#include <QDir>
#include <random>

#include "processing/input/data/limits.h"
#include "tests/processing/input/fixture.h"

namespace curvekrige {
namespace {

class ManyFiles : public ReaderTest {
protected:
  QString folder(const QString &name, const std::map<QString, QByteArray> &files) const {
    for (const auto &[file, contents] : files) {
      QDir().mkpath(QFileInfo(path(name + '/' + file)).path());
      write(name + '/' + file, contents);
    }
    return path(name);
  }

  QString list() const { return write("stations.csv", "id,x,y\nA,1,2\nB,3,4\n"); }
};

const std::map<QString, QByteArray> kFiles{
    {"a.csv", "id,x,y,date,t,rain\nA,1,2,2023-01-01,1,0\nA,1,2,2023-01-02,2,5\n"},
    {"sub/b.CSV", "T;Date;ID;X;Y\n3;2023-01-01;B;3;4\n4,5;2023-01-02;B;3;4\n"}};
const char *const kBoth = "2023-01-01,2023-01-02 | A@1,2: 1 2 | B@3,4: 3 4.5";
const QByteArray kOfA = "date,t\n2023-01-01,1\n2023-01-02,2\n",
                 kOfB = "date,t\n2023-01-01,3\n2023-01-02,4.5\n";

}  // namespace

TEST_F(ManyFiles, AFolderAPatternAndAnArchiveAreOneTable) {
  const QString inner = zip("inner.zip", kFiles);
  for (const QString &source : {folder("d", kFiles), path("d/*"), inner,
                                zip("outer.zip", {{"inner.zip", readBytes(inner)}}), path("in*.zip")})
    EXPECT_EQ(describe(read(source, {{"VARIABLE", "t"}})), kBoth) << source.toStdString();
  EXPECT_EQ(read(inner + "/sub/*.csv").sites.ids, QStringList{"B"});
}

TEST_F(ManyFiles, UnpacksGzipAndRefusesOneCutShort) {
  QByteArray text = "id,x,y,day,t\n";
  for (int day = 1; day <= 3000; ++day)
    text += "A,1,2," + QByteArray::number(day) + ',' + QByteArray::number(day * 7 % 90) + '\n';
  VSILFILE *file = VSIFOpenL(("/vsigzip/" + path("a.csv.gz")).toUtf8(), "wb");
  VSIFWriteL(text.data(), 1, text.size(), file);
  VSIFCloseL(file);
  EXPECT_EQ(read(path("a.csv.gz")).values.cols(), 3000);
  const QByteArray bytes = readBytes(path("a.csv.gz"));
  EXPECT_THAT(refusal("curves", {{"INPUT", write("b.csv.gz", bytes.left(bytes.size() / 2))}}),
              Mentions("cut short"));
  EXPECT_EQ(QDir(path("")).entryList(QDir::Files), QStringList({"a.csv.gz", "b.csv.gz"}));
}

TEST_F(ManyFiles, FindsTheIdInAFilesName) {
  int count = 0;
  for (const QString name : {"%1.csv", "rain_%1_2023.txt", "%1/data.csv"})
    EXPECT_EQ(describe(read(list(), {{"TABLE", folder(QString::number(++count),
                                                      {{name.arg("A"), kOfA}, {name.arg("b"), kOfB}})}})),
              kBoth);
  const QString numbered = write("numbered.csv", "id,x,y\n8,0,0\n7001,1,2\n7002,3,4\n");
  EXPECT_EQ(
      read(numbered, {{"TABLE", folder("n", {{"DE_8_7001.csv", kOfA}, {"DE_8_7002.csv", kOfB}})}}).sites.ids,
      QStringList({"7001", "7002"}));
  EXPECT_EQ(describe(read(folder(
                "placed", {{"A.csv", "# x: 1\n# y: 2\n" + kOfA}, {"B.csv", "# x: 3\n# y: 4\n" + kOfB}}))),
            kBoth);
}

TEST_F(ManyFiles, ADateInAFilesNameIsNoStation) {
  const QString numbered = write("numbered.csv", "id,x,y\n1,1,2\n2,3,4\n");
  for (const auto &[one, other] :
       {std::pair("1_2023-02.csv", "2_2023-01.csv"), {"TG_STAID001.txt", "TG_STAID002.txt"}})
    EXPECT_EQ(describe(read(numbered, {{"TABLE", folder(one, {{one, kOfA}, {other, kOfB}})}})),
              "2023-01-01,2023-01-02 | 1@1,2: 1 2 | 2@3,4: 3 4.5");
}

TEST_F(ManyFiles, EachHasItsOwnDecimalMark) {
  const QString table =
      folder("d", {{"A.csv", "date;t\n2023-01-01;1,000\n2023-01-02;2,000\n"}, {"B.csv", kOfB}});
  EXPECT_EQ(describe(read(list(), {{"TABLE", table}})), kBoth);
}

TEST_F(ManyFiles, AFolderByARelativePathIsReadWholeThoughQgisHasOpenedItsFirstFile) {
  const QString relative = QDir::current().relativeFilePath(
      folder("d", {{"a.csv", kFiles.at("a.csv")}, {"b.csv", kFiles.at("sub/b.CSV")}}));
  QgsProcessingContext context;
  ASSERT_TRUE(QgsProcessingUtils::mapLayerFromString(relative, context));
  EXPECT_EQ(input::openLayer("INPUT", relative, context).path, relative);
}

TEST_F(ManyFiles, AFileForEachVariableIsNotAveraged) {
  QByteArray warm = "day,value\n", cold = warm;
  for (int day = 1; day <= 5; ++day) {
    warm += QString("%1,1%1\n").arg(day).toUtf8();
    cold += QString("%1,%1\n").arg(day).toUtf8();
  }
  const QVariantMap table{
      {"TABLE",
       folder("d",
              {{"A_tmax.csv", warm}, {"A_tmin.csv", cold}, {"B_tmax.csv", warm}, {"B_tmin.csv", cold}})}};
  EXPECT_THAT(refusal("curves", table | QVariantMap{{"INPUT", list()}}), Mentions("'tmax' and 'tmin'"));
  EXPECT_EQ(read(list(), table | QVariantMap{{"VARIABLE", "*tmin"}}).values.maxCoeff(), 5);
}

TEST_F(ManyFiles, TheListOfStationsMayLieAmongThem) {
  const QString all = zip("all.zip", {{"stations.csv", readBytes(list())}, {"A.csv", kOfA}, {"B.csv", kOfB}});
  EXPECT_THAT(refusal("curves", {{"INPUT", all}}), Mentions("'stations.csv' is unlike the others"));
  EXPECT_EQ(describe(read(all + "/stations.csv", {{"TABLE", all}})), kBoth);
}

TEST_F(ManyFiles, NamesEveryFileThatItDoesNotRead) {
  const QVariantMap parameters{
      {"INPUT", list()},
      {"TABLE",
       folder("d", {{"A.csv", kOfA}, {"B.csv", kOfB}, {"C.csv", "date,t\n"}, {"notes.pdf", "%PDF"}})}};
  EXPECT_THAT(run("curves", parameters).warnings, testing::AllOf(Mentions("C.csv"), Mentions("notes.pdf")));
  for (const QByteArray &bad : {QByteArray(), QByteArray("da\0te", 5), QByteArray("<html>\n<b>404</b>\n"),
                                QByteArray("date,t\n2023-01-01,\"5\n")}) {
    write("d/C.csv", bad);
    EXPECT_THAT(refusal("curves", parameters), Mentions("C.csv"));
  }
  EXPECT_THAT(refusal("curves", {{"INPUT", write("bad.zip", "PK junk")}}), Mentions("damaged"));
  EXPECT_THAT(refusal("curves", {{"INPUT", path("d/*.xyz")}}), Mentions("No file was found"));
}

TEST_F(ManyFiles, AMembersNameNeverBecomesAPath) {
  QDir().mkdir(path("in"));
  attempt("curves",
          {{"INPUT", zip("in/a.zip", {{"../escaped.csv", kFiles.at("a.csv")}})}, {"VARIABLE", "t"}});
  EXPECT_EQ(QDir(path("")).entryList(QDir::NoDotAndDotDot | QDir::AllEntries), QStringList{"in"});
  EXPECT_EQ(QDir(path("in")).entryList(QDir::Files), QStringList{"a.zip"});
}

TEST_F(ManyFiles, RefusesMoreThanTheLimitsBeforeReading) {
  QDir().mkdir(path("d"));
  for (int k = 0; k < 30; ++k)
    QFile::resize(write(QString("d/%1.csv").arg(k), {}), input::kMostUnpackedBytes / 29);  // sparse
  EXPECT_THAT(refusal("curves", {{"INPUT", path("d")}}), Mentions("limit of 50000000000 bytes"));
  EXPECT_THROW(input::checkFileLimits(input::kMostFiles + 1, 0), InputError);
}

TEST_F(ManyFiles, NeverOverwritesOneOfThem) {
  const QString source = folder("d", kFiles);
  EXPECT_THAT(refusal("curves", {{"INPUT", source}, {"VARIABLE", "t"}, {"OUTPUT", path("d/a.csv")}}),
              Mentions("would overwrite"));
  EXPECT_EQ(readBytes(path("d/a.csv")), kFiles.at("a.csv"));
}

TEST_F(ManyFiles, RefusesFilesInDifferentUnits) {
  const QString table = folder("d", {{"A.csv", QByteArray(kOfA).replace("t\n", "t\n,degC\n")},
                                     {"B.csv", QByteArray(kOfB).replace("t\n", "t\n,degF\n")}});
  EXPECT_THAT(refusal("curves", {{"INPUT", list()}, {"TABLE", table}}), Mentions("several units"));
}

TEST_F(ManyFiles, AnyWayOfSplittingATableReadsAsTheWhole) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 10; ++trial) {
    QByteArray whole = "id,x,y,day,t,other\n";
    std::map<QString, QByteArray> files;
    for (int row = 0, file = 100; row < 60; ++row) {
      file += random() % 8 == 0;
      QByteArrayList cells{"S" + QByteArray::number(row / 10),
                           QByteArray::number(row / 10),
                           "0",
                           QByteArray::number(row % 10 + 1),
                           QByteArray::number(static_cast<int>(random() % 3)),
                           QByteArray::number(row)};
      whole += cells.join(',') + '\n';
      QByteArrayList header{"id", "x", "y", "day", "t", "other"};
      for (QByteArrayList *items : {&cells, &header})
        std::rotate(items->begin(), items->begin() + file % 6, items->end());
      QByteArray &text = files[QString("%1.csv").arg(file)];
      text += (text.isEmpty() ? header.join(',') + '\n' : "") + cells.join(',') + '\n';
    }
    EXPECT_EQ(describe(read(folder(QString("d%1").arg(trial), files), {{"VARIABLE", "t"}})),
              describe(readText(whole, {{"VARIABLE", "t"}})));
  }
}

}  // namespace curvekrige
