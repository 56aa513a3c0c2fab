#include "curvekrige/zoning/zoning.h"

#include "curvekrige/cluster/methods.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/zoning/patches.h"
#include "curvekrige/zoning/squares.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr Index kMostGrouped = 10'000;
constexpr double kShareInDoubt = 0.01, kLeastExplained = 0.05, kWeakSilhouette = 0.25,
                 kEqualSilhouettes = 0.01;

// Also gives the result the numbers that were tried.
Partition groupSample(const CellScores &cells, const Matrix &means, const ZoningOptions &options,
                      Zoning &result, Feedback &feedback) {
  if (const Index asked = options.zones.value_or(2);
      asked < 1 || asked > std::min(kMostClusters, means.rows()))
    throw InputError(concat("CLUSTERS must be from 1 to ", std::min(kMostClusters, means.rows()), " here."));
  ClusterData data{Points::Zero(means.rows(), 3), centred(means)};
  for (Index k = 0; const Index cell : cells.sample) {
    const Index row = cell / cells.columns;
    data.stations.row(k++) << static_cast<double>(cell % cells.columns), static_cast<double>(row), 0;
  }
  const auto group = [&](std::optional<Index> count) {
    return kMeansClusters(data, {.method = ClusterMethod::KMeans, .clusters = count, .seed = options.seed},
                          means.rows() / 2, feedback)
        .tried;
  };
  std::vector<Partition> tried = group(options.zones);
  // Without noise, the least difference makes a firm zone of its own. So of near equals, the fewest are
  // taken.
  const double best = std::ranges::max(tried, {}, &Partition::criterion).criterion;
  const Index preferred = std::ranges::find_if(tried, [&](const Partition &one) {
                            return one.criterion >= best - kEqualSilhouettes;
                          })->count;
  if (!options.zones && std::ranges::find(tried, preferred, &Partition::count)->firmness.size() == 0)
    tried = group(preferred);
  result.counts.resize(std::ssize(tried));
  result.criteria.resize(std::ssize(tried));
  for (Index k = 0; const Partition &partition : tried) {
    result.counts[k] = static_cast<double>(partition.count);
    result.criteria[k++] = partition.criterion;
  }
  const Partition &used = *std::ranges::find(tried, options.zones.value_or(preferred), &Partition::count);
  if (!options.zones)
    feedback.info(
        concat("Chose ", preferred, " zones, of up to ", tried.back().count,
               " tried. Where values change gradually, any number is as true, and CLUSTERS sets it."));
  if (used.count > 1 && used.criterion < kWeakSilhouette)
    feedback.warn("The zones are hardly distinct: many cells are nearly as like another zone as their own.");
  return used;
}

// A variance for each component, averaged over the directions in which the centres differ.
double alongCentres(const Vector &variances, const Matrix &centres) {
  const Vector spreads = centred(centres).colwise().squaredNorm();
  return spreads.sum() > 0 ? spreads.dot(variances) / spreads.sum() : variances.mean();
}

// A cell is in doubt within two standard errors of the plane midway between its two nearest centres.
Index radiusForLabels(const Matrix &means, const Matrix &centres, const SquareChoice &smoothing) {
  if (centres.rows() < 2) return 0;
  std::vector<double> margins;
  for (const auto &mean : means.rowwise()) {
    Vector squares = (centres.rowwise() - mean).rowwise().squaredNorm();
    Index nearest = 0, second = 0;
    const double least = squares.minCoeff(&nearest);
    squares[nearest] = kInfinity;
    const double gap = squares.minCoeff(&second) - least,
                 apart = (centres.row(nearest) - centres.row(second)).norm();
    margins.push_back(apart > 0 ? gap / (2 * apart) : kInfinity);
  }
  const double side =
      2 * std::sqrt(alongCentres(smoothing.noise, centres)) / quantile(margins, kShareInDoubt);
  return side < 2.0 * static_cast<double>(smoothing.radius)
             ? std::max(0L, std::lround(std::ceil((side - 1) / 2)))
             : smoothing.radius;
}

