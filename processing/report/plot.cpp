// A plot's layout: plot area, axes, colour bar and legend.
#include "processing/report/plot.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "processing/common/text.h"
#include "processing/report/canvas.h"

namespace curvekrige {
namespace {

using Anchor = Canvas::Anchor;

constexpr double kLine = 17;  // the height of a line of text
constexpr double kLongestName = 190, kLongestSlantedName = 90;
constexpr size_t kMostLegendEntries = 30;

double widest(const Ticks &ticks) {
  double width = 0;
  for (const Tick &tick : ticks) width = std::max(width, Canvas::textWidth(tick.label));
  return width;
}

Ticks yTicks(const Scale &y) {
  return y.ticks(static_cast<int>(std::abs(y.end - y.start) / (y.axis.categories.isEmpty() ? 34 : 13)));
}

/// As many as fit side by side. Names are slanted instead.
Ticks xTicks(const Scale &x) {
  const double length = x.end - x.start;
  if (!x.axis.categories.isEmpty()) return x.ticks(static_cast<int>(length / 18));
  for (int most = static_cast<int>(length / (x.axis.time.kind == TimeAxis::Kind::Number ? 48 : 30));;
       --most) {
    Ticks ticks = x.ticks(most);
    if (most <= 2 || (widest(ticks) + 6) * static_cast<double>(ticks.size()) <= length + 30) return ticks;
  }
}

bool isSlanted(const Scale &x) {
  const Ticks ticks = xTicks(x);
  return !x.axis.categories.isEmpty() &&
         (widest(ticks) + 4) * static_cast<double>(ticks.size()) > x.end - x.start;
}

/// The room under the plot area for the ticks' labels.
double tickDepth(const Scale &x) {
  if (isSlanted(x)) return 0.7 * std::min(kLongestSlantedName, widest(xTicks(x))) + kLine;
  return x.axis.time.isDated() ? 2 * kLine + 2 : kLine + 4;
}

void drawGrid(Canvas &canvas) {
  const QRectF area = canvas.plotArea();
  const Pen pen{.colour = "#ebebeb", .width = 1};
  for (const Tick &tick : canvas.x.axis.categories.isEmpty() ? xTicks(canvas.x) : Ticks()) {
    canvas.segment({canvas.x.pixel(tick.value), area.top()}, {canvas.x.pixel(tick.value), area.bottom()},
                   pen);
  }
  for (const Tick &tick : canvas.y.axis.categories.isEmpty() ? yTicks(canvas.y) : Ticks()) {
    canvas.segment({area.left(), canvas.y.pixel(tick.value)}, {area.right(), canvas.y.pixel(tick.value)},
                   pen);
  }
}

void drawAxes(Canvas &canvas) {
  const QRectF area = canvas.plotArea();
  const Pen pen{.colour = "#555555", .width = 1};
  canvas.stroke(canvas.areaPath({area.topLeft(), area.topRight(), area.bottomRight(), area.bottomLeft()}),
                pen);
  const bool slants = isSlanted(canvas.x);
  for (const Tick &tick : xTicks(canvas.x)) {
    const QPointF foot(canvas.x.pixel(tick.value), area.bottom());
    canvas.segment(foot, foot + QPointF(0, 4), pen);
    canvas.text(foot + QPointF(0, slants ? 10 : 13),
                slants ? Canvas::elided(tick.label, kLongestSlantedName) : tick.label,
                slants ? Anchor::End : Anchor::Middle, {}, slants ? 40 : 0);
  }
  const Ticks ticks = yTicks(canvas.y);
  for (const Tick &tick : ticks) {
    const QPointF foot(area.left(), canvas.y.pixel(tick.value));
    canvas.segment(foot, foot - QPointF(4, 0), pen);
    canvas.text(foot - QPointF(7, 0), Canvas::elided(tick.label, kLongestName), Anchor::End);
  }
  canvas.text({area.center().x(), area.bottom() + tickDepth(canvas.x) + 9},
              Canvas::elided(canvas.x.axis.label, area.width() + 40), Anchor::Middle);
  canvas.text({area.left() - std::min(kLongestName, widest(ticks)) - 19, area.center().y()},
              Canvas::elided(canvas.y.axis.label, area.height() + 20), Anchor::Middle, {}, 90);
}

Ticks barTicks(const ColourScale &scale) { return Scale{{}, *scale.minimum, *scale.maximum}.ticks(6); }

void drawColourBar(Canvas &canvas, const ColourScale &scale) {
  constexpr int kSteps = 64;
  const QRectF area = canvas.plotArea(), bar(area.right() + 12, area.top(), 12, area.height());
  for (int i = 0; i < kSteps; ++i) {  // each lies over the one before, which leaves no seams
    canvas.box(bar.adjusted(0, 0, 0, -i * bar.height() / kSteps), rampColour(scale.ramp, (i + 0.5) / kSteps));
  }
  const Scale along{{}, *scale.minimum, *scale.maximum, bar.bottom(), bar.top()};
  for (const Tick &tick : barTicks(scale)) {
    const QPointF foot(bar.right(), along.pixel(tick.value));
    canvas.segment(foot, foot + QPointF(3, 0), {.colour = "#555555", .width = 1});
    canvas.text(foot + QPointF(6, 0), tick.label, Anchor::Start);
  }
  canvas.text({bar.right() + widest(barTicks(scale)) + 17, bar.center().y()},
              Canvas::elided(scale.label, bar.height() + 20), Anchor::Middle, {}, 90);
}

/// Widens one of the ranges until a pixel is as long in both directions.
void equalise(Scale &x, Scale &y, bool isGeographic) {
  const double squeeze =
      isGeographic ? std::max(0.1, std::cos((y.low + y.high) / 2 * std::numbers::pi / 180)) : 1;
  const double perPixel =
      std::max(squeeze * (x.high - x.low) / (x.end - x.start), (y.high - y.low) / (y.start - y.end));
  const auto widen = [](Scale &scale, double range) {
    scale.low = (scale.low + scale.high - range) / 2;
    scale.high = scale.low + range;
  };
  widen(x, perPixel * (x.end - x.start) / squeeze);
  widen(y, perPixel * (y.start - y.end));
}

}  // namespace

Plot::Plot(Axis x, Axis y) : mX(std::move(x)), mY(std::move(y)) {}

Plot Plot::map(bool isGeographic) {
  Plot plot({isGeographic ? tr("Longitude (°)") : "x"}, {isGeographic ? tr("Latitude (°)") : "y"});
  plot.mIsMap = true;
  plot.mIsGeographic = isGeographic;
  return plot.resize(520, 400);
}

Plot &Plot::resize(int width, int height) {
  mWidth = std::max(240, width);
  mHeight = std::max(140, height);
  return *this;
}

Canvas Plot::layOut() const {
  Canvas canvas;
  std::vector<double> xs = mXs;
  canvas.wrapsLongitude = mIsGeographic &&
                          std::none_of(xs.begin(), xs.end(), [](double x) { return std::abs(x) < 60; }) &&
                          std::any_of(xs.begin(), xs.end(), [](double x) { return x > 0; }) &&
                          std::any_of(xs.begin(), xs.end(), [](double x) { return x < 0; });
  for (double &x : xs) x += canvas.wrapsLongitude && x < 0 ? 360 : 0;
  Scale x = Scale::covering(mX, xs, mMarginX), y = Scale::covering(mY, mYs, mMarginY);
  x.axis = mX;
  y.axis = mY;
  canvas.isProfile = mX.time.isDepth && mY.categories.isEmpty();
  if (canvas.isProfile) std::swap(x, y);
  const double bar = mScale ? widest(barTicks(*mScale)) + 34 : 0;
  double left = 60, right = 18, bottom = 45;
  for (int pass = 0; pass < 3; ++pass) {  // the margins depend on the ticks, and the ticks on the margins
    canvas.x = {x.axis, x.low, x.high, left, mWidth - right};
    canvas.y = {y.axis, y.low, y.high, mHeight - bottom, 10};
    if (!mY.categories.isEmpty() || y.axis.time.isDepth) std::swap(canvas.y.start, canvas.y.end);
    if (mIsMap) equalise(canvas.x, canvas.y, mIsGeographic);
    left = std::min(kLongestName, widest(yTicks(canvas.y))) + (y.axis.label.isEmpty() ? 12 : 30);
    right = std::max(18 + bar, mX.categories.isEmpty() ? widest(xTicks(canvas.x)) / 2 : 0);
    bottom = tickDepth(canvas.x) + (x.axis.label.isEmpty() ? 2 : kLine + 3);
  }
  return canvas;
}

double Plot::drawLegend(Canvas &canvas, double top) const {
  const double left = std::min(60.0, canvas.plotArea().left());
  QPointF next(left, top + kLine / 2);
  for (size_t i = 0; i < std::min(mLegend.size(), kMostLegendEntries); ++i) {
    const auto &[pen, swatch] = mLegend[i];
    const QString label = Canvas::elided(pen.label.simplified(), mWidth - left - 30);
    const double width = 26 + Canvas::textWidth(label);
    if (next.x() > left && next.x() + width > mWidth) next = {left, next.y() + kLine};
    if (swatch == Swatch::Line) canvas.segment(next, next + QPointF(19, 0), pen);
    if (swatch == Swatch::Area) canvas.box({next.x() + 3, next.y() - 5, 16, 10}, pen.colour, pen.width);
    if (swatch == Swatch::Dot) canvas.dot(next + QPointF(14, 0), 4, pen.colour, {});
    if (swatch == Swatch::Ring) canvas.dot(next + QPointF(14, 0), 4, "none", pen.colour);
    canvas.text(next + QPointF(24, 0), label, Anchor::Start);
    next.rx() += width + 10;
  }
  double bottom = mLegend.empty() ? top : next.y() + kLine / 2;
  if (!mNote.isEmpty()) {
    canvas.text({left, bottom + kLine / 2}, mNote, Anchor::Start, "#666666");
    bottom += kLine;
  }
  return bottom + 2;
}

QString Plot::svg() const {
  Canvas canvas = layOut();
  drawGrid(canvas);
  for (const auto &draw : mMarks) draw(canvas);
  drawAxes(canvas);
  if (mScale) drawColourBar(canvas, *mScale);
  const double height = drawLegend(canvas, mHeight);
  return canvas.svg(mWidth, height);
}

}  // namespace curvekrige
