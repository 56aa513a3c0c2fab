#include "processing/parameters/smoothing.h"

#include "curvekrige/curves/splines.h"
#include "processing/text.h"

namespace curvekrige {

QStringList basisWords() { return {"auto", "none", "bspline", "pspline", "fourier", "legendre"}; }

Parameter declareSmoothing(Declaration &declaration, const QString &automatic) {
  const Parameter basis = declaration.choice(
      "BASIS", tr("Basis of the curves"), basisWords(),
      tr("None joins the samples by straight lines, and fourier suits cycles.") + ' ' + automatic);
  declaration
      .integer("NBASIS", tr("Number of basis functions"),
               tr("Default: chosen by generalised cross-validation."))
      .atLeast(1)
      .atMost(Basis::kLargestSize);
  declaration.integer("ORDER", tr("Order of the splines"), tr("The degree plus one: 4 is cubic."))
      .byDefault(4)
      .atLeast(1)
      .atMost(Splines::kHighestOrder);
  declaration
      .number("LAMBDA", tr("Roughness penalty"),
              tr("Multiplies the integrated squared second derivative; for P-splines, the squared second "
                 "differences. Default: chosen by generalised cross-validation."))
      .atLeast(0);
  declaration
      .number(
          "PERIOD", tr("Period of the Fourier basis"),
          tr("In the unit of the times, or in days for dates. Default: the record's length plus one step."))
      .atLeast(0);
  return basis;
}

SmoothingOptions readSmoothing(const Run &run) {
  return {static_cast<BasisChoice>(run.choiceIndex("BASIS")), run.integer("NBASIS"),
          run.integer("ORDER").value_or(4), run.number("LAMBDA"), run.number("PERIOD")};
}

SmoothingOptions readAskedSmoothing(const Run &run) {
  SmoothingOptions options = readSmoothing(run);
  if (!options.isSpecified()) options.basis = BasisChoice::None;
  return options;
}

Parameter declareComponents(Declaration &declaration, const QString &help) {
  return declaration.integer("COMPONENTS", tr("Number of principal components"), help).atLeast(1);
}

}  // namespace curvekrige
