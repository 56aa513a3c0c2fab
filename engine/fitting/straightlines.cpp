#include "curvekrige/fitting/straightlines.h"

#include "curvekrige/fitting/direction.h"
#include "curvekrige/fitting/heldout.h"

namespace curvekrige {
namespace {

struct StraightLineScores {
  double within = 0, straight = 0;  // the RMSE of each, on the same values
};

// Map-like folds depend on the distances, so each station is left out alone in both fits. Empty where nothing
// can be compared.
std::optional<StraightLineScores> scoresOfStraightLines(const Fit &fit, const FitOptions &options,
                                                        const Feedback &feedback) {
  Observations observations = fit.problem->observations;
  observations.space = observations.space.straight();
  observations.primary = observedSample(fit);
  ValidationOptions validation{.folds = {FoldOptions::Scheme::LeaveOneOut}};
  validation.stations = stationsValidatedUnasked(*fit.problem);
  const Indices times = timesValidatedUnasked(fit);
  Quiet quiet(feedback);
  try {
    const Eigen::ArrayXXd within = crossValidateAt(fit, validation, times, quiet).errors,
                          straight = crossValidateAt(fitModel(std::move(observations), options, quiet),
                                                     validation, times, quiet)
                                         .errors;
    Eigen::ArrayXX<bool> isScored = within.isFinite() && straight.isFinite();
    for (Index k = 0; k < within.rows(); ++k)
      if (fit.model->errors.isFaulty(validation.stations.empty() ? k : validation.stations[k]))
        isScored.row(k).setConstant(false);
    if (!isScored.any()) return std::nullopt;
    const auto rmse = [&](const Eigen::ArrayXXd &errors) {
      return std::sqrt(isScored.select(errors.square(), 0).sum() / static_cast<double>(isScored.count()));
    };
    return StraightLineScores{rmse(within), rmse(straight)};
  } catch (const InputError &) {
    return std::nullopt;  // nobody asked for that fit
  }
}

}  // namespace

void compareWithStraightLines(const Fit &fit, const FitOptions &options, Feedback &feedback) {
  constexpr double kLeastDifference = 0.02, kClearLoss = 0.1;  // round choices
  if (!fit.model->space.waters) return;
  const std::optional<StraightLineScores> scores = scoresOfStraightLines(fit, options, feedback);
  if (!scores) {
    feedback.info("The stations are too few to compare with straight lines.");
    return;
  }
  const double change = scores->within / scores->straight - 1;
  const std::string figures =
      concat("With each station left out in turn, the RMSE is ", scores->within,
             " when distances go round the barriers, and ", scores->straight, " with straight lines. ");
  if (!(std::abs(change) >= kLeastDifference)) {
    feedback.info(figures +
                  "The stations show no real difference, though the map may differ near a barrier.");
  } else if (change < 0) {
    feedback.info(concat(figures, "Going round lowers the error by ", std::lround(-100 * change), "%."));
  } else {
    const std::string loss = concat(figures, "Going round raises the error by ", std::lround(100 * change),
                                    "%, so check that this variable is really held back by them.");
    change < kClearLoss ? feedback.info(loss) : feedback.warn(loss);
  }
}

}  // namespace curvekrige
