#include "processing/prediction/observations/bottom.h"

#include "processing/input/data/messages.h"

namespace curvekrige {

Bottom Bottom::of(DriftSource source, const CurveLayer &observed, Feedback &feedback) {
  const Slices &slices = observed.slices;
  if (slices.axis.kind != TimeAxis::Kind::Number || slices.times[0] < 0) {
    refuse(tr("BOTTOM needs curves along a depth that grows downward from 0, and these run from %1 to %2. "
              "Unset it, or give "
              "such depths.")
               .arg(slices.name(0), slices.name(slices.times.size() - 1)));
  }
  if (source.variesInTime()) refuse(tr("BOTTOM has several bands. Give a raster of one."));
  Bottom bottom{std::move(source)};
  Vector depths = bottom.at(observed.sites.xy, observed.sites.crs);
  const Index known = depths.array().isFinite().count();
  if (known == 0) refuse(tr("BOTTOM has no data at any station. Check its extent and its CRS."));
  if (2 * (depths.array() < 0).count() > known) {
    bottom.factor = -1;
    depths = -depths;
    logInfo(feedback,
            tr("BOTTOM is negative at the stations, so it is taken as an elevation, with depth 0 at its 0."));
  }
  Index deeper = 0, farDeeper = 0, shallow = 0;
  for (Index i = 0; i < depths.size(); ++i) {
    const double last =
        observed.values.row(i).transpose().array().isFinite().select(slices.times, 0).maxCoeff();
    deeper += last > 1.5 * depths[i];
    farDeeper += last > 2.5 * depths[i];
    shallow += 50 * last < depths[i];
  }
  if (2 * farDeeper > known) {
    refuse(
        tr("%1 of the %2 stations have values far below BOTTOM. Give it in the unit of the curves' "
           "depths, which run to %3.")
            .arg(QString::number(farDeeper), QString::number(known), slices.name(slices.times.size() - 1)));
  }
  if (4 * deeper > known)
    logWarning(feedback,
               tr("%1 of the %2 stations have values well below BOTTOM. Check it.").arg(deeper).arg(known));
  if (2 * shallow > known)
    logWarning(feedback, tr("BOTTOM lies over 50 times as deep as most stations reach. Check that it is in "
                            "the curves' unit."));
  return bottom;
}

}  // namespace curvekrige
