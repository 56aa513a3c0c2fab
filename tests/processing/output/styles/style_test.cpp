#include <qgscategorizedsymbolrenderer.h>
#include <qgscolorramp.h>
#include <qgscolorrampshader.h>
#include <qgsgraduatedsymbolrenderer.h>
#include <qgsmaprenderersequentialjob.h>
#include <qgsprocessingfeedback.h>
#include <qgsproject.h>
#include <qgsrasterlayer.h>
#include <qgsrasterlayertemporalproperties.h>
#include <qgsrastershader.h>
#include <qgssinglebandpseudocolorrenderer.h>
#include <qgssymbol.h>
#include <qgsvectorlayer.h>

#include "processing/output/styles/bandperiods.h"
#include "processing/output/styles/qml.h"
#include "processing/report/palette.h"
#include "tests/support/probe.h"

namespace curvekrige {

class StyleTest : public OutputTest {
protected:
  static QImage render(QgsMapLayer &layer, const QgsDateTimeRange &time = {}) {
    QgsMapSettings settings;
    settings.setLayers({&layer});
    if (!time.isInfinite()) settings.setTemporalRange(time);
    settings.setDestinationCrs(layer.crs());
    settings.setExtent(layer.extent().scaled(qobject_cast<QgsVectorLayer *>(&layer) ? 1.2 : 1));
    settings.setOutputSize({400, 300});
    QgsMapRendererSequentialJob job(settings);
    job.start();
    job.waitForFinished();
    return job.renderedImage();
  }
  static bool shows(const QImage &image, const QString &colour) {
    const auto *pixels = reinterpret_cast<const QRgb *>(image.constBits());
    return std::count(pixels, pixels + image.width() * image.height(), QColor(colour).rgb()) > 0;
  }
  QVariantMap grid = {{"EXTENT", "0,40,0,30 [EPSG:32613]"}, {"PIXEL_SIZE", 1}};
};

TEST_F(StyleTest, AllSlicesShareOneScale) {
  perform(grid | QVariantMap{{"RASTER", path("m.tif")}, {"FOLDER", path("f")}}, mapping(days(3)));
  for (const char *name : {"m.tif", "f/2024-01-12.tif"}) {
    QgsRasterLayer layer(path(name));
    const auto *renderer = dynamic_cast<QgsSingleBandPseudoColorRenderer *>(layer.renderer());
    ASSERT_TRUE(renderer);
    EXPECT_EQ(renderer->classificationMin(), surface(0.5, 0.5, 0));
    EXPECT_EQ(renderer->classificationMax(), surface(39.5, 29.5, 2));
    EXPECT_TRUE(shows(render(layer), rampColour(Ramp::Values, 0)));
    const QgsColorRamp *source =
        dynamic_cast<const QgsColorRampShader &>(*renderer->shader()->rasterShaderFunction())
            .sourceColorRamp();
    ASSERT_TRUE(source) << "from which Symbology classifies again";
    for (const double share : {0.0, 0.25, 1.0})
      EXPECT_EQ(source->color(share), QColor(rampColour(Ramp::Values, share)));
  }
}

TEST_F(StyleTest, AreasTakeTheColoursOfTheirMap) {
  const QString areas =
      write("areas.csv", "name,wkt\nplain,\"POLYGON((-104 38,-103 38,-103 39,-104 39,-104 38))\"\n");
  for (const QString kind : {"normal", "rain"}) {
    run("krige", {{"INPUT", example("ppt.csv")},
                  {"METHOD", "trace"},
                  {"DISTRIBUTION", kind},
                  {"PIXEL_SIZE", 0.25},
                  {"AREAS", areas},
                  {"OUTPUT_AREAS", path(kind + "-means.gpkg")},
                  {"OUTPUT", path(kind + ".tif")}});
    QgsRasterLayer map(path(kind + ".tif"));
    QgsVectorLayer means(path(kind + "-means.gpkg"));
    auto &cells = dynamic_cast<QgsSingleBandPseudoColorRenderer &>(*map.renderer());
    const QgsRangeList classes = dynamic_cast<QgsGraduatedSymbolRenderer &>(*means.renderer()).ranges();
    ASSERT_GE(classes.size(), 10);
    EXPECT_NEAR(classes.last().upperValue(), cells.classificationMax(), 1e-3);
    for (const QgsRendererRange &each : classes.mid(1)) {
      int red = 0, green = 0, blue = 0, alpha = 0;
      ASSERT_TRUE(
          cells.shader()->shade((each.lowerValue() + each.upperValue()) / 2, &red, &green, &blue, &alpha));
      const QColor fill = each.symbol()->color();
      // The map joins a few colours of the ramp by straight lines.
      EXPECT_THAT((std::array{red - fill.red(), green - fill.green(), blue - fill.blue()}),
                  testing::Each(testing::AllOf(testing::Gt(-12), testing::Lt(12))))
          << each.label().toStdString();
    }
  }
}

TEST_F(StyleTest, EachFileOfAFolderShowsInItsOwnFrameAlone) {
  const Slices slices = days(3);
  perform(grid | QVariantMap{{"FOLDER", path("f")}}, mapping(slices));
  for (int file = 0; file < 3; ++file) {
    QgsRasterLayer layer(path(QString("f/2024-01-%1.tif").arg(11 + file)));
    bool isLoaded = false;
    layer.loadDefaultStyle(isLoaded);  // as the desktop does: the constructor resets the times
    for (int frame = 0; frame < 3; ++frame)
      EXPECT_EQ(layer.temporalProperties()->isVisibleInTemporalRange(slicePeriod(slices.times, frame)),
                frame == file);
  }
}

// Nothing of the plugin's takes part in the drawing. Before QGIS 3.38, the first band shows throughout.
TEST_F(StyleTest, QgisItselfPicksTheBandOfATimeWhereItCan) {
  const Slices slices{{TimeAxis::Kind::Date}, Vector{{19723, 19754, 19783}}};
  perform(grid | QVariantMap{{"RASTER", path("m.tif")}}, [&](const Probe &probe, Log &feedback) {
    RasterWriter(makeGrid(probe.grid, Matrix(0, 2), {}, feedback), {{{probe.raster}, slices}}, feedback)
        .write(feedback, [](Tile &tile) { tile.values[0].rowwise() = Eigen::RowVector3f(0, 1, 2); });
  });
  QgsRasterLayer layer(path("m.tif"));
  bool isLoaded = false;
  layer.loadDefaultStyle(isLoaded);
  const auto colourIn = [&](const QgsDateTimeRange &time) {
    return render(layer, time).pixelColor(200, 150);
  };
  for (const int slice : {2, 0, 1}) {
    const QColor expected(rampColour(Ramp::Values, Qgis::versionInt() >= 33800 ? slice / 2.0 : 0));
    const QgsDateTimeRange period = slicePeriod(slices.times, slice);
    EXPECT_EQ(colourIn(period).name(), expected.name());
    EXPECT_EQ(colourIn({period.begin().addDays(9), period.begin().addDays(10)}).name(), expected.name());
  }
  EXPECT_EQ(colourIn({TimeAxis::toDateTime(19900), TimeAxis::toDateTime(19901)}).name(), "#ffffff");
}

TEST_F(StyleTest, TheScaleIgnoresNoDataAndInfinity) {
  perform(grid | QVariantMap{{"RASTER", path("m.tif")}}, [](const Probe &probe, Log &feedback) {
    RasterWriter writer(makeGrid(probe.grid, Matrix(0, 2), {}, feedback),
                        {{{probe.raster}, QStringList{"score", "other"}, Style::diverging()}}, feedback);
    const auto fill = [](Tile &tile) {
      for (Index i = 0; i < tile.xy.rows(); ++i) {
        const Index cell = tile.cells[i];
        tile.values[0].row(i) << (cell == 7 ? -3 : cell == 500 ? 1 : cell == 1199 ? INFINITY : NAN), 99;
      }
    };
    writer.write(feedback, fill, 64);
  });
  const QgsRasterLayer layer(path("m.tif"));
  EXPECT_EQ(dynamic_cast<QgsSingleBandPseudoColorRenderer &>(*layer.renderer()).classificationMax(), 3);
}

TEST_F(StyleTest, LegendsNameWhatTheyShow) {
  FieldSummary kinds, biases;
  for (const char *kind : {"", "stuck"}) kinds.add(kind);
  for (const double bias : {-7.0, 2.0}) biases.add(bias);
  EXPECT_THAT(vectorStyle(Style::categories("kind"), Shape::Point, kinds, {}), Mentions("label=\"none\""));
  EXPECT_THAT(vectorStyle(Style::errors("rmse", "bias"), Shape::Point, biases, biases),
              Mentions("bias -7 to -5"));
  EXPECT_EQ((ValueRange{1e-6, 40}.scale(Style::uncertainty()).minimum), 0);
}

TEST_F(StyleTest, PointsOpenInTheirColours) {
  const auto draw = [&](const QString &destination, const Style &style) {
    const Outcome outcome = perform({{"TABLE", path(destination)}}, [&](const Probe &probe, Log &feedback) {
      const Fields fields =
          makeFields({integerField("rank"), textField("action"), numberField("the \"bias\"")});
      TableWriter table(probe.table, {fields, Shape::Point, epsg(32613), style}, feedback);
      for (int i = 0; i < 12; ++i)
        table.add(QVector<QVariant>{i, i % 3 ? "add" : "remove", i / 3.0 - 1}, i, i * 5 % 8);
      table.finish();
    });
    QgsVectorLayer layer(outcome.results["TABLE"].toString());
    EXPECT_EQ(layer.labelsEnabled(), style.kind == Style::Kind::Ranks);
    return render(layer);
  };
  const QImage clusters = draw("clusters.csv", Style::categories("rank"));
  for (const int index : {-1, 0, 10}) EXPECT_TRUE(shows(clusters, categoryColour(index)));
  EXPECT_TRUE(shows(draw("ranks.gpkg", Style::ranks("rank", "action")), categoryColour(1)));
  EXPECT_TRUE(
      shows(draw("errors.geojson", Style::errors("rank", "the \"bias\"")), rampColour(Ramp::Diverging, 1)));
  EXPECT_TRUE(shows(draw("all.gpkg|layername=scores", Style::values("rank")), rampColour(Ramp::Values, 1)));
}

TEST_F(StyleTest, TemporaryLayersLoadStyled) {
  const QVariant temporary =
      QVariant::fromValue(QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", QgsProject::instance()));
  const std::unique_ptr<QgsProcessingAlgorithm> algorithm(
      Algorithm(probe([](const Probe &probe, Log &feedback) {
        mapping(days(2))(probe, feedback);
        listing(5)(probe, feedback);
      })).create());
  QgsProcessingContext context;
  QgsProcessingFeedback feedback;
  const QVariantMap results = algorithm->run(
      grid | QVariantMap{{"RASTER", temporary}, {"TABLE", temporary}, {"FOLDER", "TEMPORARY_OUTPUT"}},
      context, &feedback);
  const QString raster = results["RASTER"].toString(), table = results["TABLE"].toString();
  EXPECT_THAT(context.layersToLoadOnCompletion().keys(), testing::UnorderedElementsAre(raster, table));
  EXPECT_EQ(context.layerToLoadOnCompletionDetails(raster).name, "Map");
  EXPECT_EQ(readRaster(raster).bands.size(), 2);
  EXPECT_TRUE(QFile::exists(results["FOLDER"].toString() + "/2024-01-11.tif"));
  auto *layer = qobject_cast<QgsVectorLayer *>(context.getMapLayer(table));
  ASSERT_TRUE(layer);
  EXPECT_EQ(layer->featureCount(), 5);
  context.layerToLoadOnCompletionDetails(table).postProcessor()->postProcessLayer(layer, context, &feedback);
  EXPECT_EQ(layer->renderer()->type(), "graduatedSymbol");
}

TEST_F(StyleTest, AStyleThatCannotBeSavedLosesNoResult) {
  QDir().mkdir(path("t.qml"));
  const Outcome outcome = perform({{"TABLE", path("t.csv")}}, listing(3));
  EXPECT_THAT(outcome.warnings, Mentions("style"));
  EXPECT_EQ(readRows(outcome.results["TABLE"].toString()).size(), 3);
}

}  // namespace curvekrige
