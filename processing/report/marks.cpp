// A plot's marks that are points, bars and cells.
#include <algorithm>
#include <cmath>

#include "processing/common/text.h"
#include "processing/report/canvas.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

constexpr Index kMostPoints = 5000;
constexpr Index kMostCellsASide = 120;
constexpr double kBarOpacity = 0.85;

double largestFinite(const Vector &values) {
  double largest = 0;
  for (const double value : values) largest = std::isfinite(value) ? std::max(largest, value) : largest;
  return largest;
}

/// The points to draw, large ones first: all, or a sample without a period that a grid's order could share.
Indices drawingOrder(Index count, const Markers &markers) {
  Indices order;
  const double share = static_cast<double>(kMostPoints) / static_cast<double>(count);
  for (Index i = 0; i < count; ++i) {
    if (std::fmod(0.6180339887498949 * static_cast<double>(i), 1) < share) order.push_back(i);
  }
  const auto size = [&](Index i) {
    return markers.sizes.size() > 0 && markers.sizes[i] > 0 ? markers.sizes[i] : 0;
  };
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return size(a) > size(b); });
  return order;
}

void drawPoints(Canvas &canvas, const Vector &x, const Vector &y, const Markers &markers) {
  const double largest = largestFinite(markers.sizes);
  const double crowding = std::clamp(std::pow(400 / static_cast<double>(x.size()), 0.3), 0.45, 1.0);
  std::vector<std::pair<QRectF, QString>> labels;
  for (const Index i : drawingOrder(x.size(), markers)) {
    const QPointF centre = canvas.at(x[i], y[i]);
    if (!canvas.shows(centre)) continue;
    double radius = markers.radius * crowding;
    if (largest > 0)
      radius *=
          markers.sizes[i] > 0 ? std::clamp(2.4 * std::sqrt(markers.sizes[i] / largest), 0.45, 2.4) : 0.45;
    const bool hasValue = markers.values.size() > 0;
    const QString colour = hasValue                     ? markers.scale.colour(markers.values[i])
                           : markers.categories.empty() ? markers.colour
                                                        : categoryColour(markers.categories[i]);
    const QString rim = crowding < 0.6 ? "" : hasValue ? "#444444" : "#ffffff";
    canvas.dot(centre, radius, markers.isHollow ? "none" : colour, markers.isHollow ? colour : rim);

    const QString text = Canvas::elided(markers.texts.value(static_cast<int>(i)).simplified(), 120);
    if (text.isEmpty()) continue;
    const double width = Canvas::textWidth(text), gap = radius + 2;
    for (const QPointF corner : {QPointF(gap, -6), QPointF(-gap - width, -6), QPointF(-width / 2, -gap - 12),
                                 QPointF(-width / 2, gap)}) {
      const QRectF room(centre + corner, QSizeF(width, 12));
      const auto collides = [&](const auto &label) { return label.first.intersects(room); };
      if (!canvas.plotArea().contains(room) || std::any_of(labels.begin(), labels.end(), collides)) continue;
      labels.emplace_back(room, text);
      break;
    }
  }
  for (const auto &[room, text] : labels) canvas.text(room.center(), text, Canvas::Anchor::Middle);
}

double barWidth(Vector positions) {
  const auto end = std::remove_if(positions.begin(), positions.end(), [](double x) { return std::isnan(x); });
  std::sort(positions.begin(), end);
  double gap = kInfinity;
  for (Index i = 1; i < end - positions.begin(); ++i) {
    if (positions[i] > positions[i - 1]) gap = std::min(gap, positions[i] - positions[i - 1]);
  }
  return 0.8 * (std::isfinite(gap) ? gap : 1);
}

void drawBox(Canvas &canvas, QPointF corner, QPointF opposite, const QString &colour, double opacity) {
  if (!std::isfinite(corner.x() + corner.y() + opposite.x() + opposite.y())) return;
  canvas.box(QRectF(corner, opposite).normalized() & canvas.plotArea(), colour, opacity);
}

/// Halfway between the centres, and as far again at both ends.
Vector cellEdges(const Vector &centres) {
  const Index count = centres.size();
  if (count == 1) return Eigen::Vector2d(centres[0] - 0.5, centres[0] + 0.5);
  Vector edges(count + 1);
  edges.segment(1, count - 1) = (centres.head(count - 1) + centres.tail(count - 1)) / 2;
  edges[0] = 2 * centres[0] - edges[1];
  edges[count] = 2 * centres[count - 1] - edges[count - 1];
  return edges;
}

