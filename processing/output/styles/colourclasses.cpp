#include "processing/output/styles/colourclasses.h"

#include "processing/common/text.h"
#include "processing/report/page.h"

namespace curvekrige {

std::vector<ColourClass> rainClasses(double highest, const QString &unit) {
  constexpr int kClasses = 9;
  const auto amountAt = [](int step) {
    return std::array{1, 2, 5}[(step % 3 + 3) % 3] * std::pow(10, std::floor(step / 3.0));
  };
  int top = 3 * static_cast<int>(std::ceil(std::log10(highest)));
  while (amountAt(top) >= highest) --top;
  std::vector<ColourClass> classes{{0, tr("dry"), QColor(255, 255, 255, 0)}};
  for (int i = 0; i < kClasses; ++i) {
    const bool isLast = i + 1 == kClasses;
    const double to = isLast ? kInfinity : amountAt(top - kClasses + i + 2);
    const QString from = formatNumber(classes.back().upTo);
    const QString label =
        isLast ? tr("over %1 %2").arg(from, unit) : tr("%1 to %2 %3").arg(from, formatNumber(to), unit);
    classes.push_back(
        {to, label.trimmed(), QColor(rampColour(Ramp::Rain, 1e-9 + std::pow(i / (kClasses - 1.0), 2)))});
  }
  return classes;
}

std::vector<ColourClass> rampClasses(const Style &style, const ValueRange &scale, const QString &unit) {
  constexpr int kClasses = 12;
  const auto shareAt = [&](double step) {
    return std::pow(step / kClasses, style.kind == Style::Kind::Rain ? 2 : 1);
  };
  std::vector<ColourClass> classes;
  for (int i = 0; i < kClasses; ++i) {
    const double from = std::lerp(scale.minimum, scale.maximum, shareAt(i)),
                 to = std::lerp(scale.minimum, scale.maximum, shareAt(i + 1));
    classes.push_back({to, tr("%1 to %2 %3").arg(formatNumber(from, 3), formatNumber(to, 3), unit).trimmed(),
                       QColor(rampColour(rampOf(style), shareAt(i + 0.5)))});
  }
  return classes;
}

}  // namespace curvekrige
