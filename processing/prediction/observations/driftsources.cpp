#include "processing/prediction/observations/driftsources.h"

#include "processing/input/data/messages.h"

namespace curvekrige {
namespace {

/// A default map splits the cells of a raster that is coarser than this, so they could show.
constexpr int kCoarseCells = 100;
/// With fewer, a class's effect could not be cross-validated.
constexpr Index kFewestInClass = 3;
/// Each effect takes about this many stations to estimate, and each adds to the time of the fit.
constexpr Index kStationsAnEffect = 8, kMostEffects = 12;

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

/// The number of stations in each class.
std::map<double, Index> classesAt(const DriftSource &source, const Sites &sites, const Feedback &feedback) {
  std::map<double, Index> counts;
  const Matrix values =
      source.raster.value().with({{{0}}}, Sampling::Nearest).sample(sites.xy, sites.crs, feedback);
  for (const double value : values.col(0))
    if (!std::isnan(value)) ++counts[value];
  return counts;
}

/// Whether a raster of DRIFT_RASTERS says that it holds classes. One that only looks so gets a warning.
bool declaresClasses(const DriftSource &source, const Sites &sites, Feedback &feedback) {
  const RasterSampler &raster = source.raster.value();
  const std::map<double, Index> counts = classesAt(source, sites, feedback);
  const bool areWhole =
      std::ranges::all_of(counts, [](const auto &entry) { return entry.first == std::floor(entry.first); });
  if (!areWhole || counts.size() < 3 || counts.size() > 30 || 3 * std::ssize(counts) > sites.size())
    return false;
  if (!raster.classNames().isEmpty() || raster.hasPalette() || raster.reference().isStyledAsClasses)
    return true;
  logWarning(feedback, tr("'%1' has only %2 whole numbers at the stations, and is taken as a quantity. If "
                          "they are codes, as of "
                          "land cover, give it in DRIFT_CLASSES.")
                           .arg(source.name, QString::number(counts.size())));
  return false;
}

void addIndicators(DriftSource source, const Sites &sites, std::vector<DriftSource> &sources,
                   Feedback &feedback) {
  const RasterSampler &raster = source.raster.value();
  if (raster.bandCount() > 1)
    refuse(tr("'%1' in DRIFT_CLASSES has %2 bands. Give one band of classes.")
               .arg(source.name, QString::number(raster.bandCount())));
  const std::map<double, Index> counts = classesAt(source, sites, feedback);
  if (counts.empty() && sites.size() > 0)
    refuse(tr("The covariate '%1' has no data at any station. Check its extent and CRS, and INPUT_CRS.")
               .arg(source.name));
  std::vector<std::pair<double, Index>> classes(counts.begin(), counts.end());
  std::ranges::stable_sort(classes, std::greater(), &std::pair<double, Index>::second);
  const Index most = 1 + std::clamp<Index>(sites.size() / kStationsAnEffect, 1, kMostEffects);
  const auto nameOf = [&](double value) { return raster.classNames().value(value, QString::number(value)); };
  QStringList own, pooled;
  Index total = 0;
  for (const auto &[value, count] : classes) {
    const bool isOwn = count >= kFewestInClass && own.size() < most;
    (isOwn ? own : pooled) << QString("%1 (%2)").arg(nameOf(value), QString::number(count));
    total += isOwn ? count : 0;
  }
  if (own.size() < 2) {
    refuse(tr("Fewer than two classes of '%1' have %2 stations each, so their effects cannot be told. Merge "
              "its classes, or give "
              "a raster of quantities in DRIFT_RASTERS.")
               .arg(source.name, QString::number(kFewestInClass)));
  }
  classes.resize(own.size());
  logInfo(feedback, tr("'%1' holds classes, and is sampled at the nearest cell. With their stations, they "
                       "are: %2. Effects are "
                       "reckoned from the first.")
                        .arg(source.name, input::firstNames(own)));
  if (!pooled.isEmpty()) {
    logWarning(feedback, tr("These classes of '%1' have too few stations for an effect of their own, and "
                            "take the others' mean: %2.")
                             .arg(source.name, input::firstNames(pooled)));
  }
  source.sampling = Sampling::Nearest;
  ClassIndicator indicator{.known = Vector(classes.size())};
  for (Index k = 0; k < indicator.known.size(); ++k) indicator.known[k] = classes[k].first;
  for (const auto &[value, count] : std::span(classes).subspan(1)) {
    indicator.value = value;
    indicator.share = static_cast<double>(count) / static_cast<double>(total);
    DriftSource &added = sources.emplace_back(source);
    added.name = source.name + ": " + nameOf(value);
    added.indicator = indicator;
  }
}

}  // namespace

std::vector<DriftSource> driftSources(const ObservationOptions &options, const CurveLayer &layer,
                                      Feedback &feedback) {
  std::vector<DriftSource> sources, categorical;
  int paired = 0;
  for (DriftSource source : options.rasters) {
    const RasterSampler &raster = source.raster.value();
    const bool mayBeClasses =
        !source.variesInTime() && paired >= options.fields.size() && options.findsClasses;
    if (source.indicator || (mayBeClasses && declaresClasses(source, layer.sites, feedback))) {
      categorical.push_back(source);
      continue;
    }
    if (source.variesInTime())
      source.match = matchTimes(source.name, raster.bandCount(), raster.times(), layer.slices, feedback);
    paired += !source.variesInTime();
    chooseSampling(source, options, layer.sites, feedback);
    sources.push_back(source);
  }
  for (const QString &field : options.fields.mid(paired))
    sources.push_back({DriftSource::Kind::Field, field});
  for (const DriftSource &source : categorical) addIndicators(source, layer.sites, sources, feedback);
  return sources;
}

}  // namespace curvekrige
