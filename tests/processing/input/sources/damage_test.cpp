#include <QDir>
#include <QProcess>

#include "tests/processing/input/fixture.h"

namespace curvekrige {
namespace {

class Damage : public ReaderTest {
protected:
  QByteArray netCdf(const QByteArray &cdl, const QString &kind) const {
    EXPECT_EQ(QProcess::execute("nccopy", {"-k", kind, ncgen("plain.nc", cdl), path("kind.nc")}), 0);
    return readBytes(path("kind.nc"));
  }
  QByteArray tar(const QString &option) const {
    QDir().mkpath(path("d"));
    write("d/a.csv", rowsOf("A", 1));
    write("d/b.csv", rowsOf("B", 2));
    EXPECT_EQ(QProcess::execute("tar", {option, path("whole"), "-C", path("d"), "a.csv", "b.csv"}), 0);
    return readBytes(path("whole"));
  }
  static QByteArray rowsOf(const char *id, int x) {
    QByteArray text = "id,x,y,day,t\n";
    for (int day = 1; day <= 20; ++day)
      text += QString("%1,%2,0,%3,%4\n").arg(id).arg(x).arg(day).arg(day * day % 37).toUtf8();
    return text;
  }
  QByteArray gzip(const QByteArray &bytes) const {
    VSILFILE *file = VSIFOpenL(("/vsigzip/" + path("whole.gz")).toUtf8(), "wb");
    VSIFWriteL(bytes.data(), 1, bytes.size(), file);
    VSIFCloseL(file);
    return readBytes(path("whole.gz"));
  }
  QByteArray zipOf(const QString &name, const QByteArray &bytes, const char *option) const {
    QFile::remove(path("whole.zip"));
    void *archive = CPLCreateZip(path("whole.zip").toUtf8(), nullptr);
    CPLStringList options;
    CPLCreateFileInZip(archive, name.toUtf8(), options.AddString(option).List());
    CPLWriteFileInZip(archive, bytes.data(), static_cast<int>(bytes.size()));
    CPLCloseFileInZip(archive);
    CPLCloseZip(archive);
    return readBytes(path("whole.zip"));
  }
  static QByteArray flipped(QByteArray bytes, Index at) {
    bytes.data()[at] ^= 1;
    return bytes;
  }
  /// GDAL remembers an archive by its name, so each gets a new one.
  void expectRefused(const QString &suffix, const QByteArray &bytes) {
    const QString name = "bad" + QString::number(++mCount) + suffix;
    EXPECT_THAT(refusal("curves", {{"INPUT", write(name, bytes)}}),
                testing::AllOf(Mentions(name), Mentions("again")))
        << bytes.size();
  }

private:
  int mCount = 0;
};

const QStringList kNetCdfKinds{"classic", "64-bit offset", "cdf5", "netCDF-4"};

}  // namespace

TEST_F(Damage, CutStationsInNetCdfAreRefused) {
  for (const QByteArray length : {"3", "UNLIMITED"}) {
    const QByteArray cdl = "dimensions: s = 2; time = " + length + R"(; variables: float lon(s); float lat(s);
      short time(time); time:units = "days since 2021-01-01"; float t(time, s);
      data: lon = 1, 2; lat = 3, 4; time = 0, 1, 2; t = 1, 2, 3, 4, 5, 6;)";
    for (const QString &kind : kNetCdfKinds) {
      const QByteArray bytes = netCdf(cdl, kind);
      EXPECT_EQ(read(write("whole.nc", bytes)).values.sum(), 21) << kind.toStdString();
      for (const auto size : {bytes.size() - 1, bytes.size() / 2}) expectRefused(".nc", bytes.left(size));
      EXPECT_THAT(refusal("curves", {{"INPUT", write("a.nc.gz", gzip(bytes.chopped(4)))}}),
                  Mentions("'a.nc' is damaged"));
    }
  }
}

TEST_F(Damage, ACutNetCdfFileThatWasFilledUpWithZerosIsRefused) {
  const auto file = [&](const QByteArray &length, const std::function<int(int)> &value) {
    QByteArrayList times, values;
    for (int k = 0; k < 100; ++k) times << QByteArray::number(k);
    for (int k = 0; k < 200; ++k) values << QByteArray::number(value(k));
    return netCdf("dimensions: s = 2; time = " + length +
                      R"(; variables: float lon(s); float lat(s); int time(time);
      time:units = "days since 2021-01-01"; double t(time, s); byte t_qc(time, s); t_qc:_FillValue = 0b;
      data: lon = 1, 2; lat = 3, 4; time = )" +
                      times.join(',') + "; t = " + values.join(',') + ';',
                  "classic");
  };
  for (const char *length : {"100", "UNLIMITED"}) {
    const QByteArray warm = file(length, [](int k) { return 1 + k; });
    EXPECT_EQ(read(write("warm.nc", warm)).values.cols(), 100);
    expectRefused(".nc", warm.chopped(600) + QByteArray(600, '\0'));
    const QByteArray rain = file(length, [](int k) { return k < 150 && k % 3 == 0 ? k : 0; });
    EXPECT_EQ(read(write("rain.nc", rain)).values.cols(), 100);
  }
}

