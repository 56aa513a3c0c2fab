#include "plugin/viewer/viewer.h"

#include <qgsapplication.h>
#include <qgslayertree.h>
#include <qgsrasterlayer.h>
#include <qgsvectorlayer.h>

#include <QAction>

#include "processing/common/text.h"
#include "processing/output/rasters/provenance.h"
#include "processing/output/styles/zonecurves.h"
#include "processing/report/page.h"

namespace curvekrige {

Viewer::Viewer(QgsProject &project, QgsMapCanvas &canvas, Timeline &timeline, QWidget *parent)
    : QgsDockWidget(curvekrige::tr("Curve viewer"), parent),
      mProject(project),
      mCanvas(canvas),
      mTimeline(timeline),
      mPins(canvas) {
  layOut();
  connect(mSources, qOverload<int>(&QComboBox::activated), this, [this] { reload(); });
  connect(mStations, qOverload<int>(&QComboBox::activated), this, [this] { reload(); });
  connect(mNeighbours, qOverload<int>(&QSpinBox::valueChanged), this, [this] { look(); });
  connect(&canvas, &QgsMapCanvas::destinationCrsChanged, this, [this] { look(); });
  connect(this, &QgsDockWidget::openedStateChanged, this,
          [this](bool isOpen) { isOpen ? look() : mPins.clear(); });
  connect(&project, &QgsProject::cleared, this, [this] {
    mClick.reset();
    mModels.clear();
    listSources();
    reload();
  });
  timeline.onChange(this, [this] {
    listSources();
    draw();
  });
  listSources();
  reload();
}

// The choice follows the layer panel, but a model stays chosen.
void Viewer::listSources() {
  const QString before = mSources->currentData().toString();
  QStringList listed{QString::number(mTimeline.revision())};
  for (const QgsMapLayer *layer : mProject.mapLayers())
    listed << layer->id() + layer->name() + layer->source() + (ZoneCurves::isIn(*layer) ? "zones" : "");
  listed += mModels;
  const bool hasChanged = listed != std::exchange(mListed, listed);
  QList<const QgsMapLayer *> layers;
  for (const QgsLayerTreeLayer *node : mProject.layerTreeRoot()->findLayers())
    if (isSource(node->layer())) layers << node->layer();
  if (hasChanged || mSources->count() != layers.size() + mModels.size()) {
    mSources->clear();
    for (const QgsMapLayer *layer : std::as_const(layers))
      mSources->addItem(QgsApplication::getThemeIcon(qobject_cast<const QgsRasterLayer *>(layer)
                                                         ? "/mIconRaster.svg"
                                                         : "/mIconPolygonLayer.svg"),
                        layer->name(), layer->id());
    for (const QString &path : std::as_const(mModels))
      mSources->addItem(QIcon(":/curvekrige/predict.svg"), QFileInfo(path).fileName(), path);
  }
  QString chosen = before;
  const QgsMapLayer *leading =
      isSource(mCanvas.currentLayer()) ? mCanvas.currentLayer() : mTimeline.leading();
  const bool leadsAnew = isSource(leading) && std::exchange(mLeading, leading->id()) != leading->id();
  // QGIS may select a run's raster, though its areas lie over it and are what gets clicked.
  const QString areas = idOfAreasOnTop();
  const bool areNew = std::exchange(mAreasOnTop, areas) != areas;
  const bool areasLead = !areas.isEmpty() && (areNew || (leadsAnew && hasChanged));
  if (!mModels.contains(before) && (areasLead || leadsAnew))
    chosen = areasLead ? areas : idOfMainResult(*leading);
  mSources->setCurrentIndex(std::max(0, mSources->findData(chosen)));
  if (hasChanged || mSources->currentData().toString() != before) reload();
}

// A run loads its standard errors and bounds too, and those belong around the prediction.
QString Viewer::idOfMainResult(const QgsMapLayer &layer) const {
  if (!qobject_cast<const QgsRasterLayer *>(&layer)) return layer.id();
  const Provenance made = Provenance::read(layer.source());
  if (!QStringList{"OUTPUT_SD", "OUTPUT_LOWER", "OUTPUT_UPPER"}.contains(made.output)) return layer.id();
  for (const QgsMapLayer *other : mTimeline.layers()) {
    const Provenance theirs = Provenance::read(other->source());
    if (theirs.inputs == made.inputs && (theirs.output == "OUTPUT" || theirs.output == "OUTPUT_MEAN"))
      return other->id();
  }
  return layer.id();
}

QString Viewer::idOfAreasOnTop() const {
  for (const QgsMapLayer *layer : mProject.layerTreeRoot()->checkedLayers()) {
    if (layer && ZoneCurves::isIn(*layer)) return layer->id();
    if (mTimeline.slicesOf(layer))
      return qobject_cast<const QgsVectorLayer *>(layer) ? layer->id() : QString();
  }
  return {};
}

bool Viewer::isSource(const QgsMapLayer *layer) const {
  return layer && (mTimeline.holdsCurves(layer) || ZoneCurves::isIn(*layer));
}

QgsMapLayer *Viewer::chosenLayer() const {
  auto *layer = mProject.mapLayer(mSources->currentData().toString());
  return isSource(layer) ? layer : nullptr;
}

void Viewer::openModel(const QString &path) {
  if (!mModels.contains(path)) mModels << path;
  listSources();
  mSources->setCurrentIndex(mSources->findData(path));
  reload();
}

void Viewer::lookAt(const QgsPointXY &point) {
  mClick = Click{point.x(), point.y(), mCanvas.mapSettings().destinationCrs(), mProject.transformContext()};
  setUserVisible(true);
  look();
}

void Viewer::reload() {
  mSource.reset();
  mStations->setEnabled(qobject_cast<QgsRasterLayer *>(chosenLayer()) && !ZoneCurves::isIn(*chosenLayer()));
  look();
}

void Viewer::look() {
  mLookup.cancel();
  const QString chosen = mSources->currentData().toString();
  const auto *raster = qobject_cast<QgsRasterLayer *>(chosenLayer());
  const auto *areas = qobject_cast<QgsVectorLayer *>(chosenLayer());
  if (!chosenLayer() && !mModels.contains(chosen))
    return receive({.notes = {curvekrige::tr("Add a raster with a band per slice, or open a saved model.")}});
  if (!mClick || isHidden())
    return receive({.notes = {curvekrige::tr("Click the map with the curve viewer's tool.")}});
  const QString failure = failureOf([&] {
    if (mSource) return;
    auto *stations = qobject_cast<QgsVectorLayer *>(mStations->currentLayer());
    mSource = chosenLayer() && ZoneCurves::isIn(*chosenLayer()) ? zoneSource(*chosenLayer())
              : raster ? rasterSource(*raster, *mTimeline.slicesOf(raster), mProject, stations)
              : areas  ? areaSource(*areas)
                       : modelSource(chosen);
  });
  if (!failure.isEmpty()) return receive({.notes = {failure}});
  mClick->neighbours = mNeighbours->value();
  mNotes->setText(curvekrige::tr("Reading…"));
  mLookup.start(mSource, *mClick, [this](CurveView view) { receive(std::move(view)); });
}

void Viewer::receive(CurveView view) {
  mView = std::move(view);
  const bool hasCurve = mView.values.size() > 0;
  QStringList notes = mView.notes;
  mPins.clear();
  if (hasCurve && mClick) {
    mPlace = curvekrige::tr("At %1, %2.").arg(formatNumber(mClick->x, 7), formatNumber(mClick->y, 7));
    notes.prepend(mPlace);
    if (!isHidden()) mPins.show(*mClick, mView);
  }
  mNotes->setText(notes.join(' '));
  for (QAction *action : std::as_const(mExports)) action->setEnabled(hasCurve);
  draw();
}

void Viewer::draw() {
  if (mView.values.size() == 0) return mPlot->setPlot(std::nullopt);
  QgsMapLayer *layer = chosenLayer() ? chosenLayer() : mTimeline.leading();
  const Slices *slices = mTimeline.slicesOf(layer);
  const bool isComparable =
      mTimeline.holdsCurves(layer) && slices->axis.isDated() == mView.slices.axis.isDated();
  const Index slice = isComparable ? mTimeline.currentSlice(*layer) : 0;
  mPlot->setPlot(mView.plot(isComparable && slice < slices->times.size() ? slices->times[slice] : kNoData));
}

}  // namespace curvekrige
