// A plot's marks that are lines and areas.
#include <algorithm>
#include <cmath>

#include "processing/common/text.h"
#include "processing/report/canvas.h"

namespace curvekrige {
namespace {

constexpr Index kMostCurves = 300;
constexpr double kBundlePoints = 30000;
constexpr double kBandOpacity = 0.25;
constexpr const char *kGrey = "#666666";

Polyline place(const Canvas &canvas, const Vector &x, const Vector &y) {
  Polyline points;
  for (Index i = 0; i < x.size(); ++i) points.push_back(canvas.at(x[i], y[i]));
  return points;
}

Pen thin(Pen pen, bool isDashed) {
  if (pen.width == Pen().width) pen.width = 1;
  pen.isDashed |= isDashed;
  return pen;
}

}  // namespace

void Plot::requireLength(Index expected, Index given) {
  if (expected != given) throw std::logic_error("The vectors of a plot differ in length.");
}

void Plot::cover(const Vector &x, const Vector &y) {
  mXs.insert(mXs.end(), x.begin(), x.end());
  mYs.insert(mYs.end(), y.begin(), y.end());
}

Pen Plot::enlist(Pen pen, Swatch swatch, const QString &defaultColour) {
  if (pen.colour.isEmpty()) pen.colour = defaultColour;
  const auto isSame = [&](const Entry &entry) {
    return entry.pen.label == pen.label && entry.pen.colour == pen.colour;
  };
  if (!pen.label.isEmpty() && std::none_of(mLegend.begin(), mLegend.end(), isSame))
    mLegend.push_back({pen, swatch});
  return pen;
}

Plot &Plot::line(const Vector &x, const Vector &y, const Pen &pen) {
  requireLength(x.size(), y.size());
  cover(x, y);
  mMarks.emplace_back([x, y, pen = enlist(pen, Swatch::Line, categoryColour(0))](Canvas &canvas) {
    canvas.stroke(canvas.linePath(place(canvas, x, y)), pen);
  });
  return *this;
}

Plot &Plot::curves(const Vector &x, const Matrix &rows, const Pen &pen) {
  if (rows.rows() == 0) return *this;
  requireLength(x.size(), rows.cols());
  const Index count = std::min(rows.rows(), kMostCurves);
  if (count < rows.rows()) mNote = tr("An even sample of the curves is drawn.");
  Matrix shown(count, rows.cols());
  for (Index i = 0; i < count; ++i) shown.row(i) = rows.row(i * rows.rows() / count);
  cover(x, shown.reshaped());
  mMarks.emplace_back([x, shown, pen = enlist(thin(pen, false), Swatch::Line, kGrey)](Canvas &canvas) {
    const auto curves = static_cast<double>(shown.rows());
    const double grain = std::max(0.5, 2 * curves * canvas.plotArea().width() / kBundlePoints);
    for (const auto &row : shown.rowwise()) {
      canvas.stroke(canvas.linePath(place(canvas, x, row.transpose()), grain), pen,
                    std::clamp(2.2 / std::sqrt(curves), 0.1, 0.7));
    }
  });
  return *this;
}

Plot &Plot::band(const Vector &x, const Vector &lower, const Vector &upper, const Pen &pen) {
  requireLength(x.size(), lower.size());
  requireLength(x.size(), upper.size());
  cover(x, lower);
  cover({}, upper);
  const QString colour =
      enlist({pen.label, pen.colour, kBandOpacity}, Swatch::Area, categoryColour(0)).colour;
  mMarks.emplace_back([=](Canvas &canvas) {
    Polyline top, bottom;
    for (Index i = 0; i <= x.size(); ++i) {
      if (i == x.size() || !std::isfinite(x[i] + lower[i] + upper[i])) {
        top.insert(top.end(), bottom.rbegin(), bottom.rend());
        canvas.fill(canvas.areaPath(std::exchange(top, {})), colour, kBandOpacity);
        bottom.clear();
        continue;
      }
      const QPointF high = canvas.at(x[i], upper[i]), low = canvas.at(x[i], lower[i]);
      if (top.empty() || canvas.isProfile || std::abs(high.x() - top.back().x()) >= 0.5) {
        top.push_back(high);
        bottom.push_back(low);
      }
      top.back().setY(std::min(top.back().y(), high.y()));
      bottom.back().setY(std::max(bottom.back().y(), low.y()));
    }
  });
  return *this;
}

Plot &Plot::horizontalLine(double y, const Pen &pen) {
  mYs.push_back(y);
  mMarks.emplace_back([y, pen = enlist(thin(pen, true), Swatch::Line, kGrey)](Canvas &canvas) {
    const Scale &along = canvas.isProfile ? canvas.y : canvas.x;
    canvas.stroke(canvas.linePath({canvas.at(along.low, y), canvas.at(along.high, y)}), pen);
  });
  return *this;
}

Plot &Plot::verticalLine(double x, const Pen &pen) {
  mXs.push_back(x);
  mMarks.emplace_back([x, pen = enlist(thin(pen, true), Swatch::Line, kGrey)](Canvas &canvas) {
    const Scale &along = canvas.isProfile ? canvas.x : canvas.y;
    canvas.stroke(canvas.linePath({canvas.at(x, along.low), canvas.at(x, along.high)}), pen);
  });
  return *this;
}

Plot &Plot::diagonal(const Pen &pen) {
  mMarks.emplace_back([pen = enlist(thin(pen, true), Swatch::Line, kGrey)](Canvas &canvas) {
    const double low = canvas.x.low, high = canvas.x.high;
    canvas.stroke(canvas.linePath({canvas.at(low, low), canvas.at(high, high)}), pen);
  });
  return *this;
}

Plot &Plot::outline(const std::vector<Matrix> &rings, const Pen &pen, bool isFilled) {
  for (const Matrix &ring : rings) cover(ring.col(0), ring.col(1));
  mMarginX = std::max(mMarginX, 0.04);
  const Pen entry = isFilled ? Pen{pen.label, pen.colour, kBandOpacity} : thin(pen, false);
  Pen edge = thin(pen, false);
  edge.colour = enlist(entry, isFilled ? Swatch::Area : Swatch::Line, kGrey).colour;
  mMarks.emplace_back([=](Canvas &canvas) {
    QString path;
    for (const Matrix &ring : rings) {
      Polyline points = place(canvas, ring.col(0), ring.col(1));
      const auto isNear = [](QPointF a, QPointF b) { return (a - b).manhattanLength() < 1; };
      Polyline kept;
      std::copy_if(points.begin(), points.end(), std::back_inserter(kept),
                   [&](QPointF p) { return kept.empty() || !isNear(kept.back(), p); });
      path += canvas.areaPath(kept);
    }
    if (isFilled) canvas.fill(path, edge.colour, kBandOpacity);
    canvas.stroke(path, edge);
  });
  return *this;
}

}  // namespace curvekrige
