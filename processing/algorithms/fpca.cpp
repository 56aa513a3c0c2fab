#include "processing/algorithms/fpca.h"

#include "processing/explore/components.h"
#include "processing/parameters/layers.h"
#include "processing/parameters/smoothing.h"

namespace curvekrige {
namespace {

constexpr Number kShare("SHARE", QT_TR_NOOP("Share of the variance to explain"),
                        QT_TR_NOOP("Sets the number of components, where that is unset."), 0.95,
                        {.atLeast = 0, .atMost = 1});
constexpr TableOutput kOutputScores(
    "OUTPUT", QT_TR_NOOP("Scores"),
    QT_TR_NOOP("The stations, with a field of scores for each component: pc1, pc2 and so on."), Shape::Point);
constexpr TableOutput kOutputComponents("OUTPUT_COMPONENTS", QT_TR_NOOP("Components"),
                                        QT_TR_NOOP("Each component's eigenvalue and share of the variance."),
                                        Shape::None);
constexpr TableOutput kOutputHarmonics(
    "OUTPUT_HARMONICS", QT_TR_NOOP("Harmonics"),
    QT_TR_NOOP("The mean curve and each component's curve, at the observed times."), Shape::None);
constexpr Result<qlonglong> kComponentsResult("COMPONENTS", QT_TR_NOOP("Number of components"));
constexpr Result<double> kShareResult("SHARE", QT_TR_NOOP("Share of the variance explained"));

void declareFpca(Declaration &declaration) {
  declareCurveInput(declaration);
  declaration.add(kComponents, tr("Default: the fewest that explain the share below, up to 50.")).basic();
  declaration.add(kShare).basic();
  declareSmoothing(declaration, tr("Auto takes the one with the best generalised cross-validation score."));
  declaration.add(kThreads);
  declaration.add(kOutputScores).createdByDefault();
  declaration.add(kOutputComponents).basic();
  declaration.add(kOutputHarmonics);
  declaration.add(kOutputReport, tr("The components' shapes and shares, and maps of their scores.")).basic();
  declaration.add(kComponentsResult);
  declaration.add(kShareResult);
}

Job prepareFpca(const Arguments &arguments) {
  FpcaOptions options;
  options.title = arguments.algorithm().displayName();
  options.stations = openStations(arguments);
  options.smoothing = readSmoothing(arguments);
  options.components = {arguments[kComponents], arguments[kShare]};
  options.scores = arguments[kOutputScores];
  options.eigenvalues = arguments[kOutputComponents];
  options.harmonics = arguments[kOutputHarmonics];
  options.report = arguments[kOutputReport];
  return [options = std::move(options)](Log &feedback) {
    const Components components = analyseComponents(options, feedback);
    return Results().set(kComponentsResult, components.size()).set(kShareResult, components.shares().sum());
  };
}

}  // namespace

AlgorithmDefinition fpcaDefinition() {
  return {"fpca",
          Group::Curves,
          tr("Principal components of curves"),
          tr("pca,fpca,eof,scores,harmonics,eigenvalues,dimension reduction"),
          tr("Finds the main ways in which the stations' curves differ, and scores each station on them. The "
             "first component is often a station's overall level, and the second the strength of its "
             "cycle.\n\nThe scores are ordinary fields, ready to map or to analyse further."),
          declareFpca,
          prepareFpca};
}

}  // namespace curvekrige
