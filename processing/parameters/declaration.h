// An algorithm's parameters and results, in the dialog's order.
#pragma once

#include <qgsprocessingoutputs.h>

#include <memory>
#include <vector>

#include "processing/common/text.h"
#include "processing/parameters/definitions.h"
#include "processing/parameters/results.h"

namespace curvekrige {

/// Refines a parameter just added. It starts optional, and under the dialog's advanced heading.
class Declared {
public:
  explicit Declared(QgsProcessingParameterDefinition *definition) : mDefinition(definition) {}
  /// Shows it in the main part of the dialog.
  Declared &basic();
  /// Makes it basic and mandatory.
  Declared &required();
  /// Makes an output basic, and sets it to a temporary layer in the dialog. The command line is unaffected.
  Declared &createdByDefault();
  /// Lowers a number's limit.
  Declared &atMost(double maximum);

private:
  QgsProcessingParameterDefinition *mDefinition;
};

class Declaration {
public:
  /// `parameter` must be a constant that lasts. `help` replaces its own.
  template <std::derived_from<Parameter> Kind>
  Declared add(const Kind &parameter, const QString &help = {}) {
    return take(parameter, define(parameter), help);
  }

  template <typename T>
  void add(const Result<T> &result) {
    using Kind =
        std::conditional_t<std::is_same_v<T, QString>, QgsProcessingOutputString, QgsProcessingOutputNumber>;
    mResults.push_back(std::make_unique<Kind>(result.name, tr(result.label)));
  }

private:
  friend class Algorithm;
  Declared take(const Parameter &parameter, QgsProcessingParameterDefinition *definition,
                const QString &help);

  std::vector<const Parameter *> mParameters;
  std::vector<std::unique_ptr<QgsProcessingParameterDefinition>> mDefinitions;
  std::vector<std::unique_ptr<QgsProcessingOutputDefinition>> mResults;
};

}  // namespace curvekrige
