// Variograms as text: "5 Nug + 100 Exp(1.5)", "60 Mat(300, kappa=1.5)", "9 Sph(2, angle=160, ratio=0.4)".
#pragma once

#include <string>
#include <string_view>

#include "curvekrige/variogram/variogram.h"

namespace curvekrige {

/// Reads models separated by semicolons. Throws InputError, quoting the faulty term. Sills may be negative,
/// as those of cross-variograms are.
std::vector<Variogram> parseVariograms(std::string_view text);

/// Throws InputError if a sill is negative.
void requireDirect(const Variogram &variogram);

/// Text that parseVariograms() reads back; exactly so with 17 digits.
std::string toText(const Variogram &variogram, int digits = 10);
std::string toText(const std::vector<Variogram> &variograms, int digits = 10);

/// "exponential", "spherical" and so on.
std::string familyName(Family family);

}  // namespace curvekrige
