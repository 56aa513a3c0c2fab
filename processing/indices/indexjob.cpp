#include "processing/indices/indexjob.h"

#include "processing/common/text.h"
#include "processing/indices/indexreport.h"
#include "processing/indices/selfcheck.h"
#include "processing/prediction/outputs/validation.h"

namespace curvekrige {

Scores mapIndex(const IndexOptions &options, Log &feedback) {
  IndexModel model(options, feedback);
  IndexOutputs outputs(model, feedback);
  ValidationOutputs scores(options.scores, model.fitted.observed.sites, feedback);
  const double written = options.report.isWanted() ? 0.95 : 1;
  Phase checking(feedback, 0.05, 0.25), writing(feedback, 0.25, written), reporting(feedback, written, 1);
  model.prepare(outputs.areas() != nullptr, checking);
  const IndexCheck &check = model.estimator().check();
  logCheck(model, feedback);
  std::vector<Scores> byStation(model.fitted.observed.sites.size());
  for (size_t k = 0; k < check.stations.size(); ++k) byStation[model.checkedStations[k]] = check.stations[k];
  scores.writeTable(model.fitted, byStation, feedback);
  outputs.write(writing);
  model.predictor().logSeriesHoles(feedback);
  if (options.report.isWanted())
    writeFile(options.report, indexReport(model, outputs, feedback.warnings(), reporting));
  else if (!outputs.isAnyWanted() && !options.scores.isWanted())
    logInfo(feedback,
            tr("No output was asked for. Set OUTPUT for a map, or TARGETS and OUTPUT_POINTS for points."));
  feedback.progress(1);
  return check.pooled;
}

}  // namespace curvekrige
