#include "processing/prediction/report/covariates.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/diagnostics/gains.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/errorquantiles.h"
#include "processing/common/text.h"
#include "processing/input/data/distance.h"
#include "processing/prediction/observations/landforms.h"
#include "processing/report/sections/curves.h"
#include "processing/report/sections/drift.h"

namespace curvekrige {
namespace {

constexpr size_t kMostEffectsDrawn = 8, kMostEffectsListed = 3;

/// The change in a covariate for which people give its effect.
struct CovariateStep {
  double size = 1;
  QString words;
};

CovariateStep stepOfLandform(const Landform &landform) {
  using enum Landform::Kind;
  if (landform.kind == Position) return {100, tr("per 100 m above the surroundings")};
  if (landform.kind == Valley) return {1, tr("per doubling of the height")};
  return {1, landform.kind == Sea ? tr("at the coast") : tr("per 1% of rise")};
}

// Heights are taken to be in metres, unless their name or their size says feet.
CovariateStep stepOf(const DriftSource &source, const Matrix &values) {
  if (source.isLandform()) return stepOfLandform(source.landform);
  if (source.indicator) return {1, tr("against %1").arg(source.indicator->baseline)};
  static const QRegularExpression feet("(?<![a-z])(ft|feet)(?![a-z])",
                                       QRegularExpression::CaseInsensitiveOption);
  const double spread = rootMeanSquare(centred(values));
  if ((isNamedAsElevation(source.name) || isNamedAsElevation(source.field)) && spread >= 10) {
    const bool isInFeet =
        source.name.contains(feet) || source.field.contains(feet) || values.maxCoeff() > 7000;
    return {1000, isInFeet ? tr("per 1,000 ft") : tr("per km")};
  }
  const double size = spread > 0 ? std::pow(10, std::round(std::log10(spread))) : 1;
  return {size, size == 1 ? tr("per unit") : tr("per %1 units").arg(formatNumber(size))};
}

struct RankedCovariate {
  QString name;
  CovariateSet places;
  CovariateStep step;
  std::vector<std::pair<QString, DriftEffect>> slopes;  // with what sets each apart
  double gain = 0;
  bool hasLandforms = false;
};

/// Takes their coefficient curves out of `effects`.
std::vector<RankedCovariate> usedCovariates(const LayerModel &fitted, std::vector<DriftEffect> &effects,
                                            QStringList &unused) {
  const Covariates &values = fitted.model->covariates;
  std::vector<RankedCovariate> covariates;
  Index fixed = 0, varying = 0;
  for (const DriftSource &source : markedByUse(fitted)) {
    const Index k = source.variesInTime() ? varying++ : fixed++;
    const bool isPart = source.isLandform() || source.indicator;
    const QString name = source.isLandform() ? source.landform.familyName()
                         : isPart            ? source.ownName()
                                             : source.name;
    if (!source.isUsed) {
      unused << name;
      continue;
    }
    if (!isPart || covariates.empty() || covariates.back().name != name)
      covariates.push_back(
          {name,
           {},
           stepOf(source, source.variesInTime() ? values.varying[k] : Matrix(values.fixed.col(k)))});
    RankedCovariate &covariate = covariates.back();
    covariate.hasLandforms = source.terrain && usesLandforms(fitted);
    (source.variesInTime() ? covariate.places.varying : covariate.places.fixed).push_back(k);
    const auto effect = std::ranges::find_if(effects, [&](const DriftEffect &one) {
      return one.kind == DriftEffect::Kind::Coefficient && !one.isOfCoordinates &&
             one.name == source.name.toStdString();
    });
    if (effect == effects.end()) continue;
    covariate.slopes.emplace_back(
        source.isLandform() ? source.landform.scaleName() : source.name.mid(name.size() + 2),
        std::move(*effect));
    effects.erase(effect);
  }
  // The landforms would stand in for the elevation that they come from.
  for (RankedCovariate &covariate : covariates) {
    if (!covariate.hasLandforms) continue;
    for (Index k = values.fixed.cols() - fitted.model->derivedCovariates; k < values.fixed.cols(); ++k)
      covariate.places.fixed.push_back(k);
  }
  unused.removeDuplicates();
  for (const RankedCovariate &covariate : covariates) unused.removeAll(covariate.name);
  return covariates;
}

/// Turns slopes on the model's scale into changes that people read.
class EffectUnits {
public:
  explicit EffectUnits(const LayerModel &fitted)
      : mIsRelative(fitted.model->transform.kind == Transform::Kind::Log),
        mFactors(Vector::Ones(fitted.model->times.size())) {
    const Variable &variable = fitted.observed.variable;
    mName = !fitted.model->direction.isEmpty() ? tr("sine of the turn")
            : mIsRelative                      ? QString("%")
                                               : readableUnit(variable.unit);
    if (fitted.model->transform.kind != Transform::Kind::Sqrt) return;
    // A small change in a square root r changes the value 2 r times as much.
    const Matrix roots = fitted.observed.values.array().sqrt();
    mFactors = 2 * meanOfColumns(roots);
    mFactors = mFactors.array().isNaN().select(2 * meanOfColumns(roots.reshaped()).value(), mFactors);
    mRemark = ' ' + tr("It holds at the stations' usual level, and grows with the values.");
  }

