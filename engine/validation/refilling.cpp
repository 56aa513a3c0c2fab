#include "curvekrige/validation/refilling.h"

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/curves/filling/filler.h"
#include "curvekrige/kriging/kriging.h"

namespace curvekrige {
namespace {

constexpr Index kValuesRefilled = 2'000'000, kFewestGroups = 4, kMostGroups = 12;  // bound the cost
constexpr Index kNeighbours = 20;

// Each fold in turn joins the group that its stations' neighbours are least in, and else the smallest.
std::vector<Indices> groupFolds(const StationLayout &layout, const Indices &labels, Index count) {
  std::vector<Indices> folds(std::ranges::max(labels) + 1), groups(count);
  for (Index i = 0; i < std::ssize(labels); ++i) folds[labels[i]].push_back(i);
  Indices groupOf(labels.size(), -1);
  for (const Indices &fold : folds) {
    Vector nearness(count);
    for (Index g = 0; g < count; ++g) nearness[g] = 1e-9 * static_cast<double>(groups[g].size());
    for (const Index i : fold) {
      for (Index rank = 0; rank < std::min(kNeighbours, std::ssize(layout.nearest[i])); ++rank)
        if (const Index group = groupOf[layout.nearest[i][rank]]; group >= 0)
          nearness[group] += std::pow(1 + rank, -2);
    }
    Index best = 0;
    nearness.minCoeff(&best);
    for (const Index i : fold) groups[groupOf[i] = best].push_back(i);
  }
  std::erase_if(groups, [](const Indices &group) { return group.empty(); });
  return groups;
}

}  // namespace

Matrix refillingCorrections(const GapFiller &filler, const Network &network, const Vector &errors,
                            const Indices &labels, const Feedback &feedback) {
  const Matrix &whole = filler.filled();
  const Network::Options &options = network.options();
  const auto own = std::make_shared<Network>(Network::Options{
      {network.stations()}, options.drift, options.estimateMean, options.neighbours, options.radius});
  const Variogram variogram = filler.variogram() + Variogram{.nugget = 1e-6 * filler.variogram().sill()};
  const auto kriging = Kriging::create(own, Process::of(variogram, errors), feedback);
  const Folds folds{labels};
  const std::vector<Indices> groups = groupFolds(
      filler.layout(), labels, std::clamp(kValuesRefilled / whole.size(), kFewestGroups, kMostGroups));

  Matrix corrections = Matrix::Zero(whole.rows(), whole.cols());
  Quiet quiet(feedback);
  parallelFor(std::ssize(groups), quiet, [&](Index g) {
    Matrix changes = filler.fillWithout(groups[g], feedback) - whole;
    changes = changes.array().isNaN().select(0, changes);
    const Matrix kriged =
        kriging
            ->predict(own->holdOut(groups[g], folds), kriging->prepare(std::move(changes)), false, feedback)
            .values;
    corrections(groups[g], Eigen::all) = kriged.array().isNaN().select(0, kriged);
  });
  return corrections;
}

}  // namespace curvekrige
