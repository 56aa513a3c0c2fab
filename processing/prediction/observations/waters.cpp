#include "processing/prediction/observations/waters.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/space/waterlayout.h"
#include "processing/input/data/messages.h"
#include "processing/input/readers/reader.h"
#include "processing/output/grid/watershapes.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

constexpr Index kFewestInWater = 3;

void describeWaters(const WaterLayout &layout, const QStringList &ids, bool keepsUnsampled,
                    Feedback &feedback) {
  constexpr double kNoticeableShare = 0.005, kBadlyShortened = 0.5;
  std::map<Index, QStringList> byBody;
  for (int i = 0; i < ids.size(); ++i)
    if (layout.bodies[i] >= 0) byBody[layout.bodies[i]] << ids[i];
  if (byBody.size() > 1) {
    const auto largest =
        std::ranges::max_element(byBody, {}, [](const auto &body) { return body.second.size(); });
    QStringList apart;
    for (const auto &[body, members] : byBody)
      if (body != largest->first) apart << members;
    logWarning(feedback,
               tr("The stations lie in %1 parts that no path joins, so each part is mapped mainly from "
                  "its own. These are cut off from the largest group: %2. If they should not be, "
                  "look for a gap in MASK, or for a barrier that closes a channel.")
                   .arg(QString::number(byBody.size()), input::firstNames(apart)));
  }
  if (layout.unsampledShare > 0) {
    const QString message =
        (keepsUnsampled
             ? tr("%1% of the area around the stations is cut off from all of them, and has none of its own.")
             : tr("%1% of the area around the stations is cut off from all of them. Nothing is known of it, "
                  "so it has no data."))
            .arg(formatNumber(100 * layout.unsampledShare, 2));
    layout.unsampledShare < kNoticeableShare ? logInfo(feedback, message) : logWarning(feedback, message);
  }
  const auto [low, high] = layout.faithfulness;
  if (std::isnan(low)) return;
  const QString kept =
      tr("Distances go round the barriers. Between neighbouring stations, nine in ten are %1 to "
         "%2 times the length of the shortest path.")
          .arg(QString::number(low, 'f', 2), QString::number(high, 'f', 2));
  low > kBadlyShortened
      ? logInfo(feedback, kept)
      : logWarning(feedback, kept + ' ' + tr("So some barriers leak. Map a smaller part at a time."));
}

// One lake may hold only a few of a network's stations. But if land and water are swapped, the stations that
// seem to belong are mostly those that are moved.
void requireStationsInWater(const WaterLayout &layout, const Matrix &xy) {
  const Index inland = std::ranges::count(layout.bodies, -1), near = xy.rows() - inland;
  Index inside = 0;
  for (const auto &place : xy.rowwise()) inside += layout.waters->pieceAt(place) >= 0;
  if (inland > 0 && (near < kFewestInWater || inside < std::min(inland, near - inside + 1))) {
    refuse(tr("Only %1 of the %2 stations lie inside MASK and outside BARRIERS. With DISTANCE=within, MASK "
              "must be "
              "the water, and polygons of land belong in BARRIERS. Check their CRS too, and split any "
              "polygon that "
              "crosses the date line.")
               .arg(inside)
               .arg(xy.rows()));
  }
}

struct FoundWaters {
  WaterLayout layout;
  Geometry shape;
};

FoundWaters watersAround(const DistanceOptions &options, Matrix xy, const Crs &crs,
                         const Feedback &feedback) {
  const WaterShapes shapes(options.within, options.barriers, crs, feedback);
  const bool hasSpread = xy.rows() >= kFewestInWater;
  const Space space = spaceOf(hasSpread ? xy : shapes.corners(), crs, options.kind);
  for (double &x : xy.col(0))
    if (space.isGeographic()) x = space.originX + std::remainder(x - space.originX, 360);
  const Focus focus = Focus::around(hasSpread ? xy : shapes.corners());
  const Geometry shape = shapes.water(focus, space);
  Quiet quiet(feedback);
  return {layOutWaters(space, ringsByPart(shape), focus, xy,
                       options.keepsUnsampled ? Unsampled::Kept : Unsampled::Blank, quiet),
          shape};
}

}  // namespace