// Sets the zones' sizes, means and deviations. Each sum is about its first value, to keep its digits.
void describeZones(const CellSource &source, Zoning &result, Feedback &feedback) {
  struct Moments {
    Eigen::ArrayXXd counts, means, squares;
    Index spikes = 0;
  };
  const Eigen::ArrayXXd zero = Eigen::ArrayXXd::Zero(std::ssize(result.zones) + 1, source.bands());
  Moments all{zero, zero, zero};
  parallelInOrder(
      std::ssize(source.windows), 1, feedback,
      [&](Index k, Index) {
        const Eigen::MatrixXf values = source.read(source.windows[k]);
        CellLabels labels(values.rows());
        for (Index i = 0; i < values.rows(); ++i)
          labels[i] = result.labels[source.cellOf(source.windows[k], i)];
        Moments own{zero, zero, zero};
        Eigen::ArrayXXd origins = zero;
        for (Index band = 0; band < values.cols(); ++band) {
          for (Index i = 0; i < values.rows(); ++i) {
            if (std::isnan(values(i, band))) continue;
            if (values(i, band) < result.lowestSound[band] || values(i, band) > result.highestSound[band]) {
              ++own.spikes;
              continue;
            }
            if (own.counts(labels[i], band)++ == 0) origins(labels[i], band) = values(i, band);
            const double value = values(i, band) - origins(labels[i], band);
            own.means(labels[i], band) += value;
            own.squares(labels[i], band) += value * value;
          }
        }
        own.means /= own.counts.max(1);
        own.squares -= own.counts * own.means.square();
        own.means += origins;
        return own;
      },
      [&](Index, const Moments &own) {
        const Eigen::ArrayXXd step = own.means - all.means,
                              share = own.counts / (own.counts + all.counts).max(1);
        all.squares += own.squares + step.square() * all.counts * share;
        all.means += step * share;
        all.counts += own.counts;
        all.spikes += own.spikes;
      });
  if (all.spikes > 0)
    feedback.warn(
        concat(all.spikes,
               " value(s) lie far beyond all others, and are left out of the zones' means. They may "
               "be errors, or marks for missing data that the raster does not declare."));
  const Index zones = std::ssize(result.zones);
  result.means = (all.counts > 0).select(all.means, kNoData).bottomRows(zones);
  result.deviations = (all.squares.max(0) / all.counts).sqrt().bottomRows(zones);
  for (Index cell = 0; cell < std::ssize(result.labels); ++cell) {
    if (!result.labels[cell]) continue;
    Zoning::Zone &zone = result.zones[result.labels[cell] - 1];
    ++zone.cells;
    zone.area += source.cellAreas[cell / source.columns];
  }
}

// By the mean of the first variable, and without those that have no cell.
void renumber(Zoning &result, Index bands) {
  Indices order = allIndices(result.means.rows());
  std::erase_if(order, [&](Index k) { return result.zones[k].cells == 0; });
  Vector levels(result.means.rows());
  levels(order) = levelsOfZones(selectRows(result.means.leftCols(bands), order));
  std::ranges::stable_sort(order, {}, [&](Index k) { return levels[k]; });
  CellLabels numbers(levels.size() + 1);
  std::vector<Zoning::Zone> zones;
  for (const Index k : order) {
    zones.push_back(result.zones[k]);
    numbers[k + 1] = static_cast<std::uint8_t>(zones.size());
  }
  for (std::uint8_t &label : result.labels) label = numbers[label];
  result.zones = std::move(zones);
  result.means = selectRows(result.means, order);
  result.deviations = selectRows(result.deviations, order);
}

