#include "processing/prediction/observations/driftsources.h"

#include "processing/input/data/messages.h"
#include "processing/input/readers/reader.h"
#include "processing/prediction/observations/classes.h"
#include "processing/prediction/observations/landforms.h"
#include "processing/prediction/observations/ownvalues.h"

namespace curvekrige {
namespace {

/// A default map splits the cells of a raster that is coarser than this, so they could show.
constexpr int kCoarseCells = 100;

void chooseSampling(DriftSource &source, const ObservationOptions &options, const Sites &sites,
                    Feedback &feedback) {
  const QSize spanned = source.raster.value().cellsSpanned(sites.xy, sites.crs);
  const bool isCoarse = !spanned.isEmpty() && std::max(spanned.width(), spanned.height()) < kCoarseCells;
  source.sampling = options.sampling.value_or(isCoarse ? Sampling::Cubic : Sampling::Bilinear);
  const QStringList ways{tr("bilinearly between the centres of its cells"),
                         tr("by cubic convolution, so that its cells do not show"),
                         tr("at the nearest cell")};
  logInfo(feedback,
          tr("'%1' has %2 × %3 cells over the stations, and is sampled %4. DRIFT_SAMPLING changes that.")
              .arg(source.name, QString::number(spanned.width()), QString::number(spanned.height()),
                   ways.at(static_cast<int>(source.sampling))));
}

}  // namespace

std::vector<DriftSource> driftSources(const ObservationOptions &options, const CurveLayer &layer,
                                      Feedback &feedback) {
  const Sites &sites = layer.sites;
  QStringList numeric, textual;
  for (const QString &field : options.fields) {
    if (sites.size() > 0) requireField(sites, field);
    (holdsClasses(sites, field) ? textual : numeric) << field;
  }
  std::vector<DriftSource> sources, categorical;
  for (DriftSource source : options.rasters) {
    const RasterSampler &raster = source.raster.value();
    const bool mayBeClasses = !source.variesInTime() && numeric.isEmpty() && !options.given;
    if (source.indicator || (mayBeClasses && declaresClasses(source, sites, feedback))) {
      categorical.push_back(source);
      continue;
    }
    if (source.variesInTime())
      source.match = matchTimes(source.name, raster.bandCount(), raster.times(), layer.slices, feedback);
    else if (!numeric.isEmpty())
      source.field = numeric.takeFirst();
    chooseSampling(source, options, sites, feedback);
    if (!source.field.isEmpty()) compareOwnValues(source, sites, feedback);
    sources.push_back(source);
  }
  for (const QString &field : numeric) sources.push_back({.name = field, .field = field});
  for (const QString &field : textual) categorical.push_back({.name = field, .field = field});
  const bool areShrunk = !options.given || !options.given->shrunkSlopes().structures.empty();
  for (const DriftSource &source : categorical)
    std::ranges::move(indicatorsOf(source, sites, areShrunk, feedback), std::back_inserter(sources));
  const Index fixed = std::ranges::count(sources, false, &DriftSource::variesInTime);
  if (options.derivesLandforms && (!options.given || options.given->covariates() > fixed))
    addLandforms(sources, sites, feedback);
  return sources;
}

}  // namespace curvekrige