  QString label(const CovariateStep &step) const { return (mName + ' ' + step.words).trimmed(); }
  QString axisLabel(const CovariateStep &step) const {
    return mName.isEmpty() ? tr("change %1").arg(step.words) : label(step);
  }
  const QString &remark() const { return mRemark; }
  Vector of(const Vector &slopes, const CovariateStep &step) const {
    return mIsRelative ? Vector(100 * (step.size * slopes).array().expm1())
                       : Vector(step.size * slopes.cwiseProduct(mFactors));
  }

private:
  bool mIsRelative;
  Vector mFactors;  // by time
  QString mName, mRemark;
};

QString meanEffectOf(const RankedCovariate &covariate, const EffectUnits &units) {
  if (covariate.slopes.empty()) return tr("not a straight line");
  auto slopes = covariate.slopes;
  std::ranges::stable_sort(slopes, std::greater(), [](const auto &slope) {
    return std::abs(slope.second.estimate.mean()) / (slope.second.sd.mean() + 1e-300);
  });
  slopes.resize(std::min(slopes.size(), kMostEffectsListed));
  QStringList listed;
  for (const auto &[part, effect] : slopes) {
    const QString mean = formatNumber(units.of(effect.estimate, covariate.step).mean(), 3);
    listed << (part.isEmpty() ? mean : QString("%1 (%2)").arg(mean, part));
  }
  return listed.join(", ") + ' ' + units.label(covariate.step);
}

void drawEffect(Page &page, const RankedCovariate &covariate, const EffectUnits &units, const Slices &slices,
                double confidence) {
  Plot plot = curvePlot(slices, units.axisLabel(covariate.step));
  const auto shown = [&](const Vector &slopes) { return units.of(slopes, covariate.step); };
  if (const DriftEffect &only = covariate.slopes[0].second; covariate.slopes.size() == 1) {
    const Vector reach = normalQuantile((1 + confidence) / 2) * only.sd;
    plot.band(only.x, shown(only.estimate - reach), shown(only.estimate + reach),
              {tr("%1% band").arg(100 * confidence)});
  }
  plot.horizontalLine(0);
  for (int k = 0; const auto &[part, effect] : covariate.slopes)
    plot.line(effect.x, shown(effect.estimate), {part.isEmpty() ? tr("effect") : part, categoryColour(k++)});
  page.figure(plot, tr("The effect of '%1', with the other covariates held fixed.").arg(covariate.name) +
                        units.remark());
}

}  // namespace

void addCovariates(Page &page, const LayerModel &fitted, const Fit &fit, double confidence,
                   const Feedback &feedback) {
  std::vector<DriftEffect> effects = driftEffects(fit, feedback);
  QStringList unused;
  std::vector<RankedCovariate> covariates = usedCovariates(fitted, effects, unused);
  if (covariates.empty() && effects.empty() && unused.isEmpty()) return;
  page.section(tr("The drift"));
  std::vector<CovariateSet> sets;
  sets.reserve(covariates.size());
  for (const RankedCovariate &covariate : covariates) sets.push_back(covariate.places);
  const Vector gains = covariateGains(fit, sets, feedback);
  for (Index k = 0; k < gains.size(); ++k) covariates[k].gain = gains[k];
  std::ranges::stable_sort(covariates, std::greater(), [](const RankedCovariate &one) {
    return std::isnan(one.gain) ? kInfinity : one.gain;
  });

  const EffectUnits units(fitted);
  QList<QStringList> rows;
  for (const RankedCovariate &covariate : covariates)
    rows << QStringList{
        covariate.hasLandforms ? tr("%1, with its landforms").arg(covariate.name) : covariate.name,
        formatNumber(std::round(1000 * covariate.gain) / 10 + 0.0), meanEffectOf(covariate, units)};
  if (!rows.isEmpty()) {
    page.table({tr("Covariate"), tr("Rise in error without it (%)"), tr("Mean effect")}, rows,
               tr("The covariates, ranked by what they add on held-out stations. Each was taken out of the "
                  "model in turn, and the rest was not fitted again. Covariates that say much the same stand "
                  "in for each other, so each of them adds little. Of many classes or scales, the table "
                  "gives the three clearest effects."));
  }
  if (!unused.isEmpty())
    page.paragraph(tr("These add nothing, and are not used: %1.").arg(unused.join(", ")));
  std::erase_if(covariates, [](const RankedCovariate &covariate) { return covariate.slopes.empty(); });
  for (size_t k = 0; k < std::min(covariates.size(), kMostEffectsDrawn); ++k)
    drawEffect(page, covariates[k], units, fitted.observed.slices, confidence);
  addDriftEffects(page, effects, fitted.observed,
                  distanceUnit(fitted.model->space, fitted.observed.sites.crs), confidence);
}

}  // namespace curvekrige