bool isDark(const QString &colour) {
  const auto channel = [&](int at) { return colour.mid(at, 2).toInt(nullptr, 16); };
  return 0.3 * channel(1) + 0.59 * channel(3) + 0.11 * channel(5) < 130;
}

}  // namespace

ColourScale Plot::adopt(ColourScale scale, const ConstMatrixRef &values) {
  const Vector all = values.reshaped();
  Scale range =
      Scale::covering({.minimum = scale.minimum, .maximum = scale.maximum}, {all.begin(), all.end()}, 0);
  if (scale.ramp == Ramp::Diverging && !(scale.minimum && scale.maximum)) {
    range.high = std::max(-range.low, range.high);
    range.low = -range.high;
  }
  scale.minimum = range.low;
  scale.maximum = range.high;
  mScale = scale;
  return scale;
}

Plot &Plot::points(const Vector &x, const Vector &y, const Markers &markers) {
  requireLength(x.size(), y.size());
  for (const Index size :
       {markers.sizes.size(), markers.values.size(), Index{std::ssize(markers.categories)}}) {
    if (size > 0) requireLength(x.size(), size);
  }
  cover(x, y);
  mMarginX = mMarginY = 0.05;
  if (x.size() > kMostPoints) mNote = tr("An even sample of the points is drawn.");
  Markers drawn = markers;
  const Swatch swatch = markers.isHollow ? Swatch::Ring : Swatch::Dot;
  drawn.colour = enlist({markers.label, markers.colour}, swatch, categoryColour(0)).colour;
  for (int i = 0; i < markers.categoryNames.size(); ++i)
    enlist({markers.categoryNames[i]}, swatch, categoryColour(i));
  if (markers.values.size() > 0) drawn.scale = adopt(markers.scale, markers.values);
  mMarks.emplace_back([=](Canvas &canvas) { drawPoints(canvas, x, y, drawn); });
  return *this;
}

Plot &Plot::bars(const Vector &x, const Vector &heights, const Pen &pen) {
  requireLength(x.size(), heights.size());
  const double half = barWidth(x) / 2;
  cover(x.array() - 1.4 * half, heights);
  cover(x.array() + 1.4 * half, Vector::Zero(1));
  if (!mY.minimum && !(heights.array() < 0).any()) mY.minimum = 0;
  const QString colour = enlist({pen.label, pen.colour, kBarOpacity}, Swatch::Area, categoryColour(0)).colour;
  mMarks.emplace_back([=](Canvas &canvas) {
    const double base = std::max(0.0, canvas.y.low);
    for (Index i = 0; i < x.size(); ++i)
      drawBox(canvas, canvas.at(x[i] - half, base), canvas.at(x[i] + half, heights[i]), colour, kBarOpacity);
  });
  return *this;
}

Plot &Plot::heatMap(const Vector &x, const Vector &y, const Matrix &values, const ColourScale &scale,
                    bool showsNumbers) {
  requireLength(x.size(), values.cols());
  requireLength(y.size(), values.rows());
  if (values.size() == 0) return *this;
  const Vector xs = cellEdges(x), ys = cellEdges(y);
  cover(xs, ys);
  mMarginY = mMarginX;
  mMarks.emplace_back([=, scale = adopt(scale, values)](Canvas &canvas) {
    const Index across = (x.size() - 1) / kMostCellsASide + 1, down = (y.size() - 1) / kMostCellsASide + 1;
    for (Index i = 0; i < y.size(); i += down) {
      for (Index j = 0; j < x.size(); j += across) {
        const Index nextRow = std::min(i + down, y.size()), nextColumn = std::min(j + across, x.size());
        const double value = values((i + nextRow) / 2, (j + nextColumn) / 2);
        if (std::isnan(value)) continue;
        const QRectF cell =
            QRectF(canvas.at(xs[j], ys[i]), canvas.at(xs[nextColumn], ys[nextRow])).normalized();
        const QString colour = scale.colour(value), text = formatNumber(value, 3);
        drawBox(canvas, cell.topLeft() - QPointF(0.5, 0.5), cell.bottomRight() + QPointF(0.5, 0.5), colour,
                1);  // no seams
        if (showsNumbers && Canvas::textWidth(text) < cell.width() && Canvas::kFontSize < cell.height()) {
          canvas.text(cell.center(), text, Canvas::Anchor::Middle, isDark(colour) ? "#ffffff" : "");
        }
      }
    }
  });
  return *this;
}

}  // namespace curvekrige