// Steps 1 to 4. The scores are freed before the patches take their memory.
Zoning labelledCells(const CellSource &source, const ZoningOptions &options, Feedback &feedback) {
  Phase scoring(feedback, 0, 0.7), grouping(feedback, 0.7, 0.8), labelling(feedback, 0.8, 1);
  CellScores cells = scoreCells(source, scoring);
  if (cells.incomplete > 0)
    feedback.warn(concat(cells.incomplete,
                         " cell(s) have no zone, because they lack one of the variables, or too "
                         "many bands to tell it from."));
  Indices some = sampleIndices(std::ssize(cells.sample), kMostGrouped);
  for (Index &cell : some) cell = cells.sample[cell];
  cells.sample = some;
  const Matrix own = evenMeans(cells, 0, feedback);
  const SquareChoice smoothing = chooseSquare(cells, feedback);
  if (smoothing.explained < kLeastExplained)
    feedback.warn(
        "Neighbouring cells are hardly more alike than distant ones, so the zones mostly follow noise.");
  const Matrix means = evenMeans(cells, smoothing.radius, feedback);

  Zoning result{.lowestSound = cells.lowestSound, .highestSound = cells.highestSound};
  const Partition partition = groupSample(cells, means, options, result, grouping);
  Matrix centres(partition.count, kCellComponents);
  for (Index k = 0; k < partition.count; ++k) {
    Indices members = allIndices(means.rows());
    std::erase_if(members, [&](Index i) { return partition.labels[i] != k; });
    centres.row(k) = selectRows(means, members).colwise().mean();
    result.zones.push_back({.firmness = partition.firmness(members).mean()});
  }
  const Vector within = (own - selectRows(centres, partition.labels)).cwiseAbs2().colwise().mean();
  result.radius = radiusForLabels(means, centres, smoothing);
  result.labels = labelCells(cells, centres, result.radius, alongCentres(within, centres), labelling);
  return result;
}

}  // namespace

Vector levelsOfZones(const Matrix &means) {
  Indices shared = allIndices(means.cols());
  std::erase_if(shared, [&](Index band) { return means.col(band).hasNaN(); });
  const Eigen::ArrayXXd used = shared.empty() ? means : selectColumns(means, shared);
  return used.isNaN().select(0, used).rowwise().sum() / (!used.isNaN()).cast<double>().rowwise().sum();
}

Zoning findZones(const CellSource &source, const ZoningOptions &options, Feedback &feedback) {
  Phase labelling(feedback, 0, 0.7), describing(feedback, 0.75, 1);
  Zoning result = labelledCells(source, options, labelling);
  const Index found = std::ssize(result.zones);
  const double side = 2.0 * static_cast<double>(std::max<Index>(1, result.radius)) + 1;
  const SievedPatches patches =
      sievePatches(result.labels, found, source.cellAreas,
                   options.leastArea.value_or(side * side * source.cellAreas.minCoeff()),
                   options.leastArea.has_value(), feedback);
  if (std::ranges::max(patches.counts) == 0)
    throw InputError(
        "MIN_AREA is larger than any connected part of the rasters. Lower it, or check its unit.");
  if (options.leastArea && patches.islets > 0)
    feedback.warn(
        concat(patches.islets, " patch(es) of ", patches.isletCells,
               " cell(s) in all are smaller than MIN_AREA and touch no other, so they have no zone."));
  for (Index k = 0; k < found; ++k) result.zones[k].patches = patches.counts[k];
  describeZones(source, result, describing);
  renumber(result, source.variables.at(0).bands);
  const auto isGap = result.means.array().isNaN();
  if (const Index lacking = (isGap.colwise().any() && !isGap.colwise().all()).count(); lacking > 0)
    feedback.warn(concat("In ", lacking,
                         " band(s), a whole zone has no data. Those bands are left out of every zone's "
                         "overall mean, and so have no say in the zones' numbers."));
  if (std::ssize(result.zones) < found)
    feedback.warn(
        concat("Only ", result.zones.size(), " of the ", found,
               " zones are left. The cells of the others "
               "were scattered, or lay in patches that were too small, and joined their neighbours."));
  return result;
}

}  // namespace curvekrige
