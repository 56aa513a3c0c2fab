#include "processing/report/canvas.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace curvekrige {
namespace {

QString number(double value) { return QString::number(std::round(value * 10) / 10); }

QString pair(QPointF point) { return number(point.x()) + ' ' + number(point.y()); }

QString attribute(const char *name, const QString &value) {
  return ' ' + QString(name) + "=\"" + escapeMarkup(value) + '"';
}

bool isFinite(QPointF point) { return std::isfinite(point.x() + point.y()); }

/// How far a point is inside each of the plot area's four edges.
std::array<double, 4> depths(const QRectF &area, QPointF p) {
  return {p.x() - area.left(), area.right() - p.x(), p.y() - area.top(), area.bottom() - p.y()};
}

/// Of each run of points within `grain` of one x, keeps the highest and the lowest, so that spikes survive.
Polyline thinned(const Polyline &points, double grain) {
  Polyline kept;
  for (auto first = points.begin(); first != points.end();) {
    const auto last = std::find_if(first + 1, points.end(), [&](QPointF p) {
      return !isFinite(p) || !isFinite(*first) || p.x() < first->x() || p.x() - first->x() >= grain;
    });
    const auto [a, b] = std::minmax_element(first, last, [](QPointF p, QPointF q) { return p.y() < q.y(); });
    kept.push_back(*std::min(a, b));
    if (a != b) kept.push_back(*std::max(a, b));
    first = last;
  }
  return kept;
}

}  // namespace

QString escapeMarkup(const QString &text) {
  QString escaped = text.toHtmlEscaped();
  for (QChar &letter : escaped) {
    if (letter.unicode() < ' ' || letter.unicode() >= 0xfffe) letter = ' ';  // XML forbids most of these
  }
  return escaped;
}

QPointF Canvas::at(double xValue, double yValue) const {
  if (wrapsLongitude && xValue < 0) xValue += 360;
  if (isProfile) std::swap(xValue, yValue);
  return {x.pixel(xValue), y.pixel(yValue)};
}

bool Canvas::shows(QPointF point) const {
  return isFinite(point) && plotArea().adjusted(-0.1, -0.1, 0.1, 0.1).contains(point);
}

QString Canvas::linePath(const Polyline &points, double grain) const {
  const Polyline line = thinned(points, grain);
  const QRectF bounds = plotArea().adjusted(-0.1, -0.1, 0.1, 0.1);
  QString path;
  bool isDown = false;
  for (size_t i = 0; i < line.size(); ++i) {
    const QPointF b = line[i], a = i > 0 ? line[i - 1] : QPointF(kNoData, kNoData);
    if (!isFinite(a) || !isFinite(b)) {
      const bool isAlone = i + 1 == line.size() || !isFinite(line[i + 1]);
      if (isAlone && shows(b)) path += 'M' + pair(b) + "h.1";
      isDown = false;
      continue;
    }
    double enter = 0, leave = 1;
    const auto from = depths(bounds, a), to = depths(bounds, b);
    for (size_t edge = 0; edge < from.size(); ++edge) {
      const double crossing = from[edge] / (from[edge] - to[edge]);
      if (from[edge] < 0) enter = to[edge] < 0 ? 2 : std::max(enter, crossing);
      if (to[edge] < 0 && from[edge] >= 0) leave = std::min(leave, crossing);
    }
    if (enter <= leave)
      path += (isDown ? QString(" ") : 'M' + pair(a + enter * (b - a)) + 'L') + pair(a + leave * (b - a));
    isDown = enter <= leave && leave == 1;
  }
  return path;
}

QString Canvas::areaPath(Polyline points) const {
  std::erase_if(points, [](QPointF point) { return !isFinite(point); });
  const QRectF bounds = plotArea();
  for (size_t edge = 0; edge < 4; ++edge) {
    const Polyline whole = std::exchange(points, {});
    for (size_t i = 0; i < whole.size(); ++i) {
      const QPointF a = whole[i], b = whole[(i + 1) % whole.size()];
      const double from = depths(bounds, a)[edge], to = depths(bounds, b)[edge];
      if (from >= 0) points.push_back(a);
      if ((from < 0) != (to < 0)) points.push_back(a + from / (from - to) * (b - a));
    }
  }
  if (points.size() < 3) return {};
  QString path;
  for (const QPointF point : points) path += (path.isEmpty() ? 'M' : 'L') + pair(point);
  return path + 'Z';
}

