// How a result looks when it opens in QGIS.
#pragma once

#include <QString>

namespace curvekrige {

/// The geometry of a table's rows.
enum class Shape { None, Point, Polygon };

/// For a raster, `field` stays empty. Ranges and categories are gathered while the output is written.
struct Style {
  enum class Kind {
    None,
    Values,
    Uncertainty,
    Probability,
    Diverging,
    Categories,
    Ranks,
    Errors,
    Rain,
    Direction
  };

  Kind kind = Kind::None;
  QString field;
  QString colourField;  ///< Of Ranks and Errors
  // Of Diverging
  double centre = 0;
  bool isBlueAbove = false;  ///< As for wetter than usual
  /// The second half of a raster's bands holds the opacity of the first, which fades what is not significant.
  bool hasOpacities = false;

  static Style values(const QString &field = {}) { return {Kind::Values, field}; }
  static Style uncertainty(const QString &field = {}) { return {Kind::Uncertainty, field}; }
  /// Classes that grow as 1, 2, 5, with zero clear.
  static Style rain() { return {Kind::Rain}; }
  /// Colours that meet again after 360 degrees.
  static Style direction() { return {Kind::Direction}; }
  /// From 0 to 1.
  static Style probability(const QString &field = {}) { return {Kind::Probability, field}; }
  /// Symmetric about zero, as for scores.
  static Style diverging(const QString &field = {}) { return {Kind::Diverging, field}; }
  /// A whole number n from 1 takes categoryColour(n - 1), and 0, empty or false is grey. Words take the
  /// colours in alphabetical order.
  static Style categories(const QString &field) { return {Kind::Categories, field}; }
  /// Points labelled with their rank, and coloured by the categories of `action`.
  static Style ranks(const QString &rank, const QString &action) { return {Kind::Ranks, rank, action}; }
  /// Points sized by `error`, and coloured by `bias` about zero.
  static Style errors(const QString &error, const QString &bias) { return {Kind::Errors, error, bias}; }
};

}  // namespace curvekrige
