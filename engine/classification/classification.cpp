#include "curvekrige/classification/classification.h"

#include <map>

#include "curvekrige/core/statistics.h"

namespace curvekrige {
namespace {

void score(Classification &result) {
  const double count = result.confusion.sum();
  if (count == 0) return;
  result.accuracy = result.confusion.trace() / count;
  result.chance = result.confusion.rowwise().sum().maxCoeff() / count;
  const double pull = std::pow(normalQuantile(0.975), 2) / count,
               centre = (result.accuracy + pull / 2) / (1 + pull);
  const double half = std::sqrt(pull * (result.accuracy * (1 - result.accuracy) + pull / 4)) / (1 + pull);
  result.lower = std::max(0.0, centre - half);
  result.upper = std::min(1.0, centre + half);
}

}  // namespace

Indices stratifiedSample(const Indices &labels, double share, std::uint64_t seed) {
  std::map<Index, Indices> classes;
  for (const Index r : shuffledIndices(std::ssize(labels), seed))
    if (labels[r] >= 0) classes[labels[r]].push_back(r);
  Indices sample;
  for (const auto &[label, members] : classes) {
    const Index wanted =
        std::max<Index>(share > 0 ? 1 : 0, std::lround(share * static_cast<double>(members.size())));
    sample.insert(sample.end(), members.begin(), members.begin() + std::min(wanted, std::ssize(members) - 1));
  }
  std::ranges::sort(sample);
  return sample;
}

Classification classifyRecordings(const Recordings &recordings, const ClassificationOptions &options,
                                  Feedback &feedback) {
  recordings.validate();
  const Indices &labels = recordings.labels;
  if (!(options.testShare >= 0 && options.testShare < 1))
    throw InputError("TEST_SHARE must be from 0 to below 1.");
  Classification result{.test = stratifiedSample(labels, options.testShare, options.seed),
                        .votes = std::vector<Vote>(labels.size())};
  Indices labelled;
  for (Index r = 0; r < std::ssize(labels); ++r) (labels[r] < 0 ? result.unlabelled : labelled).push_back(r);
  if (std::ranges::all_of(labelled, [&](Index r) { return labels[r] == labels[labelled[0]]; }))
    throw InputError("The training recordings must belong to two classes or more. Check LABEL_FIELD.");
  std::ranges::set_difference(labelled, result.test, std::back_inserter(result.training));

  const auto label = [&](const Classifier &classifier, const Indices &chosen) {
    if (chosen.empty()) return;
    Quiet quiet(feedback);
    for (Index k = 0; const Vote &vote : classifier.classify(recordings.select(chosen), quiet))
      result.votes[chosen[k++]] = vote;
  };
  Phase testing(feedback, 0, 0.5), applying(feedback, 0.5, 1);
  const Classifier tested(recordings.select(result.training), options.classifier, testing);
  label(tested, result.test);
  result.neighbours = tested.neighbours();
  result.components = tested.components();
  result.accuracies = tested.accuracies();
  const Index classes = std::ranges::max(labels) + 1;
  result.confusion.setZero(classes, classes);
  for (const Index r : result.test) ++result.confusion(labels[r], result.votes[r].label);
  score(result);

  if (result.unlabelled.empty()) return result;
  const ClassifierOptions same{options.classifier.metric, tested.neighbours(), tested.components()};
  label(Classifier(recordings.select(labelled), same, applying), result.unlabelled);
  return result;
}

}  // namespace curvekrige
