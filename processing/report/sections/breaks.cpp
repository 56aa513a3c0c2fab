#include "processing/report/sections/breaks.h"

#include "processing/common/text.h"
#include "processing/report/sections/curves.h"

namespace curvekrige {

void addBreaks(Page &page, const CurveLayer &layer) {
  constexpr int kMostDrawn = 6;
  if (layer.broken.empty()) return;
  std::vector<BrokenRecord> records = layer.broken;
  std::ranges::stable_sort(records, std::greater(), &BrokenRecord::strength);
  page.section(tr("Broken records"))
      .paragraph(
          tr("These stations change abruptly against their neighbours, or book their rain on another day.") +
          ' ' +
          (std::ranges::any_of(records, &BrokenRecord::isAdjusted)
               ? tr("Where a shift mends that, they have been corrected. The plots show them as they were.")
               : tr("They are used as they are. Check their histories, and set ROBUST=adjust to correct "
                    "those that a shift mends.")));
  QList<QStringList> rows;
  for (int drawn = 0; const BrokenRecord &record : records) {
    rows << QStringList{record.id, record.reason};
    if (record.times.size() == 0 || ++drawn > kMostDrawn) continue;
    Plot plot = curvePlot(layer.slices,
                          record.isRatio ? tr("station over neighbours") : tr("station less neighbours"));
    plot.points(record.times, record.differences, {.radius = record.times.size() > 60 ? 1.5 : 3});
    for (const double time : record.steps)
      plot.verticalLine(time, {.colour = categoryColour(1), .isDashed = true});
    page.figure(plot, tr("%1 %2.").arg(record.id, record.reason));
  }
  page.table({tr("Station"), tr("What it does")}, rows, tr("The clearest come first."));
}

}  // namespace curvekrige
