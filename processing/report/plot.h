// Plots as SVG, within what browsers and QSvgRenderer both draw.
#pragma once

#include <QStringList>
#include <functional>
#include <optional>
#include <vector>

#include "curvekrige/core/types.h"
#include "processing/input/data/timeaxis.h"
#include "processing/report/palette.h"

namespace curvekrige {

class Canvas;

struct Axis {
  QString label;
  TimeAxis time;                           ///< What its numbers stand for
  std::optional<double> minimum, maximum;  ///< Default: the data's, with a margin
  QStringList categories;                  ///< Names of the positions 0, 1, ...; on y they run downwards
  bool isWhole = false;                    ///< Ticks at whole numbers only, or among dates at whole months
};

struct Pen {
  QString label;   ///< For the legend; empty for no entry
  QString colour;  ///< Default: the first category's, or grey for bundles, outlines and reference lines
  double width = 1.8;
  bool isDashed = false;
};

/// Turns numbers into colours, and shows a colour bar. Unless its ends are set, Ramp::Diverging is symmetric
/// about zero.
struct ColourScale {
  QString label;
  Ramp ramp = Ramp::Values;
  std::optional<double> minimum, maximum;

  /// With both ends set.
  QString colour(double value) const { return rampColour(ramp, (value - *minimum) / (*maximum - *minimum)); }
};

/// Each vector is empty, or has an entry per point.
struct Markers {
  QString label;
  QString colour;
  double radius = 3.2;
  bool isHollow = false;
  Vector sizes;   ///< Areas are in proportion to these
  Vector values;  ///< Coloured through `scale`
  ColourScale scale;
  std::vector<int> categories;  ///< Coloured by categoryColour()
  QStringList categoryNames;    ///< For the legend, by category
  QStringList texts;            ///< Written beside the points
};

/// Marks are drawn in the order added. NaN breaks a line and omits a point. Very many curves or points are
/// thinned, and the plot then says so.
class Plot {
public:
  /// Depth runs downward, so curves along it are drawn upright.
  Plot(Axis x, Axis y);
  /// Equal scales on both axes; for longitude and latitude, at the middle latitude and across the date line.
  static Plot map(bool isGeographic);

  Plot &line(const Vector &x, const Vector &y, const Pen &pen = {});
  /// A faint line for each row of `rows`.
  Plot &curves(const Vector &x, const Matrix &rows, const Pen &pen = {});
  Plot &band(const Vector &x, const Vector &lower, const Vector &upper, const Pen &pen = {});
  Plot &points(const Vector &x, const Vector &y, const Markers &markers = {});
  /// Upright bars from zero.
  Plot &bars(const Vector &x, const Vector &heights, const Pen &pen = {});
  Plot &horizontalLine(double y, const Pen &pen = {});
  Plot &verticalLine(double x, const Pen &pen = {});
  /// The line y = x.
  Plot &diagonal(const Pen &pen = {});
  /// Closed rings, each with a row per vertex. A fill leaves out the holes.
  Plot &outline(const std::vector<Matrix> &rings, const Pen &pen = {}, bool isFilled = false);
  /// `values(i, j)` is the cell centred on `x(j)`, `y(i)`. Cells of a small table can show their numbers.
  Plot &heatMap(const Vector &x, const Vector &y, const Matrix &values, const ColourScale &scale = {},
                bool showsNumbers = false);

  /// In pixels. The legend adds to the height.
  Plot &resize(int width, int height);
  int width() const { return mWidth; }
  QString svg() const;

private:
  enum class Swatch { Line, Area, Dot, Ring };
  struct Entry {
    Pen pen;  ///< The width of an area is its opacity
    Swatch swatch;
  };

  static void requireLength(Index expected, Index given);
  void cover(const Vector &x, const Vector &y);
  Pen enlist(Pen pen, Swatch swatch, const QString &defaultColour);
  ColourScale adopt(ColourScale scale, const ConstMatrixRef &values);
  Canvas layOut() const;
  /// Returns the height of the plot with it.
  double drawLegend(Canvas &canvas, double top) const;

  Axis mX, mY;
  bool mIsMap = false, mIsGeographic = false;
  double mMarginX = 0, mMarginY = 0.04;  ///< Shares of the data's range
  int mWidth = 520, mHeight = 340;
  std::vector<double> mXs, mYs;  ///< Values that the axes must cover
  std::vector<std::function<void(Canvas &)>> mMarks;
  std::vector<Entry> mLegend;
  std::optional<ColourScale> mScale;
  QString mNote;
};

}  // namespace curvekrige
