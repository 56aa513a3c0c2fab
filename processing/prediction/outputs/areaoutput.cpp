#include "processing/prediction/outputs/areaoutput.h"

#include "processing/common/text.h"
#include "processing/report/sections/curves.h"

namespace curvekrige {
namespace {

constexpr Index kAreasShown = 6;

}  // namespace

AreaOutput::AreaOutput(const AreaOptions &options, const Crs &stationCrs, const Variable &variable,
                       const CurveTableSpec &spec, Feedback &feedback)
    : mAreas(options, stationCrs, feedback),
      mWriter(options.table, mAreas.sites(), mAreas.tableOf(spec, options.table, 1, feedback), feedback),
      mSlices(spec.slices),
      mConfidence(spec.confidence) {
  if (StagedOutput *output = options.table.open()) output->setVariable(variable);
}

void AreaOutput::write(const AreaSetting &setting, Feedback &feedback,
                       const std::function<Row(const AreaNodesOf &)> &compute) {
  mAreas.forEach(setting, feedback, [&](const AreaNodesOf &nodesOf) {
    const auto row = std::make_shared<const Row>(compute(nodesOf));
    return Areas::Result{row->share, [this, row](Index area) {
                           if (area < kAreasShown) mFirstRows.push_back(row->series);
                           mWriter.add(area, {row->series.begin(), row->series.end()}, row->siteColumns);
                         }};
  });
}

void AreaOutput::finish(const ValueRange &map) { mWriter.finish(map); }

void AreaOutput::addTo(Page &page, const QString &label) const {
  const Sites &areas = mAreas.sites();
  page.section(tr("Means over areas"));
  if (areas.size() > kAreasShown)
    page.paragraph(tr("The first %1 of the %2 areas.").arg(kAreasShown).arg(areas.size()));
  addCurvesWithIntervals(page, {mSlices, label, mConfidence, tr("Area"), tr("The mean over %1.")}, areas.ids,
                         mFirstRows);
}

}  // namespace curvekrige
