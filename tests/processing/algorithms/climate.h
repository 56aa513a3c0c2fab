// Daily records and catchments, for the tests of indices and of ensembles.
#pragma once

#include <QDate>
#include <random>

#include "tests/support/harness.h"

namespace curvekrige {

class ClimateTest : public AlgorithmTest {
protected:
  using Curve = std::function<double(int station, int slice)>;

  static int xOf(int station) { return 1000 * (station * 37 % 100); }
  static int yOf(int station) { return 1000 * (station * station * 13 % 97); }
  static QStringList days(int year, int count) {
    QStringList names;
    for (int k = 0; k < count; ++k) names << QDate(year, 1, 1).addDays(k).toString(Qt::ISODate);
    return names;
  }
  /// Smooth in space, independent from slice to slice, and of a variance near 1.
  static double weather(int station, int slice) {
    std::minstd_rand random(7919 * slice + 1);
    random.discard(2);
    std::uniform_real_distribution<double> even(-1, 1);
    double total = 0;
    for (int wave = 0; wave < 6; ++wave) {
      const double east = even(random), north = even(random), phase = even(random);
      total += std::cos((east * xOf(station) + north * yOf(station)) / 2e4 + 3.1416 * phase);
    }
    return total / std::sqrt(3.0) + 0.2 * std::sin(1e3 * std::sin(station + 31.0 * slice));
  }
  static double shower(int station, int slice) {
    return std::round(60 * std::pow(std::max(0.0, weather(station, slice) - 0.3), 2)) / 10;
  }

  QString stations(const QStringList &times, const Curve &curve) const {
    QString text = "id,x,y," + times.join(',');
    for (int i = 0; i < 30; ++i) {
      text += QString("\ns%1,%2,%3").arg(i).arg(xOf(i)).arg(yOf(i));
      for (int t = 0; t < times.size(); ++t)
        text += ',' + (std::isnan(curve(i, t)) ? QString() : QString::number(curve(i, t), 'g', 9));
    }
    return write("stations.csv", text.toUtf8());
  }
  QString saveModel(const QStringList &times, const Curve &curve, const QVariantMap &options = {}) const {
    run("krige",
        QVariantMap{
            {"INPUT", stations(times, curve)}, {"INPUT_CRS", "EPSG:32631"}, {"OUTPUT_MODEL", path("m.ckm")}} |
            options);
    return path("m.ckm");
  }
  /// With it, a model passes through its stations.
  static QVariantMap exact() {
    return {{"VARIOGRAM", "1 Exp(50000)"}, {"METHOD", "trace"}, {"BASIS", "none"}, {"ROBUST", "off"}};
  }
  QVariantMap atPlace(int x = xOf(3), int y = yOf(3)) const {
    return {{"TARGETS", write("t.csv", QString("id,x,y\np,%1,%2\n").arg(x).arg(y).toUtf8())},
            {"OUTPUT_POINTS", path("p.csv")}};
  }
  /// The square from 20 to 60 km, and a small one at its centre.
  QString catchments() const {
    return write(
        "areas.csv",
        "name,wkt\nlarge,\"POLYGON((20000 20000,60000 20000,60000 60000,20000 60000,20000 20000))\"\n"
        "small,\"POLYGON((39990 39990,40010 39990,40010 40010,39990 40010,39990 39990))\"\n");
  }
  /// Of the large catchment.
  static QVariantMap cellsOf(int size) {
    return {{"EXTENT", "20000,60000,20000,60000"}, {"PIXEL_SIZE", size}};
  }
  QString flatRaster(double value) const {
    return write("flat.asc", "ncols 2\nnrows 2\nxllcorner -1000\nyllcorner -1000\ncellsize 60000\n" +
                                 (QByteArray::number(value) + ' ').repeated(4));
  }

  static double meanOf(const std::vector<float> &cells) {
    return std::accumulate(cells.begin(), cells.end(), 0.0) / static_cast<double>(cells.size());
  }
};

}  // namespace curvekrige
