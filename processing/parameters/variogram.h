// The parameters of a variogram, fitted or given.
#pragma once

#include "curvekrige/variogram/fit.h"
#include "processing/parameters/common.h"

namespace curvekrige {

inline constexpr Choice<std::optional<Family>> kFamily("MODEL", QT_TR_NOOP("Variogram model"), "",
                                                       {{"auto", std::nullopt},
                                                        {"exponential", Family::Exponential},
                                                        {"spherical", Family::Spherical},
                                                        {"gaussian", Family::Gaussian},
                                                        {"matern", Family::Matern},
                                                        {"wave", Family::Wave},
                                                        {"stable", Family::Stable},
                                                        {"cubic", Family::Cubic},
                                                        {"gneiting", Family::Gneiting},
                                                        {"power", Family::Power}});
static_assert(kFamily.count == kFamilyCount + 1);
inline constexpr Choice<FitMethod> kFit(
    "FIT", QT_TR_NOOP("Fitting method"),
    QT_TR_NOOP("Restricted maximum likelihood, or weighted or ordinary least squares on the empirical "
               "variogram. None needs starting values."),
    {{"auto", FitMethod::Auto}, {"reml", FitMethod::Reml}, {"wls", FitMethod::Wls}, {"ols", FitMethod::Ols}});
inline constexpr OptionalNumber kNugget("NUGGET", QT_TR_NOOP("Nugget"),
                                        QT_TR_NOOP("Fixed where set, else fitted."), {.atLeast = 0});
inline constexpr OptionalNumber kKappa(
    "KAPPA", QT_TR_NOOP("Smoothness (kappa)"),
    QT_TR_NOOP("Of the Matérn and stable models. Fixed where set, else fitted."), {.atLeast = 0});
inline constexpr Flag kNested("NESTED", QT_TR_NOOP("Fit two structures"),
                              QT_TR_NOOP("One of short range and one of long range."));
inline constexpr Flag kAnisotropy("ANISOTROPY", QT_TR_NOOP("Fit a direction"),
                                  QT_TR_NOOP("Lets the range be longer in one direction than across it."));
inline constexpr OptionalInteger kBins(
    "BINS", QT_TR_NOOP("Number of distance bins"),
    QT_TR_NOOP("Equal bins from distance 0. Zero keeps every pair, as a cloud. Default: to suit the pairs."),
    {.atLeast = 0, .atMost = 10000});
inline constexpr OptionalNumber kMaxDistance(
    "MAX_DISTANCE", QT_TR_NOOP("Largest distance between pairs"),
    QT_TR_NOOP("For the empirical variogram; in metres for longitude and latitude. Default: half the "
               "stations' extent, or all of it for fewer than 20."),
    {.atLeast = 0});
inline constexpr Choice<bool> kRobustEstimator(
    "ESTIMATOR", QT_TR_NOOP("Variogram estimator"),
    QT_TR_NOOP("Robust, Cressie and Hawkins's, gives odd stations less weight in the bins."),
    {{"classical", false}, {"robust", true}});

inline constexpr Text kVariogram(
    "VARIOGRAM", QT_TR_NOOP("Given variogram"),
    QT_TR_NOOP("Used instead of a fit, in gstat's notation: 5 Nug + 100 Exp(1500). Ranges are in "
               "metres for longitude and latitude. Semicolons separate several models."));
inline constexpr Result<QString> kVariogramResult("VARIOGRAM", QT_TR_NOOP("Variogram used"));

/// MODEL, which it returns, to ESTIMATOR.
Declared declareVariogramFit(Declaration &declaration);
VariogramOptions readVariogramFit(const Arguments &arguments);
/// Empty if VARIOGRAM is unset.
std::vector<Variogram> readGivenVariograms(const Arguments &arguments);

}  // namespace curvekrige
