#include "processing/algorithms/predict.h"

#include "processing/input/reader.h"
#include "processing/parameters/common.h"
#include "processing/prediction/observations.h"
#include "processing/prediction/outputs.h"
#include "processing/prediction/pipeline.h"
#include "processing/prediction/validation.h"
#include "processing/text.h"

namespace curvekrige {
namespace {

void declare(Declaration &declaration) {
  auto *model = new QgsProcessingParameterFile("INPUT", tr("Fitted model"));
  model->setFileFilter(tr("CurveKrige models (*.ckm)"));
  declaration.add(model, tr("Saved by kriging, cokriging or kriging with external drift.")).required();
  declareDriftRasters(declaration,
                      tr("In place of the model's own, in the same order: after they have moved, or for "
                         "a finer grid."));
  declareWhereAndWhen(declaration);
  declareDateFormat(declaration);
  declareFolds(declaration);
  declareThreads(declaration);
  declarePredictionOutputs(declaration);
  declareValidationOutputs(declaration);
  declareModelReport(declaration);
}

}  // namespace

Recipe predictRecipe() {
  return {"predict",
          Group::Prediction,
          tr("Predict from a saved model"),
          tr("model,ckm,evaluate,reuse,tile,cluster,parallel,kriging"),
          tr("Evaluates a saved model on any grid, points or slices, without fitting again. The values equal "
             "those of the run that saved it.\n\nFor a job too large for one machine, run it once for each "
             "tile, and join the parts."),
          declare,
          loadAndPredict};
}

}  // namespace curvekrige
