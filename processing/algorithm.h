// The adapter between QGIS and our algorithms, and the one place where exceptions become QGIS's.
#pragma once

#include <qgsprocessingalgorithm.h>

#include "processing/parameters/declaration.h"
#include "processing/run.h"

namespace curvekrige {

enum class Group { Curves, Prediction, Patterns, Networks };

/// Everything that makes one algorithm. Its icon is icons/<id>.svg.
struct Recipe {
  QString id;
  Group group;
  QString title;
  QString tags;  ///< Separated by commas
  QString help;  ///< Plain paragraphs; the first sentence stands alone as the summary
  void (*declare)(Declaration &);
  void (*execute)(Run &);
};

class Algorithm final : public QgsProcessingAlgorithm {
public:
  explicit Algorithm(Recipe recipe) : mRecipe(std::move(recipe)) {}

  QString name() const override { return mRecipe.id; }
  QString displayName() const override { return mRecipe.title; }
  QString group() const override;
  QString groupId() const override;
  QStringList tags() const override { return mRecipe.tags.split(','); }
  QString shortDescription() const override { return mRecipe.help.section(". ", 0, 0) + '.'; }
  QString shortHelpString() const override { return mRecipe.help; }
  QString svgIconPath() const override;
  QIcon icon() const override { return QIcon(svgIconPath()); }
  bool checkParameterValues(const QVariantMap &parameters, QgsProcessingContext &context,
                            QString *message) const override;

protected:
  QgsProcessingAlgorithm *createInstance() const override { return new Algorithm(mRecipe); }
  void initAlgorithm(const QVariantMap &configuration) override;
  QVariantMap processAlgorithm(const QVariantMap &parameters, QgsProcessingContext &context,
                               QgsProcessingFeedback *feedback) override;

private:
  Recipe mRecipe;
};

}  // namespace curvekrige
