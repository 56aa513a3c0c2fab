// The parameters that turn samples into curves.
#pragma once

#include "curvekrige/curves/smoothing.h"
#include "curvekrige/curves/splines.h"
#include "processing/parameters/common.h"

namespace curvekrige {

inline constexpr Choice<BasisChoice> kBasis(
    "BASIS", QT_TR_NOOP("Basis of the curves"),
    QT_TR_NOOP("None joins the samples by straight lines, and fourier suits cycles."),
    {{"auto", BasisChoice::Auto},
     {"none", BasisChoice::None},
     {"bspline", BasisChoice::BSpline},
     {"pspline", BasisChoice::PSpline},
     {"fourier", BasisChoice::Fourier},
     {"legendre", BasisChoice::Legendre}});
inline constexpr OptionalInteger kBasisSize("NBASIS", QT_TR_NOOP("Number of basis functions"),
                                            QT_TR_NOOP("Default: chosen by generalised cross-validation."),
                                            {.atLeast = 1, .atMost = Basis::kLargestSize});
inline constexpr Integer kOrder("ORDER", QT_TR_NOOP("Order of the splines"),
                                QT_TR_NOOP("The degree plus one: 4 is cubic."), 4,
                                {.atLeast = 1, .atMost = Splines::kHighestOrder});
inline constexpr OptionalNumber kLambda(
    "LAMBDA", QT_TR_NOOP("Roughness penalty"),
    QT_TR_NOOP("Multiplies the integrated squared second derivative; for P-splines, the squared second "
               "differences. Default: chosen by generalised cross-validation."),
    {.atLeast = 0});
inline constexpr OptionalNumber kPeriod(
    "PERIOD", QT_TR_NOOP("Period of the Fourier basis"),
    QT_TR_NOOP("In the unit of the times, or in days for dates. Default: the record's length plus one step."),
    {.atLeast = 0});

inline constexpr OptionalInteger kComponents("COMPONENTS", QT_TR_NOOP("Number of principal components"), "",
                                             {.atLeast = 1});

/// BASIS, which it returns, and NBASIS, ORDER, LAMBDA and PERIOD. `automatic` is a sentence on what auto does
/// in this algorithm.
Declared declareSmoothing(Declaration &declaration, const QString &automatic);
SmoothingOptions readSmoothing(const Arguments &arguments);
/// The same, where auto does not smooth.
SmoothingOptions readAskedSmoothing(const Arguments &arguments);

}  // namespace curvekrige