Geometry findWaters(const DistanceOptions &options, CurveLayer &stations, Feedback &feedback) {
  if (!options.hasWaters() || stations.sites.size() == 0) return {};
  const Crs &crs = stations.sites.crs;
  for (const std::optional<MaskSource> &layer : {options.within, options.barriers}) {
    if (!layer || crs.isValid() || !layer->polygons.crs.isValid()) continue;
    logWarning(feedback,
               tr("The stations have no CRS, so they are taken to be in the coordinates of '%1'. If "
                  "they are not, set INPUT_CRS.")
                   .arg(layer->polygons.name));
  }
  const auto [layout, shape] = watersAround(options, stations.sites.xy, crs, feedback);
  requireStationsInWater(layout, stations.sites.xy);
  describeWaters(layout, stations.sites.ids, options.keepsUnsampled, feedback);
  moveIntoWaters(layout.waters, stations, feedback);
  return shape;
}

std::shared_ptr<const Waters> watersWithoutStations(const DistanceOptions &options, const Crs &crs,
                                                    Feedback &feedback) {
  return options.hasWaters() ? watersAround(options, Matrix(0, 2), crs, feedback).layout.waters : nullptr;
}

Indices moveIntoWaters(const std::shared_ptr<const Waters> &waters, Sites &sites, const QString &noun,
                       Feedback &feedback) {
  sites.waters = waters;
  if (!waters) return allIndices(sites.size());
  const QString unit = waters->parts().turn > 0 ? "m" : distanceUnit({}, sites.crs);
  const auto length = [&](double distance) { return (formatNumber(distance, 3) + ' ' + unit).trimmed(); };
  Indices wet;
  QStringList moved, inland, cutOff;
  for (int i = 0; i < sites.size(); ++i) {
    feedback.throwIfCancelled();
    const std::optional<Waters::Landing> landing = waters->nearest(sites.xy.row(i), waters->parts().reach);
    if (!landing) {
      inland << sites.ids[i];
      continue;
    }
    if (waters->embed(landing->xy).hasNaN()) {
      cutOff << sites.ids[i];
      continue;
    }
    wet.push_back(i);
    sites.xy.row(i) = landing->xy;
    if (landing->distance > 0) moved << QString("%1 (%2)").arg(sites.ids[i], length(landing->distance));
  }
  if (!moved.isEmpty()) {
    logWarning(feedback,
               tr("%1 of the %2 lie just ashore or on a barrier, and were moved to the nearest place "
                  "that paths can reach: %3. Check that this is on the right side.")
                   .arg(QString::number(moved.size()), noun, input::firstNames(moved)));
  }
  if (!inland.isEmpty()) {
    logWarning(feedback,
               tr("%1 of the %2 lie more than %3 outside MASK or inside BARRIERS, and are left out: %4.")
                   .arg(QString::number(inland.size()), noun, length(waters->parts().reach),
                        input::firstNames(inland)));
  }
  if (!cutOff.isEmpty()) {
    logWarning(
        feedback,
        tr("No path joins %1 of the %2 to any station of the predicted variable, so they are left out: %3.")
            .arg(QString::number(cutOff.size()), noun, input::firstNames(cutOff)));
  }
  return wet;
}

void moveIntoWaters(const std::shared_ptr<const Waters> &waters, CurveLayer &stations, Feedback &feedback) {
  const Indices wet =
      moveIntoWaters(waters, stations.sites, tr("stations of '%1'").arg(stations.name), feedback);
  if (wet.empty())
    refuse(tr("No station of '%1' lies inside MASK and outside BARRIERS. Check its CRS.").arg(stations.name));
  if (std::ssize(wet) < stations.sites.size()) stations = selectSites(stations, wet);
}

Sites readTargets(const LayerInput &layer, const Sites &stations, Feedback &feedback) {
  Sites targets = readSites(layer, stations.crs, feedback);
  moveIntoWaters(stations.waters, targets, tr("targets"), feedback);
  return targets;
}

}  // namespace curvekrige
