#include "processing/parameters/spatialmodel.h"

#include <qgsellipsoidutils.h>
#include <qgsunittypes.h>

#include <QRegularExpression>

#include "curvekrige/variogram/notation.h"
#include "processing/compat.h"
#include "processing/parameters/common.h"
#include "processing/parameters/smoothing.h"
#include "processing/text.h"

namespace curvekrige {

Parameter declareFamily(Declaration &declaration, const QString &help) {
  QStringList families{"auto"};
  for (int k = 0; k < kFamilyCount; ++k)
    families << QString::fromStdString(familyName(static_cast<Family>(k)));
  return declaration.choice("MODEL", tr("Variogram model"), families, help);
}

Parameter declareVariogramFit(Declaration &declaration) {
  const Parameter model = declareFamily(declaration, tr("Auto compares several on the data."));
  declaration.choice(
      "FIT", tr("Fitting method"), {"auto", "reml", "wls", "ols"},
      tr("Restricted maximum likelihood, or weighted or ordinary least squares on the empirical "
         "variogram. None needs starting values."));
  declaration.number("NUGGET", tr("Nugget"), tr("Fixed where set, else fitted.")).atLeast(0);
  declaration
      .number("KAPPA", tr("Smoothness (kappa)"),
              tr("Of the Matérn and stable models. Fixed where set, else fitted."))
      .atLeast(0);
  declaration.flag("NESTED", tr("Fit two structures"), tr("One of short range and one of long range."));
  declaration.flag("ANISOTROPY", tr("Fit a direction"),
                   tr("Lets the range be longer in one direction than across it."));
  declaration
      .integer(
          "BINS", tr("Number of distance bins"),
          tr("Equal bins from distance 0. Zero keeps every pair, as a cloud. Default: to suit the pairs."))
      .atLeast(0)
      .atMost(10000);
  declaration
      .number("MAX_DISTANCE", tr("Largest distance between pairs"),
              tr("For the empirical variogram; in metres for longitude and latitude. Default: half the "
                 "stations' extent, or all of it for fewer than 20."))
      .atLeast(0);
  declaration.choice("ESTIMATOR", tr("Variogram estimator"), {"classical", "robust"},
                     tr("Robust, Cressie and Hawkins's, gives odd stations less weight in the bins."));
  return model;
}

VariogramOptions readVariogramOptions(const Run &run) {
  VariogramOptions options{
      .fit = static_cast<FitMethod>(run.choiceIndex("FIT")),
      .nugget = run.number("NUGGET"),
      .kappa = run.number("KAPPA"),
      .anisotropy = run.flag("ANISOTROPY"),
      .nested = run.flag("NESTED"),
      .empirical = {run.integer("BINS"), run.number("MAX_DISTANCE"), run.choice("ESTIMATOR") == "robust"}};
  if (const int model = run.choiceIndex("MODEL"); model > 0) options.family = static_cast<Family>(model - 1);
  return options;
}

Parameter declareGivenVariogram(Declaration &declaration) {
  return declaration.text(
      "VARIOGRAM", tr("Given variogram"),
      tr("Used instead of a fit, in gstat's notation: 5 Nug + 100 Exp(1500). Ranges are in "
         "metres for longitude and latitude. Semicolons separate several models."));
}

std::vector<Variogram> readGivenVariograms(const Run &run) {
  if (!run.isSet("VARIOGRAM")) return {};
  return parseVariograms(run.text("VARIOGRAM").toStdString());
}

void declareDistance(Declaration &declaration) {
  declaration.choice("DISTANCE", tr("Distances"), {"auto", "planar"},
                     tr("Auto measures metres in a geographic CRS. Planar always takes the CRS's units as "
                        "they are, even degrees."));
}

Space readSpace(const Run &run, const Matrix &xy, const QgsCoordinateReferenceSystem &crs) {
  if (!crs.isGeographic() || run.choice("DISTANCE") == "planar") return Space::planar(xy);
  const auto ellipsoid = QgsEllipsoidUtils::ellipsoidParameters(crs.ellipsoidAcronym());
  if (!ellipsoid.valid) return Space::geographic(xy);
  return Space::geographic(xy, ellipsoid.semiMajor, 1 - ellipsoid.semiMinor / ellipsoid.semiMajor,
                           crs.toWkt(compat::kGdalWkt).contains("UNIT[\"grad") ? 0.9 : 1);
}

QString distanceUnit(const Space &space, const QgsCoordinateReferenceSystem &crs) {
  if (space.isGeographic()) return "m";
  return crs.isValid() ? QgsUnitTypes::toAbbreviatedString(crs.mapUnits()) : QString();
}

void declareMethod(Declaration &declaration) {
  declaration.choice(
      "METHOD", tr("Method"), {"auto", "trace", "scores", "lambda", "pointwise"},
      tr("Trace and lambda give a station one weight for its whole curve. Scores kriges each principal "
         "component, and pointwise lets the weights change along the curve. Auto averages those that "
         "predict held-out stations best."));
}

void declareMean(Declaration &declaration) {
  declaration.choice("MEAN", tr("Mean curve"), {"estimated", "sample"},
                     tr("Estimated is ordinary kriging. Sample is simple kriging about the stations' mean."));
}

void declareNeighbourhood(Declaration &declaration) {
  declaration
      .integer("NEIGHBOURS", tr("Nearest stations used"),
               tr("Zero uses all. Default: all where that is cheap, else a number that the log gives."))
      .atLeast(0);
  declaration
      .number("RADIUS", tr("Search radius"),
              tr("Stations further away are not used, and a place with none has no data. In metres for "
                 "longitude and latitude."))
      .atLeast(0);
}

void declareTransform(Declaration &declaration) {
  declaration.choice("TRANSFORM", tr("Transform"), {"none", "log", "sqrt"},
                     tr("For skewed values such as rainfall. Predictions come back in the data's units, as "
                        "medians."));
  declaration.number("MINIMUM", tr("Lowest possible value"),
                     tr("Predictions below it are raised to it: 0 for rainfall, say."));
  declaration.number("MAXIMUM", tr("Highest possible value"), tr("Predictions above it are lowered to it."));
}

Parameter declareTrend(Declaration &declaration, const QString &help, Trend richest) {
  const QStringList words{"none", "linear", "quadratic", "spline"};
  return declaration.choice("TREND", tr("Trend in the coordinates"),
                            words.mid(0, static_cast<int>(richest) + 1), help);
}

void declareSpatialModel(Declaration &declaration) {
  declareSmoothing(declaration, tr("Auto smooths only if that predicts held-out stations better."));
  declareComponents(declaration, tr("For scores, which drops what they leave, and for lambda. Default: a "
                                    "few, with the rest as one group."));
  declareVariogramFit(declaration);
  declareGivenVariogram(declaration);
  declareDistance(declaration);
  declareMean(declaration);
  declareNeighbourhood(declaration);
  declareTransform(declaration);
}

FitOptions readFitOptions(const Run &run) {
  FitOptions options{.smoothing = readSmoothing(run),
                     .components = run.integer("COMPONENTS"),
                     .variogram = readVariogramOptions(run),
                     .given = readGivenVariograms(run),
                     .estimateMean = run.choice("MEAN") != "sample",
                     .neighbours = run.integer("NEIGHBOURS"),
                     .radius = run.number("RADIUS").value_or(kInfinity),
                     .transform = {.kind = static_cast<Transform::Kind>(run.choiceIndex("TRANSFORM")),
                                   .minimum = run.number("MINIMUM").value_or(-kInfinity),
                                   .maximum = run.number("MAXIMUM").value_or(kInfinity)},
                     .trend = static_cast<Trend>(run.choiceIndex("TREND")),
                     .smoothDrift = run.choice("DRIFT_MODEL") == "gam",
                     .gam = {run.choice("DRIFT_SMOOTHING") == "gcv", readNumbers(run, "DRIFT_LAMBDAS")}};
  for (const Method method : {Method::Trace, Method::Scores, Method::Lambda, Method::Pointwise})
    if (run.choice("METHOD").toStdString() == methodName(method)) options.method = method;
  return options;
}

}  // namespace curvekrige
