#include "processing/prediction/observations/landforms.h"

#include "curvekrige/core/statistics.h"
#include "processing/common/text.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr Index kFewestForLandforms = 15;  // stations
constexpr double kMostTerrainCells = 1e9;  // which take about half a minute to read
constexpr double kLeastRelief = 30, kLowestLand = -500, kHighestLand = 30000;

Vector heightsAt(const DriftSource &source, const Sites &stations, const Feedback &feedback) {
  const DriftSampler sampler({source}, stations.crs, {}, feedback);
  return sampler.at(stations.xy, sampler.fieldsOf(stations), false, feedback).fixed;
}

bool mayBeElevation(const DriftSource &source, const Sites &stations, const Feedback &feedback) {
  static const QRegularExpression other("dist|road|pop|rain|prec|temp|slope|aspect|depth|bathy",
                                        QRegularExpression::CaseInsensitiveOption);
  if (source.name.contains(other) || source.field.contains(other)) return false;
  const Vector heights = heightsAt(source, stations, feedback);
  const double low = heights.minCoeff<Eigen::PropagateNumbers>(),
               high = heights.maxCoeff<Eigen::PropagateNumbers>();
  return low >= kLowestLand && high <= kHighestLand && high - std::max(low, 0.0) >= kLeastRelief;
}

DriftSource *elevationAmong(std::vector<DriftSource> &sources, const Sites &stations,
                            const Feedback &feedback) {
  for (const bool byName : {true, false}) {
    for (DriftSource &source : sources) {
      if (source.kind == DriftSource::Kind::Raster && !source.indicator &&
          (byName ? isNamedAsElevation(source.name) || isNamedAsElevation(source.field)
                  : mayBeElevation(source, stations, feedback)))
        return &source;
    }
  }
  return nullptr;
}

/// Those that differ between the stations, with their range there.
std::vector<Landform> landformsAt(const Terrain &terrain, const Sites &stations, const Vector &heights,
                                  const Feedback &feedback) {
  std::vector<Landform> landforms = terrain.landforms(feedback);
  const Matrix values = terrain.at(landforms, stations.xy, stations.crs, heights, feedback);
  for (Index k = 0; Landform & landform : landforms) {
    const auto own = values.col(k++);
    landform.low = own.minCoeff<Eigen::PropagateNumbers>();
    landform.high = own.maxCoeff<Eigen::PropagateNumbers>();
    landform.mean =
        own.array().isNaN().select(0, own).sum() / static_cast<double>(own.array().isFinite().count());
  }
  // A hundredth of the sea's effect, or less, shows nothing of it.
  std::erase_if(landforms, [](const Landform &one) {
    return !(one.high - one.low > (one.kind == Landform::Kind::Sea ? 0.01 : 1e-3));
  });
  return landforms;
}

}  // namespace

bool isNamedAsElevation(const QString &name) {
  static const QRegularExpression words(
      "elev|altit|srtm|gmted|topo(?!.*(wet|pos|ind))|h(ö|oe)he|(?<![a-z])(dem|dtm|dsm|dgm|mnt|mde|alt|height|"
      "terrain|z)(?![a-z])",
      QRegularExpression::CaseInsensitiveOption),
      derived("slope|aspect|shade|rough|tpi|twi", QRegularExpression::CaseInsensitiveOption);
  return name.contains(words) && !name.contains(derived);
}

void addLandforms(std::vector<DriftSource> &sources, const Sites &stations, Feedback &feedback) {
  DriftSource *elevation =
      stations.size() >= kFewestForLandforms ? elevationAmong(sources, stations, feedback) : nullptr;
  if (!elevation) return;
  const QString name = elevation->name;
  const auto layout = Terrain::layoutFor(elevation->raster.value(), stations.xy, stations.crs);
  if (!layout)
    return logInfo(feedback, tr("The stations lie on too few cells of '%1' for landforms.").arg(name));
  const auto terrain = std::make_shared<const Terrain>(elevation->raster.value(), *layout, stations.crs);
  if (terrain->cellCount() > kMostTerrainCells) {
    return logWarning(feedback, tr("'%1' has over a billion cells around the stations, so no landforms are "
                                   "derived from it. Resample it to larger cells, or set LANDFORMS=off.")
                                    .arg(name));
  }
  const std::vector<Landform> landforms =
      landformsAt(*terrain, stations, heightsAt(*elevation, stations, feedback), feedback);
  if (landforms.empty()) return;
  elevation->terrainLayout = layout;
  elevation->terrain = terrain;
  QStringList families;
  for (const Landform &landform : landforms) {
    sources.push_back({.kind = DriftSource::Kind::Landform, .name = landform.name(), .landform = landform});
    if (!families.contains(landform.familyName())) families << landform.familyName();
  }
  const auto [finest, widest] = std::ranges::minmax(landforms, {}, &Landform::scale);
  logInfo(feedback,
          tr("'%1' is taken for elevation. These landforms are derived from it, at scales from %2 to %3, "
             "and used as far as they help: %4. LANDFORMS=off derives none.")
              .arg(name, Landform{.scale = finest.scale}.scaleName(),
                   Landform{.scale = widest.scale}.scaleName(), families.join(", ")));
  if (terrain->takesNoDataForSea(feedback)) {
    logInfo(feedback,
            tr("Where the no-data of '%1' borders on low land, it is taken for the sea. If it also marks a "
               "border across a low plain, give the raster unclipped, or with its sea at 0.")
                .arg(name));
  }
}

}  // namespace curvekrige
