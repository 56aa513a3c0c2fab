#include "processing/report/sections/rain.h"

#include "processing/common/text.h"

namespace curvekrige {
namespace {

constexpr Index kBins = 10;

}  // namespace

QString describeRain(const Matrix &observed, const Validation &validation) {
  if (validation.wetProbabilities.size() == 0 || validation.pooled.count == 0) return {};
  const auto scored = !validation.errors.array().isNaN();
  const auto total = [&](const Eigen::ArrayXXd &values) { return scored.select(values, 0).sum(); };
  const Eigen::ArrayXXd wet = (observed.array() > 0).cast<double>();
  const auto count = static_cast<double>(scored.count());
  const double share = total(wet) / count;
  return tr("The probability of a value above zero has a Brier score of %1, where lower is better and a "
            "constant one has %2. The predictions add up to %3% of the held-out total. A zero is inside "
            "every interval that reaches it, so intervals hold more than they state.")
      .arg(formatNumber(total((validation.wetProbabilities.array() - wet).square()) / count, 2),
           formatNumber(share * (1 - share), 2),
           formatNumber(100 + 100 * total(validation.errors) / total(observed), 3));
}

void addRain(Page &page, const CurveLayer &layer, const Validation &validation) {
  const QString summary = describeRain(layer.values, validation);
  if (summary.isEmpty()) return;
  Vector counts = Vector::Zero(kBins), stated = counts, wet = counts;
  for (Index k = 0; k < layer.values.size(); ++k) {
    const double probability = validation.wetProbabilities(k);
    if (std::isnan(probability)) continue;
    const Index bin = std::min(kBins - 1, static_cast<Index>(probability * kBins));
    ++counts[bin];
    stated[bin] += 100 * probability;
    wet[bin] += layer.values(k) > 0 ? 100 : 0;
  }
  const auto axis = [](const QString &label) { return Axis{.label = label, .minimum = 0, .maximum = 100}; };
  page.section(tr("Rain"))
      .paragraph(summary)
      .figure(Plot(axis(tr("probability of rain (%)")), axis(tr("held-out values that were wet (%)")))
                  .diagonal()
                  .points(stated.cwiseQuotient(counts), wet.cwiseQuotient(counts)),
              tr("Whether it rained as often as was said."));
  const Eigen::ArrayXXd observed = validation.errors.array().isNaN().select(0, layer.values),
                        errors = validation.errors.array().isNaN().select(0, validation.errors);
  page.figure(Plot({tr("observed total")}, {tr("predicted total")})
                  .points(observed.rowwise().sum(), (observed + errors).rowwise().sum(), {.radius = 2})
                  .diagonal(),
              tr("Each held-out gauge's total."));
}

}  // namespace curvekrige
