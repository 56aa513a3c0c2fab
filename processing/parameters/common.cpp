#include "processing/parameters/common.h"

#include "processing/input/messages.h"
#include "processing/text.h"

namespace curvekrige {

Parameter declareSlices(Declaration &declaration) {
  return declaration.text(
      "SLICES", tr("Slices"),
      tr("Times or dates, as a list or as first:last:step. Default: the observed times."));
}

void declareThreads(Declaration &declaration) {
  declaration.integer("THREADS", tr("Threads"), tr("Default: all cores. Results do not depend on it."))
      .atLeast(0)
      .atMost(1024);
}

void declareSeed(Declaration &declaration, const QString &help) {
  declaration.integer("SEED", tr("Random seed"), help).byDefault(1);
}

std::uint64_t readSeed(const Run &run) { return run.integer("SEED").value_or(1); }

void declareConfidence(Declaration &declaration) {
  declaration
      .number("CONFIDENCE", tr("Confidence of intervals"),
              tr("The share of new observations that should fall between the lower and the upper bound."))
      .byDefault(0.9);
}

double readConfidence(const Run &run) {
  const double confidence = run.number("CONFIDENCE").value_or(0.9);
  if (confidence <= 0 || confidence >= 1) refuse(tr("CONFIDENCE must lie between 0 and 1, such as 0.9."));
  return confidence;
}

Vector readNumbers(const Run &run, const QString &parameter) {
  const QStringList items = run.text(parameter).split(QRegularExpression("[,;\\s]"), Qt::SkipEmptyParts);
  Vector numbers(items.size());
  for (int k = 0; k < items.size(); ++k) {
    bool isNumber = false;
    numbers[k] = items[k].toDouble(&isNumber);
    if (!isNumber || !std::isfinite(numbers[k]))
      refuse(tr("%1 holds '%2'. Give numbers with a decimal point, separated by commas.")
                 .arg(parameter, input::excerpt(items[k])));
  }
  return numbers;
}

}  // namespace curvekrige
