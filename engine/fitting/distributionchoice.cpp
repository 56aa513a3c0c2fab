#include "curvekrige/fitting/distributionchoice.h"

#include <regex>

#include "curvekrige/kernels/gappy.h"

namespace curvekrige {
namespace {

bool isLeftOpen(const FitOptions &options) {
  return options.distribution == DistributionKind::Auto && options.transform.kind == Transform::Kind::None &&
         options.given.empty();
}

void checkRain(const Matrix &values) {
  if (const Index negative = (values.array() < 0).count(); negative > 0)
    throw InputError(concat("DISTRIBUTION=rain cannot take negative values. It found ", negative,
                            ", down to ", (values.array() < 0).select(values, 0).minCoeff(),
                            ". List them in NODATA if they mark gaps, or use DISTRIBUTION=normal."));
}

void checkDirections(const Matrix &values, const FitOptions &options) {
  if (const auto beyond = values.array().abs() > 360; beyond.any())
    throw InputError(concat("DISTRIBUTION=direction takes degrees from -360 to 360, and ", beyond.count(),
                            " values lie beyond, up to ", beyond.select(values.cwiseAbs(), 0).maxCoeff(),
                            ". List the codes for calm or variable winds in NODATA."));
  if (std::isfinite(options.transform.minimum) || std::isfinite(options.transform.maximum))
    throw InputError("A direction has no lowest or highest value. Unset MINIMUM and MAXIMUM.");
}

}  // namespace

bool maySkew(const DataTraits &traits, const FitOptions &options) {
  return isLeftOpen(options) && !traits.hasNegatives;
}

bool hasNegativeCodes(const DataTraits &traits, const FitOptions &options) {
  if (options.wereFitted) return traits.hasNegatives && options.transform.kind != Transform::Kind::None;
  return traits.hasNegatives && traits.isOftenZero && traits.areAmounts && isLeftOpen(options);
}

DistributionKind chooseDistribution(const Matrix &values, const FitOptions &options) {
  return chooseDistribution(values, traitsOf(values, *options.budget), options);
}

DistributionKind chooseDistribution(const Matrix &values, const DataTraits &traits,
                                    const FitOptions &options) {
  using enum DistributionKind;
  const DistributionKind stated = options.distribution;
  if (stated == Auto) return isLeftOpen(options) && traits.isIntermittent && traits.areAmounts ? Rain : Auto;
  if (stated != Normal && options.transform.kind != Transform::Kind::None)
    throw InputError(concat("DISTRIBUTION=", stated == Rain ? "rain" : "direction",
                            " has a scale of its own. Set TRANSFORM to none."));
  if (stated == Rain) checkRain(values);
  if (stated == Direction) checkDirections(values, options);
  return stated;
}

void logDistribution(const Sample &sample, const DataTraits &traits, const FitOptions &options,
                     DistributionKind chosen, Feedback &feedback) {
  const Tally tally = tallyOf(sample.values);
  const double lowest = tally.lowest, highest = tally.highest;
  if (chosen == DistributionKind::Direction && std::max(highest, -lowest) < 6.3)
    feedback.warn("All the directions are under 6.3, as radians would be. They are read as degrees.");
  if (options.distribution != DistributionKind::Auto) return;
  if (chosen == DistributionKind::Rain)
    feedback.info(
        concat(std::lround(100 * traits.zeroShare),
               "% of the values are exactly zero, so they are mapped as rain: never negative, and with a "
               "mean of zero where rain is under 15% likely. DISTRIBUTION=normal turns that off."));
  static const std::regex name(
      "direct|bearing|azimuth|heading|aspect|(^|[^a-z]|wind)(dir|wdir|wd|wdf|drct|dd|deg)($|[^a-z])",
      std::regex::icase);
  if (lowest >= -180 && highest <= 360 && highest - lowest > 180 && highest - lowest <= 360 &&
      std::regex_search(sample.name.substr(0, 200), name))
    feedback.warn(concat("By its name and range, \"", sample.name,
                         "\" is a direction. It is mapped as a plain number, so 350 and 10 average to 180. "
                         "Set DISTRIBUTION=direction."));
}

}  // namespace curvekrige
