#include "processing/algorithms/predict.h"

#include "processing/parameters/drift.h"
#include "processing/parameters/layers.h"
#include "processing/parameters/prediction.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/parameters/validation.h"

namespace curvekrige {
namespace {

constexpr VectorLayer kObservations(
    "OBSERVATIONS", QT_TR_NOOP("New observations"),
    QT_TR_NOOP("Values at the model's stations, named by their ids, for new times such as today. Those are "
               "then mapped, without a new fit."));

void declarePredict(Declaration &declaration) {
  declaration.add(kInputModel).required();
  declaration.add(kDriftRasters, tr("In place of the model's own, in the same order, with those of classes "
                                    "last: after they have moved, or for "
                                    "a finer grid."));
  declaration.add(kObservations).basic();
  declaration.add(kVariable, tr("Of OBSERVATIONS. By default the one that the model was read with."));
  declaration.add(kTimes);
  declaration.add(kTableIdField, tr("By default, the field of OBSERVATIONS that names the most stations."));
  declareValueSettings(declaration, true);
  declaration.add(kRobust,
                  tr("Auto names new observations that grossly contradict their neighbours, and gives "
                     "them no weight. Off trusts all. Adjust is for the run that fits the model."));
  declareWhereAndWhen(declaration);
  declaration.add(kEstimate, tr("Auto is what the run that saved the model had."));
  declareFolds(declaration);
  declaration.add(kThreads);
  declarePredictionOutputs(declaration);
  declareValidationOutputs(declaration);
  declareModelReport(declaration);
}

Job preparePredict(const Arguments &arguments) {
  SavedModelOptions options;
  options.path = arguments[kInputModel];
  options.rasters = openDriftRasters(arguments);
  if (arguments[kRobust] == input::Breaks::Adjust)
    refuse(tr(
        "ROBUST=adjust corrects a whole record, and a saved model keeps its own. Set it in the run that fits "
        "the model."));
  if (std::optional<input::LayerSource> source = arguments[kObservations]) {
    options.observations = {{std::move(*source), readValueSettings(arguments)},
                            arguments.isSet(kNewScale) || arguments.isSet(kNewOffset),
                            arguments[kRobust] != input::Breaks::Ignore};
  }
  options.estimate = arguments[kEstimate];
  options.evaluation = readEvaluation(arguments);
  return
      [options = std::move(options)](Log &feedback) { return resultsOf(loadAndPredict(options, feedback)); };
}

}  // namespace

AlgorithmDefinition predictDefinition() {
  return {"predict",
          Group::Prediction,
          tr("Predict from a saved model"),
          tr("model,ckm,evaluate,reuse,tile,cluster,parallel,kriging"),
          tr("Evaluates a saved model on any grid, points or slices, without fitting again. The values equal "
             "those of the run that saved it. With new observations, it maps those.\n\nFor a job too large "
             "for one machine, run it once for each "
             "tile, and join the parts."),
          declarePredict,
          preparePredict};
}

}  // namespace curvekrige
