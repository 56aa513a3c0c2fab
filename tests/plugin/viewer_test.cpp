#include "plugin/viewer/viewer.h"

#include <qgsgraduatedsymbolrenderer.h>
#include <qgsvectorlayerutils.h>

#include <qgsapplication.h>
#include <qgslayertree.h>
#include <qgsprocessingregistry.h>
#include <qgsrasterrenderer.h>

#include "processing/output/rasters/provenance.h"
#include "tests/plugin/fixture.h"

namespace curvekrige {
namespace {

class ViewerTest : public DesktopTest {
protected:
  const CurveView &click(double x, double y) {
    mViewer.lookAt({x, y});
    const auto isReading = [&] {
      return std::ranges::any_of(mViewer.findChildren<QLabel *>(),
                                 [](const QLabel *label) { return label->text() == "Reading…"; });
    };
    for (const QDeadlineTimer deadline(60'000); isReading() && !deadline.hasExpired();) settle();
    return mViewer.view();
  }

  Viewer mViewer{mProject, mCanvas, mTimeline};
};

TEST_F(ViewerTest, ARasterAndItsModelShowTheSameCurveBandAndStations) {
  krige("jan,feb,mar,apr", {{"OUTPUT", path("map.nc")},
                            {"OUTPUT_LOWER", path("low.tif")},
                            {"OUTPUT_UPPER", path("up.tif")},
                            {"OUTPUT_MODEL", path("fit.ckm")}});
  load("map.nc");
  mCanvas.setCurrentLayer(&load("up.tif"));
  settle();
  const CurveView raster = click(8.5, 1.5);
  ASSERT_EQ(raster.upper.size(), 4) << raster.notes.join(' ').toStdString();
  EXPECT_EQ(raster.values[2], readRaster(path("map.nc")).bands[2][88]);
  mViewer.openModel(path("fit.ckm"));
  const CurveView model = click(8.5, 1.5);
  EXPECT_TRUE(model.values.isApprox(raster.values, 1e-6));
  EXPECT_TRUE(model.lower.isApprox(raster.lower, 1e-6));
  for (const CurveView *view : {&raster, &model}) {
    ASSERT_EQ(view->neighbours.size(), 3);
    EXPECT_EQ(view->neighbours[0].id, "b");
    EXPECT_EQ(view->neighbours[0].distance, "1.41");
    EXPECT_TRUE(std::isnan(view->neighbours[0].values[1])) << "a gap stays a gap";
    EXPECT_THAT(view->plot(2).svg(), Mentions("Feb: "));
  }
}

TEST_F(ViewerTest, StationsGoByTheirNamesAndByTheirIdsWithoutOne) {
  run("krige",
      {{"INPUT",
        write("named.csv",
              "id,x,y,Station Name,jan,feb\n01,1,1,Mill <b>Lane,1,2\n02,8,2,,2,4\n03,4,9,Top,5,3\n")},
       {"VARIOGRAM", "1 Exp(5)"},
       {"OUTPUT_MODEL", path("fit.ckm")}});
  mViewer.openModel(path("fit.ckm"));
  const CurveView view = click(2, 1);
  ASSERT_EQ(view.neighbours.size(), 3);
  EXPECT_THAT(view.plot(1).svg(), testing::AllOf(Mentions("Mill &lt;b&gt;Lane (1)"), Mentions("02 (")));
}

TEST_F(ViewerTest, FindsAFolderOfDownloadsBesideTheMap) {
  QDir().mkpath(path("downloads"));
  for (const auto &[id, place] :
       QMap<QByteArray, QByteArray>{{"1", "Mill,1,1"}, {"2", "Ford,8,2"}, {"3", "Top,4,9"}}.toStdMap()) {
    const QByteArray row = '\n' + id + ',' + place;
    write("downloads/" + id + ".csv",
          "station,name,x,y,date,rain" + row + ",2024-01-01," + id + row + ",2024-01-02,7");
  }
  for (const QString &input : {path("downloads"), path("downloads/*")}) {
    mProject.clear();
    run("krige", {{"INPUT", input}, {"VARIOGRAM", "1 Exp(5)"}, {"OUTPUT", path("map.tif")}});
    load("map.tif");
    const CurveView view = click(7, 2);
    ASSERT_EQ(view.neighbours.size(), 3) << view.notes.join(' ').toStdString();
    EXPECT_EQ(view.neighbours[0].name, "Ford");
    EXPECT_EQ(view.neighbours[0].values[0], 2);
  }
}

TEST_F(ViewerTest, StationsTakeThePeriodsOfTheMap) {
  // Station b lacks 3 days of January, and c lacks 4.
  QByteArray table = "id,x,y,date,v";
  for (QDate day(2023, 1, 1); day.month() < 3; day = day.addDays(1)) {
    const QByteArray date = day.toString(Qt::ISODate).toUtf8();
    table += "\na,1,1," + date + ',' + QByteArray::number(day.day());
    if (day.dayOfYear() > 3) table += "\nb,4,2," + date + ",2";
    if (day.dayOfYear() > 4) table += "\nc,9,9," + date + ",3";
  }
  for (const bool isSum : {true, false}) {
    mProject.clear();
    run("krige", {{"INPUT", write("daily.csv", table)},
                  {"VARIOGRAM", "1 Exp(5)"},
                  {"PERIODS", "month"},
                  {"STATISTIC", isSum ? "sum" : "mean"},
                  {"OUTPUT", path("map.tif")}});
    load("map.tif");
    const CurveView view = click(1.5, 1.5);
    ASSERT_EQ(view.neighbours.size(), 3) << view.notes.join(' ').toStdString();
    ASSERT_EQ(view.stationTimes.size(), 2);
    EXPECT_EQ(view.stationTimes, view.slices.times);
    EXPECT_THAT(view.plot(kNoData).svg(),
                testing::AllOf(Mentions(">Feb<"), testing::Not(Mentions("16 Jan"))));
    EXPECT_NEAR(view.neighbours[0].values[1], isSum ? 28 * 14.5 : 14.5, 1e-9);
    EXPECT_NEAR(view.neighbours[1].values[0], isSum ? 62 : 2, 1e-9);
    EXPECT_TRUE(std::isnan(view.neighbours[2].values[0]));
  }
}

TEST_F(ViewerTest, MarksAPeriodThatIsIncomplete) {
  QByteArray table = "id,x,y,date,v";
  for (QDate day(2023, 1, 1); day.dayOfYear() <= 45; day = day.addDays(1))
    for (const char *station : {"\na,1,1,", "\nb,4,2,", "\nc,9,9,"})
      table += station + day.toString(Qt::ISODate).toUtf8() + ',' + QByteArray::number(day.day());
  run("krige", {{"INPUT", write("daily.csv", table)},
                {"VARIOGRAM", "1 Exp(5)"},
                {"PERIODS", "month"},
                {"OUTPUT", path("map.tif")}});
  load("map.tif");
  const CurveView view = click(1.5, 1.5);
  EXPECT_THAT(view.plot(view.slices.times[1]).svg(),
              testing::AllOf(Mentions("incomplete period"), Mentions("50%")));
}

TEST_F(ViewerTest, AClickOnZonesShowsThatZonesMeanCurve) {
  krige("jan,feb,mar,apr", {{"OUTPUT", path("map.tif")}});
  run("zones", {{"INPUT", path("map.tif")},
                {"CLUSTERS", 2},
                {"OUTPUT", path("zones.tif")},
                {"OUTPUT_ZONES", path("polygons.gpkg")}});
  const RasterFile map = readRaster(path("map.tif"));
  const std::vector<float> zones = readRaster(path("zones.tif")).bands.at(0);
  double march = 0;
  for (size_t cell = 0; cell < zones.size(); ++cell)
    if (zones[cell] == zones[9])
      march += map.bands[2][cell] / static_cast<double>(std::ranges::count(zones, zones[9]));
  load("map.tif");
  for (QgsMapLayer *layer :
       std::initializer_list<QgsMapLayer *>{new QgsRasterLayer(path("zones.tif"), "zones"),
                                            new QgsVectorLayer(path("polygons.gpkg"), "polygons")}) {
    mProject.layerTreeRoot()->insertLayer(0, mProject.addMapLayer(layer, false));
    settle();
    const CurveView view = click(9.5, 9.5);
    ASSERT_EQ(view.values.size(), 4) << view.notes.join(' ').toStdString();
    EXPECT_EQ(view.label, QString("mean of zone %1").arg(zones[9]));
    EXPECT_NEAR(view.values[2], march, 1e-5);
    EXPECT_EQ(view.slices.name(2), "Mar");
    EXPECT_THAT(click(20, 20).notes, testing::Contains(Mentions("no zone here")));
    mProject.removeMapLayer(layer);
    settle();
  }
}

TEST_F(ViewerTest, AreasOverTheSelectedRasterAreWhatAClickShows) {
  krige("jan,feb,mar,apr",
        {{"AREAS", write("areas.csv", "name,wkt\nwest,\"POLYGON((0 0,5 0,5 9,0 9,0 0))\"\n")},
         {"CONFIDENCE", 0.8},
         {"OUTPUT_AREAS", path("means.gpkg")},
         {"OUTPUT", path("map.tif")}});
  QgsRasterLayer &map = load("map.tif");
  mCanvas.setCurrentLayer(&map);
  auto *areas = mProject.addMapLayer(new QgsVectorLayer(path("means.gpkg"), "means"), false);
  mProject.layerTreeRoot()->insertLayer(0, areas);
  settle();
  EXPECT_EQ(click(2, 2).label, "mean of west");
  EXPECT_EQ(mViewer.view().bandLabel, "80% interval");
  for (QgsMapLayer *selected : {areas, static_cast<QgsMapLayer *>(&map)}) {
    mCanvas.setCurrentLayer(selected);
    settle();
  }
  EXPECT_EQ(click(2, 2).label, "prediction");
}

TEST_F(ViewerTest, WarnsWhereOnlyTheSymmetricBandPassesZero) {
  for (const int offset : {0, 100, -100}) {
    mProject.clear();
    krige("jan,feb,mar,apr",
          {{"OFFSET", offset}, {"OUTPUT", path("map.tif")}, {"OUTPUT_SD", path("sd.tif")}});
    load("map.tif");
    const CurveView view = click(2.5, 2.5);
    ASSERT_EQ(view.lower.size(), 4);
    EXPECT_EQ(view.lower.minCoeff() < 0, offset <= 0);
    EXPECT_EQ(view.notes.join(' ').contains("write both bounds"), offset == 0);
  }
}

TEST_F(ViewerTest, AreasFollowTheSliderAndShowTheirCurveInEveryLayout) {
  const QString areas =
      write("areas.csv",
            "name,wkt\nwest,\"POLYGON((0 0,5 0,5 9,0 9,0 0))\"\neast,\"POLYGON((5 0,9 0,9 9,5 9,5 0))\"\n");
  krige("jan,feb,mar,apr",
        {{"AREAS", areas}, {"OUTPUT_AREAS", path("means.csv")}, {"OUTPUT", path("map.tif")}});
  const Rows rows = readRows(path("means.csv"));
  QgsRasterLayer &map = load("map.tif");
  for (const QString layout : {"long", "wide", "array"}) {
    krige("jan,feb,mar,apr",
          {{"AREAS", areas}, {"OUTPUT_AREAS", path(layout + ".gpkg")}, {"POINTS_LAYOUT", layout}});
    auto *layer = new QgsVectorLayer(path(layout + ".gpkg"), layout);
    mProject.addMapLayer(layer);
    mCanvas.setCurrentLayer(layer);
    settle();
    mTimeline.show(map, 2);
    const auto *classes = dynamic_cast<QgsGraduatedSymbolRenderer *>(layer->renderer());
    ASSERT_NE(classes, nullptr);
    bool isRead = false;
    EXPECT_THAT(QgsVectorLayerUtils::getDoubleValues(layer, classes->classAttribute(), isRead),
                testing::ElementsAre(testing::DoubleNear(rows[2]["value"].toDouble(), 1e-6),
                                     testing::DoubleNear(rows[6]["value"].toDouble(), 1e-6)));
    const CurveView &view = click(7, 4);
    ASSERT_EQ(view.upper.size(), 4) << view.notes.join(' ').toStdString();
    EXPECT_NEAR(view.upper[1], rows[5]["upper"].toDouble(), 1e-6);
    EXPECT_EQ(view.label, "mean of east");
  }
}

TEST_F(ViewerTest, PutsNoStationsBesideProbabilities) {
  krige("jan,feb,mar,apr", {{"THRESHOLD", 3}, {"OUTPUT_PROBABILITY", path("above.tif")}});
  load("above.tif");
  ASSERT_EQ(click(3, 3).values.size(), 4);
  EXPECT_TRUE(mViewer.view().neighbours.empty());
}

TEST_F(ViewerTest, TakesNoBandFromAnotherRun) {
  krige("jan,feb,mar,apr", {{"OUTPUT_SD", path("sd.tif")}, {"VARIOGRAM", "5 Exp(2)"}});
  krige("jan,feb,mar,apr", {{"OUTPUT", path("map.tif")}});
  load("map.tif");
  EXPECT_EQ(click(3, 3).lower.size(), 0);
  EXPECT_THAT(click(30, 3).notes.join(' '), Mentions("no data here"));
  const Provenance made = Provenance::read(path("map.tif"));
  EXPECT_EQ(made.inputs["INPUT"].toString(), "stations.csv") << "no path gets into the file";
}

TEST_F(ViewerTest, FollowsAFileThatIsWrittenAgain) {
  krige("jan,feb,mar,apr", {{"OUTPUT", path("map.tif")}, {"OUTPUT_CV", path("cv.gpkg")}});
  QgsRasterLayer &layer = load("map.tif");
  mProject.addMapLayer(new QgsVectorLayer(path("cv.gpkg"), "errors"));
  mTimeline.show(layer, 3);
  EXPECT_EQ(click(0.5, 0.5).values.size(), 4);

  QgsProcessingContext context;
  context.setProject(&mProject);
  QgsProcessingFeedback feedback;
  QgsApplication::processingRegistry()
      ->algorithmById("curvekrige:krige")
      ->run({{"INPUT", write("stations.csv", "id,x,y,may,jun\np,0,0,50,60\nq,9,0,50,60\nr,0,9,50,60\n")},
             {"OUTPUT", path("map.tif")},
             {"OUTPUT_CV", path("cv.gpkg")}},
            context, &feedback);
  settle();
  EXPECT_EQ(layer.bandCount(), 2);
  EXPECT_EQ(layer.dataProvider()->sample({4, 4}, layer.renderer()->usesBands().value(0)), 50);
  EXPECT_EQ(mTimeline.label(layer, 1), "Jun");
  EXPECT_EQ(click(0.5, 0.5).neighbours.at(0).id, "p");
  EXPECT_EQ(mProject.layers<QgsVectorLayer *>().at(0)->featureCount(), 3);
}

TEST_F(ViewerTest, ANewProjectForgetsTheModels) {
  krige("jan,feb,mar,apr", {{"OUTPUT_MODEL", path("fit.ckm")}});
  mViewer.openModel(path("fit.ckm"));
  EXPECT_EQ(click(1, 1).values.size(), 4);
  mProject.clear();
  EXPECT_EQ(click(1, 1).values.size(), 0);
}

TEST_F(ViewerTest, ExportsCsvAndPng) {
  krige("2024-01-01,2024-01-02,2024-01-03,2024-01-04",
        {{"OUTPUT", path("map.tif")}, {"OUTPUT_SD", path("sd.tif")}, {"SLICES", "2024-01-02,2024-01-03"}});
  load("map.tif");
  click(0.5, 0.5);
  mViewer.save(path("curve.csv"));
  const Rows rows = readRows(path("curve.csv"));
  ASSERT_EQ(rows.size(), 4);
  EXPECT_EQ(rows[0]["value"], "");
  EXPECT_EQ(rows[2]["time"], "2024-01-03");
  EXPECT_NEAR(rows[2]["upper"].toDouble(), 3, 1e-4);
  EXPECT_EQ(rows[2]["station =a"], "3");
  mViewer.save(path("curve.png"));
  const QImage image(path("curve.png"));
  int painted = 0;
  for (int i = 0; i < image.width() * image.height(); ++i)
    painted += image.pixelColor(i % image.width(), i / image.width()) == QColor(categoryColour(0));
  EXPECT_GT(painted, 500);
}

TEST_F(ViewerTest, SaysWhyItShowsNothing) {
  EXPECT_THAT(click(1, 1).notes.join(' '), Mentions("Add a raster"));
  krige("jan,feb,mar,apr", {{"OUTPUT", path("map.tif")}});
  load("map.tif");
  QFile::remove(path("map.tif"));
  EXPECT_THAT(click(1, 1).notes.join(' '), Mentions("cannot be read"));
  mViewer.openModel(write("broken.ckm", "no model"));
  EXPECT_THAT(click(1, 1).notes.join(' '), Mentions("broken.ckm"));
}

}  // namespace
}  // namespace curvekrige
