// Variograms as text: "5 Nug + 100 Exp(1.5)", "60 Mat(300, kappa=1.5)", "9 Sph(2, angle=160, ratio=0.4)".
//
// The covariates are z1, z2 and so on. "9 Exp(2, z1=500)" has one in its distance, "1 Gau(inf, z1=500)" is a
// curved effect, and "1 Exp(2, slope=z1, centre=2000, unit=600)" a slope that varies in space.
// "1 Exp(inf, slope=z1, centre=2000, unit=600)" is a shrunk slope.
//
// Supported: part of curvekrige.h.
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

/// For people, with four digits. Where a scale is so far beyond the stations' `diameter` that only the start
/// of the curve shows, the structure is given by its rise over that diameter. `covariates` are their names.
/// Shrunk slopes are given together, by the sum of their sills.
std::string describe(const std::vector<Variogram> &variograms, double diameter,
                     const std::vector<std::string> &covariates = {});

/// "exponential", "spherical" and so on.
std::string familyName(Family family);

}  // namespace curvekrige