TEST_F(Damage, ACutGridIsRefusedAsCovariateAndAsTemplate) {
  QByteArray stations = "id,lon,lat,jan,feb\n";
  for (int k = 0; k < 9; ++k)
    stations += QString("s%1,%2,%3,%4,%5\n").arg(k).arg(k % 3).arg(k / 3).arg(k * k % 7).arg(k).toUtf8();
  const QVariantMap given{{"INPUT", write("in.csv", stations)}};
  const QByteArray cdl =
      R"(dimensions: lat = 3; lon = 3; variables: double lat(lat); lat:units = "degrees_north";
    double lon(lon); lon:units = "degrees_east"; float z(lat, lon);
    data: lat = 0, 1, 2; lon = 0, 1, 2; z = 1, 2, 3, 4, 5, 6, 7, 8, 9;)";
  const QString whole = write("whole.nc", netCdf(cdl, "classic"));
  for (const QString &kind : kNetCdfKinds) {
    const QString cut = write("cut.nc", netCdf(cdl, kind).chopped(8));
    for (const QString &source : {cut, "NETCDF:\"" + cut + "\":z"}) {
      for (const char *use : {"DRIFT_RASTERS", "TEMPLATE"}) {
        EXPECT_THAT(refusal("ked", QVariantMap{{"DRIFT_RASTERS", whole}, {"OUTPUT", path("out.tif")}} |
                                       given | QVariantMap{{use, source}}),
                    Mentions("'cut.nc' is damaged or cut short"))
            << use << ' ' << kind.toStdString();
      }
    }
  }
  const QByteArray packed = zipOf("z.nc", netCdf(cdl, "classic"), "COMPRESSED=YES");
  EXPECT_THAT(
      refusal("ked",
              given | QVariantMap{{"DRIFT_RASTERS",
                                   write("z.zip", flipped(packed, packed.indexOf("PK\1\2") - 20)) + "/*.nc"},
                                  {"OUTPUT", path("out.tif")}}),
      Mentions("'z.zip/z.nc' is damaged"));
}

TEST_F(Damage, ATarNeedsItsEndAndWholeHeaders) {
  const QByteArray plain = tar("-cf"), packed = tar("-czf");
  EXPECT_EQ(read(write("a.tar", plain)).sites.size(), 2);
  EXPECT_EQ(read(write("a.tar.gz", packed)).sites.size(), 2);
  for (const int size : {600, 1024, 1100, 2048}) expectRefused(".tar", plain.left(size));
  expectRefused(".tar", flipped(plain, 1024));
  expectRefused(".tgz", gzip(plain.left(1024)));
  expectRefused(".tgz", packed.chopped(20));
  expectRefused(".tgz", flipped(packed, packed.size() - 7));
}

TEST_F(Damage, AZipMemberMustMatchItsChecksum) {
  for (const char *option : {"COMPRESSED=NO", "COMPRESSED=YES"}) {
    const QByteArray bytes = zipOf("a.csv", rowsOf("A", 1), option);
    EXPECT_EQ(read(write(QString(option).mid(11) + ".zip", bytes)).values.cols(), 20);
    const auto directory = bytes.indexOf("PK\1\2");
    for (int back = 2; back < 100; back += 7) expectRefused(".zip", flipped(bytes, directory - back));
    expectRefused(".zip", flipped(flipped(bytes, 14), directory + 16));
    expectRefused(".zip", bytes.chopped(30));
  }
  const QByteArray book = readBytes(convert(write("in.csv", rowsOf("A", 1)), "book.xlsx"));
  expectRefused(".xlsx", flipped(book, book.indexOf("worksheets/sheet1.xml") + 300));
  expectRefused(".xlsx", book.chopped(100));
}

TEST_F(Damage, AGzipFileMustMatchItsChecksum) {
  const QByteArray bytes = gzip(rowsOf("A", 1));
  for (int cut = 1; cut < bytes.size(); cut += cut < 12 ? 1 : 15)
    expectRefused(".csv.gz", bytes.chopped(cut));
  for (const int back : {7, 20, 50}) expectRefused(".csv.gz", flipped(bytes, bytes.size() - back));
  // A new download under the same name is read afresh.
  EXPECT_THAT(refusal("curves", {{"INPUT", write("a.csv.gz", bytes.chopped(30))}}), Mentions("again"));
  EXPECT_EQ(read(write("a.csv.gz", bytes)).values.cols(), 20);
}

}  // namespace curvekrige
