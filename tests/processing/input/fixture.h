// Calls the readers as an algorithm would.
#pragma once

#include <cpl_string.h>
#include <gdal_utils.h>

#include "processing/input/readers/reader.h"
#include "processing/parameters/layers.h"
#include "tests/support/harness.h"

namespace curvekrige {

class ReaderTest : public AlgorithmTest {
protected:
  static constexpr VectorLayer kPoints{"TARGETS", ""};
  static constexpr Layers kOthers{"COVARIABLES", ""};

  struct Opened {
    std::optional<LayerInput> stations, points;
    std::vector<LayerInput> others;
  };
  using Body = std::function<void(const Opened &, Log &)>;

  /// Runs `body` in an algorithm that has the curve parameters, TARGETS and COVARIABLES.
  static Outcome within(const QVariantMap &parameters, Body body) {
    static Body current;
    current = std::move(body);
    const auto declare = [](Declaration &declaration) {
      declareCurveInput(declaration, Presence::Optional);
      declaration.add(kPoints);
      declaration.add(kOthers);
    };
    const auto prepare = [](const Arguments &arguments) -> Job {
      Opened opened;
      opened.stations = openOptionalStations(arguments);
      opened.points = openPoints(arguments, kPoints);
      opened.others = openCurveLayers(arguments, kOthers);
      return [opened](Log &feedback) {
        current(opened, feedback);
        return Results();
      };
    };
    return attempt({"probe", Group::Curves, "", "", "", declare, prepare}, parameters);
  }

  CurveLayer read(const QVariant &input, const QVariantMap &more = {}) {
    CurveLayer layer;
    last = within(QVariantMap{{"INPUT", input}} | more, [&](const Opened &opened, Log &feedback) {
      layer = readCurves(opened.stations.value(), feedback, {.fewestStations = 1});
    });
    if (!last.ok) throw std::runtime_error(last.error.toStdString());
    return layer;
  }
  CurveLayer readText(const QByteArray &text, const QVariantMap &more = {}) {
    return read(write("in.csv", text), more);
  }
  QString refusalOf(const QByteArray &text, const QVariantMap &more = {}) {
    return within(QVariantMap{{"INPUT", write("in.csv", text)}} | more,
                  [](const Opened &opened, Log &feedback) { readCurves(opened.stations.value(), feedback); })
        .error;
  }

  /// Runs `curves`, and reads its output back.
  CurveLayer build(const QVariantMap &parameters, const QString &name = "curves.gpkg") {
    const Outcome outcome = run("curves", parameters | QVariantMap{{"OUTPUT", path(name)}});
    CurveLayer layer = read(path(name));
    last = outcome;
    return layer;
  }

  /// As ogr2ogr does.
  QString convert(const QString &source, const QString &name, const char *arguments = "") const {
    const char *const opening[] = {"AUTODETECT_TYPE=YES", "X_POSSIBLE_NAMES=lon", "Y_POSSIBLE_NAMES=lat",
                                   nullptr};
    GDALDatasetH from = GDALOpenEx(source.toUtf8(), GDAL_OF_VECTOR, nullptr,
                                   source.endsWith(".csv") ? opening : nullptr, nullptr);
    CPLStringList words(CSLTokenizeString(arguments));
    GDALVectorTranslateOptions *options = GDALVectorTranslateOptionsNew(words.List(), nullptr);
    GDALClose(GDALVectorTranslate(path(name).toUtf8(), nullptr, 1, &from, options, nullptr));
    GDALVectorTranslateOptionsFree(options);
    GDALClose(from);
    return path(name);
  }

  Outcome last;
};

inline QString labelsOf(const Slices &slices) {
  QStringList labels;
  for (const double time : slices.times) labels << slices.axis.label(time);
  return labels.join(',');
}

/// "times | id@x,y: values | ...", so that a failure shows the whole layer.
inline QString describe(const CurveLayer &layer) {
  QString text = labelsOf(layer.slices);
  for (int i = 0; i < layer.sites.size(); ++i) {
    text +=
        " | " + layer.sites.ids[i] + QString("@%1,%2:").arg(layer.sites.xy(i, 0)).arg(layer.sites.xy(i, 1));
    for (const double value : layer.values.row(i)) text += ' ' + QString::number(value, 'g', 10);
  }
  return text;
}

}  // namespace curvekrige
