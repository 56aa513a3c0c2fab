#include "processing/output/destinations.h"

#include "processing/compat.h"
#include "processing/output/staging.h"

namespace curvekrige {
namespace {

Parameter declareOutput(Declaration &declaration, QgsProcessingDestinationParameter *output,
                        const QString &help) {
  output->setCreateByDefault(false);
  return declaration.add(output, help);
}

}  // namespace

Parameter declareRaster(Declaration &declaration, const QString &name, const QString &label,
                        const QString &help) {
  return declareOutput(declaration, new QgsProcessingParameterRasterDestination(name, label), help);
}

Parameter declareTable(Declaration &declaration, const QString &name, const QString &label, Shape shape,
                       const QString &help) {
  const auto type = shape == Shape::Point     ? compat::kPointSource
                    : shape == Shape::Polygon ? compat::kPolygonSource
                                              : compat::kTableSource;
  return declareOutput(declaration, new QgsProcessingParameterFeatureSink(name, label, type), help);
}

Parameter declareFolder(Declaration &declaration, const QString &name, const QString &label,
                        const QString &help) {
  return declareOutput(declaration, new QgsProcessingParameterFolderDestination(name, label), help);
}

Parameter declareFile(Declaration &declaration, const QString &name, const QString &label,
                      const QString &filter, const QString &help) {
  return declareOutput(declaration, new QgsProcessingParameterFileDestination(name, label, filter), help);
}

Parameter declareReport(Declaration &declaration, const QString &help) {
  return declareFile(declaration, "OUTPUT_REPORT", tr("Report"), tr("HTML files") + " (*.html)", help);
}

Parameter createdByDefault(Parameter output) {
  dynamic_cast<QgsProcessingDestinationParameter &>(*output.definition()).setCreateByDefault(true);
  return output.basic();
}

void writeFile(Run &run, const QString &parameter, const QByteArray &contents) {
  StagedOutput *output = run.staging().open(parameter);
  if (!output) return;
  output->writeWhole(output->stagedPath(), contents);
  output->finish();
}

}  // namespace curvekrige
