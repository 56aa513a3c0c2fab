#include "curvekrige/kernels/linalg.h"
#include "processing/design/results.h"
#include "processing/output/grid/overview.h"
#include "processing/output/styles/qml.h"
#include "processing/report/page.h"
#include "processing/report/sections/variograms.h"

namespace curvekrige {
namespace {

constexpr int kMostLabels = 60;

void addMaps(Page &page, const DesignDomain &domain, const Design &design,
             const std::vector<NetworkVariance> &variances, const Feedback &feedback) {
  const Overview overview(domain.grid.value(), 80);
  const Places cells = domain.placesAt(overview.xy(), feedback);
  const Vector before = variances[0].at(cells), after = variances[1].at(cells);
  ValueRange range;
  for (const Vector *values : {&before, &after})
    for (const double value : *values) range.add(value);
  range = range.scale(Style::uncertainty());
  const ColourScale scale{tr("trace variance"), Ramp::Uncertainty, range.minimum, range.maximum};
  const Matrix &stations = domain.network.sites.xy;
  const Markers standing{tr("stations"), "#222222", stations.rows() > 100 ? 1.6 : 2.6};
  if (stations.rows() > 0) {
    Plot map = overview.map(before, scale);
    overview.mark(map, stations, standing);
    page.figure(map, tr("The network as it stands."));
  }
  Plot map = overview.map(after, scale);
  overview.mark(map, stations, standing);
  for (const bool isAddition : {true, false}) {
    Markers markers{isAddition ? tr("add") : tr("close"), categoryColour(isAddition ? 0 : 1), 4.5};
    Indices chosen;
    for (int rank = 1; const DesignStep &step : design.steps) {
      if (step.isAddition == isAddition) {
        chosen.push_back(step.index);
        markers.texts << (design.steps.size() <= kMostLabels ? QString::number(rank) : QString());
      }
      ++rank;
    }
    if (!chosen.empty())
      overview.mark(map, selectRows(isAddition ? domain.candidates.xy : stations, chosen), markers);
  }
  page.figure(map, tr("The proposed network, with each change's rank."));
}

void addReturns(Page &page, const Design &design) {
  const Index count = std::ssize(design.steps);
  const Vector steps = Vector::LinSpaced(count + 1, 0, static_cast<double>(count));
  Vector values = Vector::Constant(count + 1, design.before);
  Markers markers{.categories = {-1}, .categoryNames = {tr("add"), tr("close")}};
  for (Index k = 0; k < count; ++k) {
    values[k + 1] = design.steps[k].variance;
    markers.categories.push_back(design.steps[k].isAddition ? 0 : 1);
  }
  const Axis rank{.label = tr("changes made"), .isWhole = true};
  page.figure(
      Plot(rank, {tr("variance at the targets")})
          .line(steps, values, {.colour = categoryColour(-1)})
          .points(steps, values, markers),
      tr("The variance after each change. Where the curve levels off, a further station buys little."));
  page.figure(Plot(rank, {tr("change in the variance")})
                  .horizontalLine(0)
                  .bars(steps.tail(count), values.tail(count) - values.head(count)),
              tr("What each change brings, given those before it."));
}

}  // namespace

void DesignResults::writeReport(const Design &design, const QString &variogram, Transform::Kind scale,
                                const std::vector<NetworkVariance> &variances) {
  Page page(tr("Network design"));
  addScale(page.opening(summary(design)), scale);
  page.section(tr("Map"));
  addMaps(page, mDomain, design, variances, mFeedback);
  page.section(tr("Diminishing returns"));
  addReturns(page, design);
  QList<QStringList> rows;
  for (const DesignStep &step : design.steps) {
    const Sites &sites = sitesOf(step);
    rows << QStringList{QString::number(rows.size() + 1),         step.isAddition ? tr("add") : tr("close"),
                        sites.ids[static_cast<int>(step.index)],  formatNumber(sites.xy(step.index, 0), 7),
                        formatNumber(sites.xy(step.index, 1), 7), formatNumber(step.variance)};
  }
  page.section(tr("Changes"))
      .table({tr("Rank"), tr("Action"), tr("Id"), "x", "y", tr("Variance after")}, rows,
             tr("The set is chosen as a whole. Its first few are a good start, but a run that asks for fewer "
                "may place them better."));
  const DesignProblem &problem = mDomain.problem;
  page.section(tr("Model"))
      .paragraph(tr("%1 stations, %2 candidates and %3 targets. Method: %4. Variogram: %5.")
                     .arg(QString::number(problem.stations.size()),
                          QString::number(problem.candidates.size()), QString::number(problem.targets.size()),
                          QString::fromStdString(methodName(mOptions.fit.method)), variogram))
      .paragraph(tr("The variances follow from the variogram and the places alone, so the design is as good "
                    "as that model."));
  writeFile(mOptions.report, page.cautions(mFeedback.warnings()).html());
}

}  // namespace curvekrige
