#include "curvekrige/diagnostics/variogramviews.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/diagnostics/variogramcheck.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kernels/product.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige {
namespace {

// Round choices. They affect plots alone.
constexpr Index kFewestShared = 10, kMostStationsPaired = 1000, kCovarianceBins = 12;

struct Variable {
  std::string name;
  Index place;  // in the process
  Points stations;
  Matrix coordinates;
};

EmpiricalOptions binningFor(const Problem &problem, const Variogram &model) {
  EmpiricalOptions options = problem.options.variogram.empirical;
  if (std::ranges::any_of(model.structures, [](const Structure &part) { return part.ratio < 1; }) &&
      options.bins != 0)
    options.directions = std::max<Index>(options.directions, 4);
  return options;
}

EmpiricalVariogram fromCovariances(const Variable &a, const Variable &b, const Variogram &model,
                                   double reach) {
  const Indices rows = sampleIndices(a.stations.rows(), kMostStationsPaired),
                columns = sampleIndices(b.stations.rows(), kMostStationsPaired);
  const Matrix products =
      outerProducts(selectRows(centred(a.coordinates), rows), selectRows(centred(b.coordinates), columns));
  // Centring takes the mean covariance out of the products, so the model's mean semivariance stands for the
  // sill.
  Points lags(products.size(), 3);
  for (Index k = 0; k < products.size(); ++k)
    lags.row(k) = a.stations.row(rows[k % products.rows()]) - b.stations.row(columns[k / products.rows()]);
  const double level = model.semivariance(lags).mean();
  EmpiricalVariogram result{std::vector<Lag>(kCovarianceBins), reach, std::ssize(rows)};
  for (Index k = 0; k < products.size(); ++k) {
    const double distance = lags.row(k).norm();
    if (distance >= reach) continue;
    Lag &lag = result.lags[static_cast<size_t>(distance / reach * kCovarianceBins)];
    const auto count = static_cast<double>(++lag.pairs);
    lag.distance += (distance - lag.distance) / count;
    lag.gamma += (level - products(k) - lag.gamma) / count;
  }
  for (Index bin = 0; Lag & lag : result.lags) lag.bin = ++bin;
  std::erase_if(result.lags, [](const Lag &lag) { return lag.pairs == 0; });
  return result;
}

VariogramView jointView(const Problem &problem, const Variable &a, const Variable &b, const Process &process,
                        Feedback &feedback) {
  VariogramView view{.kind = VariogramView::Kind::Joint,
                     .name = a.place == b.place ? a.name : a.name + " × " + b.name,
                     .model = process.model.at(a.place, b.place)};
  view.text = describe({view.model}, problem.network().diameter());
  const NeighbourIndex index(b.stations);
  Indices inA, inB;
  std::vector<Neighbour> found;
  for (Index i = 0; i < a.stations.rows(); ++i) {
    index.find(a.stations.row(i), {.count = 1, .radius = 1e-10 * problem.network().diameter()}, found);
    if (found.empty()) continue;
    inA.push_back(i);
    inB.push_back(found[0].index);
  }
  EmpiricalOptions options = binningFor(problem, view.model);
  options.robust = false;
  view.isFromCovariances = a.place != b.place && std::ssize(inA) < kFewestShared;
  if (view.isFromCovariances) {
    view.empirical =
        fromCovariances(a, b, view.model, options.maxDistance.value_or(problem.network().diameter() / 2));
  } else if (inA.size() > 1) {
    const Matrix others = selectRows(b.coordinates, inB);
    view.empirical = empiricalVariogram(selectRows(a.stations, inA), selectRows(a.coordinates, inA), options,
                                        feedback, &others);
  }
  return view;
}

std::vector<VariogramView> jointViews(const Problem &problem, const Block &block, Feedback &feedback) {
  const Indices &sets = block.process.sets;
  const bool isOfScores = block.loadings.size() > 0;
  std::vector<Variable> variables;
  for (Index place = 0, row = 0; place < std::ssize(sets); ++place) {
    const Points &stations = problem.network().stations(sets[place]);
    const Matrix data = block.data->middleRows(row, stations.rows());
    row += stations.rows();
    if (place > 0 && sets[place] == sets[place - 1]) continue;
    const std::string &name =
        sets[place] == 0 ? problem.observations.primary.name : problem.covariables[sets[place] - 1].name;
    variables.push_back({isOfScores ? name + " (first score)" : name, place, stations,
                         isOfScores ? data : block.basis->toOrthonormal(data)});
  }
  std::vector<VariogramView> views;
  for (size_t a = 0; a < variables.size(); ++a)
    for (size_t b = a; b < variables.size(); ++b)
      views.push_back(jointView(problem, variables[a], variables[b], block.process, feedback));
  return views;
}

}  // namespace

Index VariogramView::outside() const {
  Index count = 0;
  for (Index k = 0; k < lower.size(); ++k)
    count += empirical.lags[k].gamma < lower[k] || empirical.lags[k].gamma > upper[k] ? 1 : 0;
  return count;
}

std::vector<VariogramView> variogramViews(const Problem &problem, const Candidate &candidate,
                                          Feedback &feedback) {
  using enum VariogramView::Kind;
  if (candidate.cokriging) return jointViews(problem, candidate.blocks[0], feedback);
  const Network &network = problem.network();
  std::vector<VariogramView> views;
  for (const Block &block : candidate.blocks) {
    if (block.profile.size() == 0) continue;
    VariogramView view{.model = block.process.model.entries[0]};
    Matrix coordinates;
    if (candidate.method == Method::Pointwise) {
      const Vector spans = quadratureWeights(problem.times()), parts = block.weight.cwiseProduct(spans);
      Index peak = 0;
      block.weight.maxCoeff(&peak);
      view.kind = Knot;
      view.time = problem.times()[peak];
      coordinates = block.basis->evaluate(*block.data, problem.times()) *
                    (parts * spans.sum() / parts.sum()).cwiseSqrt().asDiagonal();
    } else if (block.loadings.size() > 0) {
      view.kind = Component;
      view.component = std::ssize(views) + 1;
      coordinates = *block.data;
    } else {
      view.kind = views.empty() ? Trace : Rest;
      coordinates = block.basis->toOrthonormal(*block.data);
    }
    checkVariogram(view, network, coordinates, block.process.errors, binningFor(problem, view.model),
                   feedback);
    view.text = describe({view.model}, network.diameter(), problem.observations.fixedNames);
    views.push_back(std::move(view));
  }
  return views;
}

}  // namespace curvekrige
