#include <qgsmaplayertemporalproperties.h>
#include <qgsrasterrenderer.h>

#include "plugin/compat.h"
#include "plugin/time/bands.h"
#include "plugin/time/slicebar.h"
#include "tests/plugin/fixture.h"

namespace curvekrige {
namespace {

TEST_F(DesktopTest, EachFrameOfTheTemporalControllerIsASlice) {
  for (const char *times :
       {"2024-02-28,2024-02-29,2024-03-01,2024-03-02", "2023-12-01,2024-01-01,2024-02-01,2024-03-01",
        "1999-01-01,2000-01-01,2001-01-01,2002-01-01", "2024-01-01,2024-01-03,2024-02-20,2024-02-21",
        "2024-01-01T18:00,2024-01-02T00:00,2024-01-02T06:00,2024-01-02T12:00"}) {
    SCOPED_TRACE(times);
    mProject.removeAllMapLayers();
    mClock.setNavigationMode(compat::kNavigationOff);
    krige(times, {{"OUTPUT", path("map.tif")}});
    long long announced = 0;  // the panel sizes its slider on this signal
    const QObject panel;
    QObject::connect(&mClock, &QgsTemporalNavigationObject::temporalExtentsChanged, &panel,
                     [&] { announced = mClock.totalFrameCount(); });
    QgsRasterLayer &layer = load("map.tif");
    EXPECT_EQ(announced, 4);
    mClock.setNavigationMode(compat::kNavigationAnimated);
    EXPECT_EQ(mClock.totalFrameCount(), 4);
    EXPECT_EQ(mClock.currentFrameNumber(), 0);
    for (const int frame : {3, 1, 2, 0}) {
      mClock.setCurrentFrameNumber(frame);
      EXPECT_EQ(shownBand(layer), frame + 1);
      EXPECT_TRUE(layer.temporalProperties()->isVisibleInTemporalRange(mCanvas.temporalRange()));
    }
    mClock.setAvailableTemporalRanges({mClock.temporalExtents()});  // as QGIS does on opening a project
    mClock.setCurrentFrameNumber(1);
    Q_EMIT mClock.temporalExtentsChanged(mClock.temporalExtents());
    settle();
    EXPECT_EQ(mClock.totalFrameCount(), 4);
    mTimeline.show(layer, 2);
    EXPECT_EQ(mClock.currentFrameNumber(), 2);
    layer.temporalProperties()->setIsActive(false);
    mClock.setCurrentFrameNumber(1);
    EXPECT_EQ(shownBand(layer), 3) << "the user has switched the layer's time off";
  }
}

TEST_F(DesktopTest, KnowsWhenAnExportedAnimationWouldStandStill) {
  krige("2024-01-01,2024-01-02,2024-01-03,2024-01-04", {{"OUTPUT", path("map.tif")}});
  QgsRasterLayer &layer = load("map.tif");
  EXPECT_FALSE(mTimeline.picksAnyBand()) << "the layer is not on the map";
  mCanvas.setLayers({&layer});
  EXPECT_EQ(mTimeline.picksAnyBand(), Qgis::versionInt() < 33800);
}

TEST_F(DesktopTest, TheSliderMovesAllRastersOfThoseSlicesAndKeepsTheirColours) {
  SliceBar bar(mTimeline, mCanvas);
  EXPECT_FALSE(bar.isEnabled());
  krige("d1,d2,d3,d4", {{"OUTPUT", path("days.tif")}});
  krige("jan,feb,mar,apr", {{"OUTPUT", path("map.tif")}, {"OUTPUT_SD", path("sd.nc")}});
  QgsRasterLayer &days = load("days.tif"), &sd = load("sd.nc"), &map = load("map.tif");
  mCanvas.setCurrentLayer(&map);
  settle();
  const QgsLegendColorList colours = map.renderer()->legendSymbologyItems();
  bar.findChild<QSlider *>()->setValue(2);
  settle();
  EXPECT_EQ(bar.findChild<QLabel *>()->text(), "Mar");
  EXPECT_EQ(shownBand(map), 3);
  EXPECT_EQ(shownBand(sd), 3);
  EXPECT_EQ(shownBand(days), 1);
  EXPECT_EQ(map.renderer()->legendSymbologyItems(), colours);
  mProject.removeAllMapLayers();
  settle();
  EXPECT_FALSE(bar.isEnabled());
}

TEST_F(DesktopTest, TheSliderStepsThroughRealisationsAlone) {
  SliceBar bar(mTimeline, mCanvas);
  run("simulate", {{"VARIOGRAM", "1 Exp(3)"},
                   {"EXTENT", "0,9,0,9"},
                   {"PIXEL_SIZE", 1},
                   {"SLICES", "1:3:1"},
                   {"REALIZATIONS", 2},
                   {"OUTPUT", path("all.tif")},
                   {"OUTPUT_MEAN", path("mean.tif")}});
  QgsRasterLayer &mean = load("mean.tif"), &all = load("all.tif");
  mCanvas.setCurrentLayer(&all);
  settle();
  for (const int slice : {1, 4}) bar.findChild<QSlider *>()->setValue(slice);
  settle();
  EXPECT_EQ(bar.findChild<QLabel *>()->text(), "r2 2");
  EXPECT_EQ(shownBand(all), 5);
  EXPECT_EQ(shownBand(mean), 1);
}

TEST_F(DesktopTest, ARasterThatLostItsStyleGetsARampFromTheSlider) {
  krige("jan,feb,mar,apr", {{"OUTPUT", path("map.tif")}});
  QFile::remove(path("map.qml"));
  QgsRasterLayer &map = load("map.tif");
  EXPECT_EQ(shownBand(map), 0);
  mTimeline.show(map, 3);
  EXPECT_EQ(shownBand(map), 4);
}

}  // namespace
}  // namespace curvekrige
