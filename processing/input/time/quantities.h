// Positions along a curve that are no dates: numbers, depths and depth intervals. Texts are folded.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "processing/input/data/sites.h"

namespace curvekrige::input {

/// 15, 2.5 cm, or the interval 0-5cm.
struct Quantity {
  double low = 0, high = 0;
  QString unit;
};

std::optional<Quantity> parseQuantity(std::string_view text);

/// The usual spelling of a unit of depth, wavelength, pressure or duration; empty for another word.
QString unitNamed(std::string_view word);

bool isDepthUnit(const QString &unit);

/// The factor from one unit to another, if they are the same or both are lengths.
std::optional<double> unitFactor(const QString &from, const QString &to);

/// All texts in their smallest unit, with intervals at their middles, and with their ends if all may be
/// horizons. Nothing if one is no such quantity.
std::optional<Slices> parseQuantities(const std::vector<std::string> &texts);

}  // namespace curvekrige::input
