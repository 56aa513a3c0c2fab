// Writes SVG elements in pixels. It clips by geometry, because QSvgRenderer ignores clip paths.
#pragma once

#include <QRectF>

#include "processing/report/scale.h"

namespace curvekrige {

/// Makes any text safe as the content of an HTML or SVG element or attribute.
QString escapeMarkup(const QString &text);

using Polyline = std::vector<QPointF>;

class Canvas {
public:
  static constexpr double kFontSize = 12;
  enum class Anchor { Start, Middle, End };

  Scale x, y;
  bool wrapsLongitude = false;
  bool isProfile = false;  ///< at() then takes a depth, which it puts on y, and a value

  /// The area inside the axes.
  QRectF plotArea() const { return QRectF(QPointF(x.start, y.end), QPointF(x.end, y.start)).normalized(); }
  QPointF at(double xValue, double yValue) const;
  bool shows(QPointF point) const;

  /// Path data for a line inside the plot area: broken at NaN, and with at most a few points in each `grain`
  /// pixels of width where it runs left to right.
  QString linePath(const Polyline &points, double grain = 0.5) const;
  /// Path data for the part of a polygon inside the plot area.
  QString areaPath(Polyline points) const;

  void stroke(const QString &path, const Pen &pen, double opacity = 1);
  void fill(const QString &path, const QString &colour, double opacity = 1);
  /// These ignore the plot area.
  void segment(QPointF from, QPointF to, const Pen &pen);
  void box(const QRectF &rectangle, const QString &colour, double opacity = 1);
  void dot(QPointF centre, double radius, const QString &colour, const QString &rim);
  /// `point` is level with the middle of the first line. An angle turns the text anticlockwise about it.
  void text(QPointF point, const QString &text, Anchor anchor, const QString &colour = {}, int angle = 0);

  /// A generous estimate for the longest line, as no font is at hand.
  static double textWidth(const QString &text);
  static QString elided(const QString &text, double width);
  QString svg(double width, double height) const;

private:
  QString mBody;
};

}  // namespace curvekrige