void Canvas::stroke(const QString &path, const Pen &pen, double opacity) {
  if (path.isEmpty()) return;
  mBody +=
      "<path fill=\"none\"" + attribute("stroke", pen.colour) + attribute("stroke-width", number(pen.width));
  if (pen.isDashed) mBody += " stroke-dasharray=\"5 4\"";
  if (opacity < 1) mBody += attribute("stroke-opacity", QString::number(opacity, 'g', 2));
  mBody += " d=\"" + path + "\"/>\n";
}

void Canvas::fill(const QString &path, const QString &colour, double opacity) {
  if (path.isEmpty()) return;
  mBody += "<path fill-rule=\"evenodd\"" + attribute("fill", colour);
  if (opacity < 1) mBody += attribute("fill-opacity", QString::number(opacity, 'g', 2));
  mBody += " d=\"" + path + "\"/>\n";
}

void Canvas::segment(QPointF from, QPointF to, const Pen &pen) {
  stroke('M' + pair(from) + 'L' + pair(to), pen);
}

void Canvas::box(const QRectF &rectangle, const QString &colour, double opacity) {
  if (rectangle.isEmpty() || !isFinite(rectangle.bottomRight())) return;
  mBody += "<path" + attribute("fill", colour);
  if (opacity < 1) mBody += attribute("fill-opacity", QString::number(opacity, 'g', 2));
  mBody += " d=\"M" + pair(rectangle.topLeft()) + 'H' + number(rectangle.right()) + 'V' +
           number(rectangle.bottom()) + 'H' + number(rectangle.left()) + "Z\"/>\n";
}

void Canvas::dot(QPointF centre, double radius, const QString &colour, const QString &rim) {
  mBody += "<circle" + attribute("cx", number(centre.x())) + attribute("cy", number(centre.y())) +
           attribute("r", number(radius)) + attribute("fill", colour);
  if (!rim.isEmpty())
    mBody += attribute("stroke", rim) + attribute("stroke-width", colour == "none" ? "1.3" : ".5");
  mBody += "/>\n";
}

void Canvas::text(QPointF point, const QString &text, Anchor anchor, const QString &colour, int angle) {
  double baseline = point.y() + 0.35 * kFontSize;
  for (const QString &line : text.split('\n', Qt::SkipEmptyParts)) {
    mBody += "<text" + attribute("x", number(point.x())) + attribute("y", number(baseline));
    if (anchor != Anchor::Start) mBody += attribute("text-anchor", anchor == Anchor::End ? "end" : "middle");
    if (!colour.isEmpty()) mBody += attribute("fill", colour);
    if (angle != 0)
      mBody += attribute("transform", "rotate(" + QString::number(-angle) + ' ' + pair(point) + ')');
    mBody += '>' + escapeMarkup(line) + "</text>\n";
    baseline += 1.15 * kFontSize;
  }
}

double Canvas::textWidth(const QString &text) {
  double widest = 0, width = 0;
  for (const QChar letter : text) {
    const bool isNarrow = QStringView(u" .,:;'|()fijlrt-").contains(letter);
    const double ems = letter.unicode() >= 0x2e80 ? 1 : isNarrow ? 0.36 : letter.isUpper() ? 0.72 : 0.63;
    width = letter == '\n' ? 0 : width + ems * kFontSize;
    widest = std::max(widest, width);
  }
  return widest;
}

QString Canvas::elided(const QString &text, double width) {
  if (textWidth(text) <= width) return text;
  QString start = text.left(200);
  while (!start.isEmpty() &&
         (textWidth(start) > width - kFontSize || std::as_const(start).back().isHighSurrogate()))
    start.chop(1);
  return start + QChar(0x2026);
}

QString Canvas::svg(double width, double height) const {
  return "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\"" + attribute("width", number(width)) +
         attribute("height", number(height)) + attribute("viewBox", "0 0 " + pair({width, height})) +
         "><g font-family=\"sans-serif\" fill=\"#222\" stroke-linejoin=\"round\" stroke-linecap=\"round\"" +
         attribute("font-size", number(kFontSize)) + ">\n" + mBody + "</g></svg>";
}

}  // namespace curvekrige
