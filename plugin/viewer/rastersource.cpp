#include <qgsproject.h>
#include <qgsrasterlayer.h>
#include <qgsvectorlayer.h>

#include "curvekrige/core/statistics.h"
#include "plugin/viewer/picking.h"
#include "plugin/viewer/recorded.h"
#include "plugin/viewer/sources.h"
#include "processing/common/text.h"
#include "processing/input/readers/reader.h"
#include "processing/output/rasters/provenance.h"
#include "processing/output/rasters/rasters.h"
#include "processing/prediction/modelfile/modelfile.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

constexpr int kMostSiblings = 200;

QString findTable(const QString &name, const QgsProject &project, const QDir &folder) {
  for (const QgsVectorLayer *layer : project.layers<QgsVectorLayer *>())
    if (provenanceName(*layer) == name) return layer->id();
  if (name.contains('*') || !folder.exists(QFileInfo(name).fileName()))
    refuse(tr("Their values came from '%1'. Choose a curve layer of them under Stations.").arg(name));
  return folder.filePath(QFileInfo(name).fileName());
}

class RasterSource final : public CurveSource {
public:
  RasterSource(const QgsRasterLayer &layer, Slices slices, QgsProject &project, QgsVectorLayer *stations)
      : mPath(layer.source()),
        mCrs(layer.crs()),
        mSlices(std::move(slices)),
        mMade(Provenance::read(mPath)),
        mVariable(readRasterVariable(mPath)) {
    for (const QgsRasterLayer *other : project.layers<QgsRasterLayer *>())
      if (other->providerType() == "gdal" && other->bandCount() == layer.bandCount())
        mOthers << other->source();
    const QDir folder = QFileInfo(mPath).dir();
    for (const QString &name :
         folder.entryList({"*.tif", "*.tiff", "*.nc"}, QDir::Files).mid(0, kMostSiblings))
      mOthers << folder.filePath(name);
    mOthers.removeDuplicates();
    findStations(project, folder, stations);
  }

  CurveView look(const Click &click, Feedback &feedback) override {
    const Matrix xy = click.in(mCrs);
    const auto read = [&](const QString &path) { return cellAt(path, xy, mSlices.times.size()); };
    const bool isCentral = mMade.output == (isSimulated() ? "OUTPUT_MEAN" : "OUTPUT");
    CurveView view{.slices = mSlices,
                   .values = read(mPath),
                   .label = isCentral && !isSimulated() ? tr("prediction") : tr("raster"),
                   .variable = mVariable};
    if (view.values.array().isNaN().all()) view.notes << tr("The raster has no data here.");
    if (isCentral) addBand(view, read, feedback);
    const bool isComparable =
        mMade.inputs["algorithm"] != "indices" &&
        !QStringList{"OUTPUT_SD", "OUTPUT_EXCEEDANCE", "OUTPUT_PROBABILITY"}.contains(mMade.output);
    if (!isComparable || click.neighbours == 0) return view;
    readStations(feedback);
    if (mStations)
      view.addNeighbours(*mStations, click.in(mStations->sites.crs.isValid() ? mStations->sites.crs : mCrs),
                         click.neighbours);
    if (!mStationNote.isEmpty()) view.notes << mStationNote;
    return view;
  }

private:
  bool isSimulated() const { return mMade.inputs["algorithm"] == "simulate"; }

  void explainNoStations(const InputError &error) {
    mStationNote = tr("The stations cannot be shown. %1").arg(QString::fromUtf8(error.what()));
  }

