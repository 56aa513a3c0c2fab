// QGIS's definition of each kind of parameter. The caller owns it.
#pragma once

#include <qgsprocessingparameters.h>

#include "processing/parameters/parameter.h"

namespace curvekrige {

QgsProcessingParameterDefinition *define(const OptionalNumber &parameter);
QgsProcessingParameterDefinition *define(const OptionalInteger &parameter);
QgsProcessingParameterDefinition *define(const Number &parameter);
QgsProcessingParameterDefinition *define(const Integer &parameter);
QgsProcessingParameterDefinition *define(const Text &parameter);
QgsProcessingParameterDefinition *define(const Flag &parameter);
QgsProcessingParameterDefinition *define(const CrsName &parameter);
QgsProcessingParameterDefinition *define(const Extent &parameter);
QgsProcessingParameterDefinition *define(const VectorLayer &parameter);
QgsProcessingParameterDefinition *define(const Layers &parameter);
QgsProcessingParameterDefinition *define(const Polygons &parameter);
QgsProcessingParameterDefinition *define(const Lines &parameter);
QgsProcessingParameterDefinition *define(const PolygonsOrLines &parameter);
QgsProcessingParameterDefinition *define(const Raster &parameter);
QgsProcessingParameterDefinition *define(const Rasters &parameter);
QgsProcessingParameterDefinition *define(const FieldName &parameter);
QgsProcessingParameterDefinition *define(const FieldNames &parameter);
QgsProcessingParameterDefinition *define(const Expression &parameter);
QgsProcessingParameterDefinition *define(const InputFile &parameter);
QgsProcessingParameterDefinition *define(const RasterOutput &parameter);
QgsProcessingParameterDefinition *define(const FolderOutput &parameter);
QgsProcessingParameterDefinition *define(const TableOutput &parameter);
QgsProcessingParameterDefinition *define(const FileOutput &parameter);

QgsProcessingParameterDefinition *defineChoice(const Parameter &parameter, const QStringList &words);
template <typename T>
QgsProcessingParameterDefinition *define(const Choice<T> &parameter) {
  return defineChoice(parameter, parameter.words());
}

}  // namespace curvekrige
