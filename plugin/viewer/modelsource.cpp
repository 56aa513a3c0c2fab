#include "plugin/viewer/sources.h"
#include "processing/common/text.h"
#include "processing/input/data/reproject.h"
#include "processing/prediction/modelfile/modelfile.h"

namespace curvekrige {
namespace {

class ModelSource final : public CurveSource {
public:
  explicit ModelSource(QString path) : mPath(std::move(path)) {}

  CurveView look(const Click &click, Feedback &feedback) override {
    if (!mPredictor) {
      mFitted = loadModel(mPath, feedback, click.context);
      requireMappable(markedByUse(mFitted));
      mPredictor = std::make_unique<LayerPredictor>(mFitted, mFitted.observed.slices.times, feedback);
    }
    const Matrix xy = click.in(mFitted.observed.sites.crs);
    const Distribution predicted = mPredictor->predict(xy, {.interval = true}, feedback);
    CurveView view{mFitted.observed.slices,     predicted.values().row(0), predicted.lower(0.9).row(0),
                   predicted.upper(0.9).row(0), tr("prediction"),          tr("90% interval")};
    view.variable = mFitted.observed.variable;
    if (view.values.array().isNaN().all())
      view.notes << tr(
          "The model predicts nothing here: a covariate has no data, or no station is in reach.");
    view.addNeighbours(mFitted.observed, xy, click.neighbours);
    return view;
  }

private:
  QString mPath;
  LayerModel mFitted;
  std::unique_ptr<LayerPredictor> mPredictor;
};

}  // namespace

Matrix Click::in(const Crs &other) const { return reproject(Matrix{{x, y}}, crs, other, context); }

std::shared_ptr<CurveSource> modelSource(const QString &path) { return std::make_shared<ModelSource>(path); }

}  // namespace curvekrige