  void findStations(QgsProject &project, const QDir &folder, QgsVectorLayer *stations) {
    const QString name = mMade.inputs["INPUT"].toString();
    for (QgsVectorLayer *layer : project.layers<QgsVectorLayer *>())
      if (!stations && provenanceName(*layer) == name) stations = layer;
    const bool isOwn = !stations || provenanceName(*stations) == name;
    const QFileInfo beside(folder.filePath(QFileInfo(name).fileName()));
    mStationNote = tr("To see the nearest stations, choose their layer under Stations.");
    if (!name.isEmpty() && !name.contains('*'))
      mStationNote += ' ' + tr("They are also found if the raster is saved beside '%1'.").arg(name);
    try {
      mPeriods = RecordedPeriods(mMade.inputs);
      if (beside.suffix() == "ckm" && beside.isFile() && !stations) {
        mRead = [path = beside.filePath()](Feedback &reading) { return loadModel(path, reading).observed; };
      } else if (stations || beside.isFile() ||
                 folder.entryList(QDir::Dirs | QDir::NoDotAndDotDot).contains(name)) {
        QJsonObject inputs = isOwn ? mMade.inputs : QJsonObject();
        if (inputs.contains("TABLE"))
          inputs["TABLE"] = findTable(inputs["TABLE"].toString(), project, folder);
        mRead = [input = openAsRecorded(stations ? stations->id() : beside.filePath(), inputs, project)](
                    Feedback &feedback) {
          return readCurves(input, feedback, {.mergeTwins = false, .fewestStations = 1});
        };
      }
    } catch (const InputError &error) {
      explainNoStations(error);
    }
  }

  // Away from the main thread, as a folder of downloads can take many seconds.
  void readStations(Feedback &feedback) {
    if (!mRead) return;
    try {
      CurveLayer stations = mRead(feedback);
      mStationNote = mPeriods.applyTo(stations, feedback);
      mStations = std::move(stations);
    } catch (const InputError &error) {
      explainNoStations(error);
    }
    mRead = nullptr;
  }

  void addBand(CurveView &view, const std::function<Vector(const QString &)> &read,
               const Feedback &feedback) {
    for (; !mOthers.isEmpty(); mOthers.removeLast()) {
      feedback.throwIfCancelled();
      if (const Provenance made = Provenance::read(mOthers.last()); made.inputs == mMade.inputs)
        mCompanions[made.output] = mOthers.last();
    }
    const double confidence = mMade.inputs["CONFIDENCE"].toString("0.9").toDouble();
    if (mCompanions.contains("OUTPUT_LOWER") && mCompanions.contains("OUTPUT_UPPER")) {
      view.lower = read(mCompanions["OUTPUT_LOWER"]);
      view.upper = read(mCompanions["OUTPUT_UPPER"]);
      view.bandLabel = tr("%1% interval").arg(100 * confidence);
    } else if (mCompanions.contains("OUTPUT_SD") && confidence > 0 && confidence < 1) {
      const double multiplier = normalQuantile((1 + confidence) / 2);
      const Vector half = multiplier * read(mCompanions["OUTPUT_SD"]);
      view.lower = view.values - half;
      view.upper = view.values + half;
      view.bandLabel = tr("± %1 standard errors").arg(formatNumber(multiplier, 3));
      if (!(view.values.array() < 0).any() && (view.lower.array() < 0).any()) {
        view.notes << tr("This band is symmetric, so it may pass zero where the values cannot.");
        if (!isSimulated()) view.notes << tr("For the interval itself, write both bounds.");
      }
    } else {
      view.notes << (isSimulated() ? tr("For a band, also write the realisations' standard deviation.")
                                   : tr("For a band, also write the standard error or both bounds."));
    }
  }

  QString mPath;
  Crs mCrs;
  Slices mSlices;
  Provenance mMade;
  Variable mVariable;
  QStringList mOthers;                 // not yet looked at; the first win
  QMap<QString, QString> mCompanions;  // by output
  RecordedPeriods mPeriods;
  std::function<CurveLayer(Feedback &)> mRead;  // until they are read
  std::optional<CurveLayer> mStations;
  QString mStationNote;
};

}  // namespace

std::shared_ptr<CurveSource> rasterSource(const QgsRasterLayer &layer, const Slices &slices,
                                          QgsProject &project, QgsVectorLayer *stations) {
  return std::make_shared<RasterSource>(layer, slices, project, stations);
}

}  // namespace curvekrige
