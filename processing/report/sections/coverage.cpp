#include "processing/report/sections/coverage.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/common/text.h"

namespace curvekrige {
namespace {

constexpr Index kFewestInGroup = 4, kLevels = 20;

struct Group {
  QString name;
  Indices stations, times;
};

// Of nearly equal sizes, from the lowest values up.
std::vector<Indices> splitBy(const Vector &values, Indices members, Index parts) {
  std::erase_if(members, [&](Index i) { return std::isnan(values[i]); });
  std::ranges::stable_sort(members, {}, [&](Index i) { return values[i]; });
  const Index count = std::ssize(members);
  std::vector<Indices> split;
  for (Index k = 0; k < parts && count >= parts; ++k)
    split.emplace_back(members.begin() + k * count / parts, members.begin() + (k + 1) * count / parts);
  return split;
}

std::vector<Group> byRegion(const CurveLayer &layer) {
  const Index count = layer.sites.size(), across = count >= 15 * kFewestInGroup ? 3 : 2;
  if (count < 4 * kFewestInGroup) return {};
  const Points places =
      (layer.sites.crs.isGeographic() ? Space::geographic(layer.sites.xy) : Space()).embed(layer.sites.xy);
  const QStringList names{tr("north-west"), tr("north"), tr("north-east"),
                          tr("south-west"), tr("south"), tr("south-east")};
  std::vector<Group> groups;
  for (int row = 0; const Indices &half : splitBy(-places.col(1), allIndices(count), 2)) {
    for (int column = 0; const Indices &part : splitBy(places.col(0), half, across)) {
      groups.push_back({names[3 * row + column], part, allIndices(layer.values.cols())});
      column += across == 3 ? 1 : 2;
    }
    ++row;
  }
  return groups;
}

std::vector<Group> byProperty(const Vector &values, Index times) {
  std::vector<Group> groups;
  for (const Indices &part :
       splitBy(values, allIndices(values.size()), std::min<Index>(5, values.size() / kFewestInGroup)))
    groups.push_back(
        {tr("%1 to %2").arg(formatNumber(values[part.front()]), formatNumber(values[part.back()])), part,
         allIndices(times)});
  std::ranges::reverse(groups);
  return groups;
}

// The seasons, where the record has at least three of them; else quarters of its slices.
std::vector<Group> byTime(const Slices &slices, Index stations) {
  const Vector &times = slices.times;
  std::vector<Group> groups;
  for (const QString &name : {tr("Dec to Feb"), tr("Mar to May"), tr("Jun to Aug"), tr("Sep to Nov")})
    groups.push_back({name, allIndices(stations)});
  for (Index t = 0; t < times.size() && slices.axis.kind != TimeAxis::Kind::Number; ++t) {
    const int month =
        slices.axis.isDated() ? TimeAxis::toDateTime(times[t]).date().month() : qRound(times[t]);
    groups[std::abs(month) % 12 / 3].times.push_back(t);
  }
  std::erase_if(groups, [](const Group &group) { return group.times.empty(); });
  if (groups.size() >= 3) return groups;
  groups.clear();
  for (const Indices &part : splitBy(times, allIndices(times.size()), 4)) {
    const QString first = slices.axis.label(times[part.front()]);
    groups.push_back(
        {part.size() > 1 ? tr("%1 to %2").arg(first, slices.axis.label(times[part.back()])) : first,
         allIndices(stations), part});
  }
  return groups;
}

// The bars take the stations as independent, and a station's values as not.
void addGroups(Page &page, const std::vector<Group> &groups, const Validation &validation, double confidence,
               const QString &caption) {
  if (groups.size() < 2) return;
  const Index count = std::ssize(groups);
  QStringList names;
  Vector shares(count), margins(count);
  for (Index k = 0; k < count; ++k) {
    const Matrix levels = validation.confidences(groups[k].stations, groups[k].times);
    const Vector inside = (levels.array() <= confidence).cast<double>().rowwise().sum(),
                 scored = (!levels.array().isNaN()).cast<double>().rowwise().sum();
    shares[k] = inside.sum() / scored.sum();
    margins[k] = 2 * (inside - shares[k] * scored).norm() / scored.sum();
    names << groups[k].name;
  }
  const Vector lower = 100 * (shares - margins).cwiseMax(0), upper = 100 * (shares + margins).cwiseMin(1);
  const double least = std::min(100 * confidence - 20, lower.array().isNaN().select(100, lower).minCoeff());
  Plot plot({.label = tr("held-out values inside the interval (%)"),
             .minimum = std::max(0.0, least),
             .maximum = 100},
            {.categories = names});
  plot.verticalLine(100 * confidence);
  for (Index k = 0; k < count; ++k)
    plot.line(Vector{{lower[k], upper[k]}}, Vector::Constant(2, static_cast<double>(k)));
  page.figure(
      plot.points(100 * shares, Vector::LinSpaced(count, 0, static_cast<double>(count - 1)), {.radius = 4}),
      caption);
}

void addReliability(Page &page, const Matrix &confidences) {
  const Vector stated = Vector::LinSpaced(kLevels + 1, 0, 1).cwiseMin(0.99);
  const auto scored = static_cast<double>((!confidences.array().isNaN()).count());
  const Vector held = stated.unaryExpr(
      [&](double level) { return static_cast<double>((confidences.array() <= level).count()) / scored; });
  const auto axis = [](const QString &label) { return Axis{.label = label, .minimum = 0, .maximum = 100}; };
  page.figure(Plot(axis(tr("stated confidence (%)")), axis(tr("held-out values inside (%)")))
                  .diagonal()
                  .line(100 * stated, 100 * held)
                  .points(100 * stated, 100 * held, {.radius = 2.2}),
              tr("Reliability. Below the diagonal, the intervals are too narrow."));
}

}  // namespace

void addCoverage(Page &page, const CurveLayer &layer, const Validation &validation,
                 const std::vector<StationProperty> &properties, double confidence) {
  if (validation.pooled.count == 0) return;
  page.section(tr("Do the intervals hold?"))
      .paragraph(tr("Each group should have %1% of its held-out values inside their intervals. Bars are two "
                    "standard errors.")
                     .arg(formatNumber(100 * confidence)));
  addReliability(page, validation.confidences);
  addGroups(page, byRegion(layer), validation, confidence, tr("By region. Each has as many stations."));
  for (const auto &[name, values] : properties)
    addGroups(page, byProperty(values, layer.values.cols()), validation, confidence, tr("By %1.").arg(name));
  addGroups(page, byTime(layer.slices, layer.sites.size()), validation, confidence,
            tr("By season, or part of the curve."));
}

}  // namespace curvekrige
