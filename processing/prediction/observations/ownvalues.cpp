#include "processing/prediction/observations/ownvalues.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/robust/polish.h"
#include "processing/input/data/messages.h"
#include "processing/input/readers/reader.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

// Round choices. A gross difference passes so many of the usual ones, and this share of the stations' spread.
constexpr double kGrossDifferences = 6, kGrossShare = 0.5;

double spreadOf(const Vector &values) { return robustDeviation(values.array() - medianOf(values)); }

/// How far a value lies beyond those of the 4 × 4 cells around its place.
double beyondCells(double value, const RasterSampler &raster, const Matrix &xy, const Crs &crs,
                   const Feedback &feedback) {
  const Eigen::Array2i cell = raster.cellPositions(xy, crs).row(0).array().floor().cast<int>();
  QRect window(cell[0] - 1, cell[1] - 1, 4, 4);
  window &= QRect({raster.isGlobal() ? window.left() : 0, 0}, raster.geometry().size);
  const Vector around = raster.cells({&window, 1}, feedback);
  return std::max(value - around.maxCoeff<Eigen::PropagateNumbers>(),
                  around.minCoeff<Eigen::PropagateNumbers>() - value);
}

bool warnIfMostDisagree(const DriftSource &source, const Vector &own, const Vector &sampled,
                        const QString &points, Feedback &feedback) {
  // Of the points that have both.
  const Vector inField = own + 0 * sampled, inRaster = sampled + 0 * own;
  const double spread = std::max(spreadOf(inField), spreadOf(inRaster));
  if (!(spread > 0 && robustDeviation(own - sampled) > spread / 2)) return false;
  logWarning(feedback, tr("The field '%1' and the raster '%2' disagree at most %6: their medians there are "
                          "%3 and %4, and they typically differ by %5. Check their units and CRS, and that "
                          "DRIFT_FIELDS is in the order of DRIFT_RASTERS.")
                           .arg(source.field, source.name, formatNumber(medianOf(inField)),
                                formatNumber(medianOf(inRaster)),
                                formatNumber(medianOf((own - sampled).cwiseAbs()), 3), points));
  return true;
}

}  // namespace

void compareTargetValues(const DriftSource &source, const Sites &targets, Feedback &feedback) {
  warnIfMostDisagree(source, numericField(targets, source.field),
                     source.raster.value().sample(targets.xy, targets.crs, feedback), tr("targets"),
                     feedback);
}

void compareOwnValues(const DriftSource &source, const Sites &stations, Feedback &feedback) {
  if (stations.size() == 0) return;
  const RasterSampler &raster = source.raster.value();
  const Vector own = numericField(stations, source.field),
               sampled = raster.sample(stations.xy, stations.crs, feedback), differences = own - sampled;
  if (const Index empty = (own.array().isNaN() && !sampled.array().isNaN()).count(); empty > 0) {
    logWarning(feedback,
               tr("The field '%1' is empty at %2 station(s), which take the value of the raster '%3'.")
                   .arg(source.field, QString::number(empty), source.name));
  }
  if (warnIfMostDisagree(source, own, sampled, tr("stations"), feedback)) return;
  const double spread = spreadOf(own), usual = robustDeviation(differences);
  const double gross = std::max(kGrossDifferences * usual, kGrossShare * spread);
  QStringList named;
  for (int i = 0; i < own.size() && gross > 0; ++i) {
    if (std::abs(differences[i]) > gross &&
        beyondCells(own[i], raster, stations.xy.middleRows(i, 1), stations.crs, feedback) > gross / 2)
      named << tr("%1 (%2 against %3)").arg(stations.ids[i], formatNumber(own[i]), formatNumber(sampled[i]));
  }
  if (named.isEmpty()) return;
  logWarning(feedback,
             tr("At %1 station(s), the field '%2' and the raster '%3' disagree grossly: %4. The field's "
                "value is used. Check it, and the stations' coordinates.")
                 .arg(QString::number(named.size()), source.field, source.name, input::firstNames(named)));
}

}  // namespace curvekrige
