// The adapter between QGIS and our algorithms, and the one place where exceptions become QGIS's.
#pragma once

#include <qgsprocessingalgorithm.h>

#include <exception>

#include "processing/common/log.h"
#include "processing/parameters/arguments.h"
#include "processing/parameters/declaration.h"

namespace curvekrige {

enum class Group { Curves, Prediction, Patterns, Networks };

/// An algorithm's work. It owns its options and sources, and runs once, on any thread.
using Job = std::function<Results(Log &)>;

/// Everything that makes one algorithm. Its icon is icons/<id>.svg.
struct AlgorithmDefinition {
  QString id;
  Group group;
  QString title;
  QString tags;  ///< Separated by commas
  QString help;  ///< Plain paragraphs; the first sentence stands alone as the summary
  void (*declare)(Declaration &);
  /// On the main thread: reads the parameters and opens the sources, but reads no data.
  Job (*prepare)(const Arguments &);
};

class Algorithm final : public QgsProcessingAlgorithm {
public:
  explicit Algorithm(AlgorithmDefinition definition) : mDefinition(std::move(definition)) {}

  QString name() const override { return mDefinition.id; }
  QString displayName() const override { return mDefinition.title; }
  QString group() const override;
  QString groupId() const override;
  QStringList tags() const override { return mDefinition.tags.split(','); }
  QString shortDescription() const override { return mDefinition.help.section(". ", 0, 0) + '.'; }
  QString shortHelpString() const override { return mDefinition.help; }
  QString helpUrl() const override;
  QString svgIconPath() const override;
  QIcon icon() const override { return QIcon(svgIconPath()); }
  bool checkParameterValues(const QVariantMap &parameters, QgsProcessingContext &context,
                            QString *message) const override;

  /// Once the algorithm is initialised, as create() leaves it.
  Arguments argumentsOf(const QVariantMap &parameters, QgsProcessingContext &context) const {
    return {*this, mDeclared, parameters, context};
  }

protected:
  QgsProcessingAlgorithm *createInstance() const override { return new Algorithm(mDefinition); }
  void initAlgorithm(const QVariantMap &configuration) override;
  bool prepareAlgorithm(const QVariantMap &parameters, QgsProcessingContext &context,
                        QgsProcessingFeedback *feedback) override;
  QVariantMap processAlgorithm(const QVariantMap &parameters, QgsProcessingContext &context,
                               QgsProcessingFeedback *feedback) override;

private:
  /// What prepareAlgorithm() leaves for processAlgorithm().
  struct Prepared {
    std::shared_ptr<Staging> staging;
    Job job;
    int threads = 0;
    std::exception_ptr error;
    QStringList warnings;
  };

  AlgorithmDefinition mDefinition;
  std::vector<const Parameter *> mDeclared;
  Prepared mPrepared;
};

}  // namespace curvekrige
