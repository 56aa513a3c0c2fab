// Declares an algorithm's parameters in one line each.
#pragma once

#include <qgsprocessingoutputs.h>
#include <qgsprocessingparameters.h>

#include <memory>
#include <vector>

#include "processing/text.h"

namespace curvekrige {

/// Refines a parameter just declared. It starts optional, and under the dialog's advanced heading.
class Parameter {
public:
  explicit Parameter(QgsProcessingParameterDefinition *definition) : mDefinition(definition) {}
  /// Shows it in the main part of the dialog.
  Parameter &basic();
  /// Makes it basic and mandatory.
  Parameter &required();
  Parameter &byDefault(const QVariant &value);
  Parameter &atLeast(double minimum);
  Parameter &atMost(double maximum);
  QgsProcessingParameterDefinition *definition() const { return mDefinition; }

private:
  QgsProcessingParameterDefinition *mDefinition;
};

/// Collects parameters and results in the dialog's order. Each has a name, a label and a sentence of help.
class Declaration {
public:
  /// Takes ownership of any kind of parameter.
  Parameter add(QgsProcessingParameterDefinition *definition, const QString &help);
  Parameter number(const QString &name, const QString &label, const QString &help);
  Parameter integer(const QString &name, const QString &label, const QString &help);
  Parameter text(const QString &name, const QString &label, const QString &help);
  Parameter flag(const QString &name, const QString &label, const QString &help);
  /// The first word is the default.
  Parameter choice(const QString &name, const QString &label, const QStringList &words, const QString &help);
  /// A field of the layer in the parameter `layer`.
  Parameter field(const QString &name, const QString &label, const QString &layer, const QString &help);
  Parameter fields(const QString &name, const QString &label, const QString &layer, const QString &help);

  void numberResult(const QString &name, const QString &label);
  void textResult(const QString &name, const QString &label);

private:
  friend class Algorithm;
  std::vector<std::unique_ptr<QgsProcessingParameterDefinition>> mParameters;
  std::vector<std::unique_ptr<QgsProcessingOutputDefinition>> mResults;
};

}  // namespace curvekrige
