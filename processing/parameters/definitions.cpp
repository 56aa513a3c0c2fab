#include "processing/parameters/definitions.h"

#include <cmath>

#include "processing/common/compat.h"
#include "processing/common/qtcompat.h"
#include "processing/common/text.h"
#include "processing/input/sources/files.h"
#include "processing/input/sources/members.h"
#include "processing/input/sources/source.h"

namespace curvekrige {
namespace {

using Definition = QgsProcessingParameterDefinition;

/// Its file dialog also offers what only the plugin reads.
class TableSource : public QgsProcessingParameterFeatureSource {
public:
  using QgsProcessingParameterFeatureSource::QgsProcessingParameterFeatureSource;
  Definition *clone() const override { return new TableSource(*this); }
  /// QGIS would open the file for writing, which fills a cut NetCDF file up with zeros.
  bool checkValueIsAcceptable(const QVariant &value, QgsProcessingContext *context) const override {
    return input::isReadDirectly(input::pathOf(value)) ||
           QgsProcessingParameterFeatureSource::checkValueIsAcceptable(value, context);
  }
  QString createFileFilter() const override {
    QStringList filters = QgsProcessingParameterFeatureSource::createFileFilter().split(";;");
    filters.prepend(
        tr("Station downloads (*.csv *.tsv *.txt *.dat *.rdb *.dly *.nc *.zip *.gz *.tar *.tgz *.xlsx)"));
    const QStringList any = filters.filter("(*.*)") + filters.filter("(*)");
    for (const QString &filter : any) filters.removeAll(filter);
    return (any.mid(0, 1) + filters).join(";;");
  }
};

/// Leaves such files unopened too. Among rasters, QGIS would try a NetCDF file as a vector layer first.
class ManySources : public QgsProcessingParameterMultipleLayers {
public:
  using QgsProcessingParameterMultipleLayers::QgsProcessingParameterMultipleLayers;
  Definition *clone() const override { return new ManySources(*this); }
  bool checkValueIsAcceptable(const QVariant &value, QgsProcessingContext *context) const override {
    return std::ranges::all_of(compat::itemsOf(value),
                               [&](const QVariant &item) {
                                 const QString path = input::pathOf(item);
                                 const bool mayBeOwn = layerType() != compat::kRasterSource ||
                                                       input::kindOf({path, {}}) == input::FileKind::NetCdf;
                                 return (mayBeOwn && input::isReadDirectly(path)) ||
                                        QgsProcessingParameterMultipleLayers::checkValueIsAcceptable(item,
                                                                                                     context);
                               }) &&
           QgsProcessingParameterMultipleLayers::checkValueIsAcceptable(value, nullptr);
  }
};

/// Optional and advanced; an output is not created unless it is asked for.
template <typename Kind, typename... Rest>
Kind *make(const Parameter &parameter, const Rest &...rest) {
  auto *definition = new Kind(parameter.name, tr(parameter.label), rest...);
  definition->setHelp(tr(parameter.help));
  definition->setFlags(definition->flags() | compat::kOptional | compat::kAdvanced);
  if constexpr (std::is_base_of_v<QgsProcessingDestinationParameter, Kind>)
    definition->setCreateByDefault(false);
  return definition;
}

template <typename T>
Definition *numeric(const OptionalNumeric<T> &parameter, const QVariant &byDefault) {
  auto *definition = make<QgsProcessingParameterNumber>(parameter);
  if (std::is_floating_point_v<T>) definition->setDataType(compat::kDouble);
  definition->setDefaultValue(byDefault);
  if (std::isfinite(parameter.limits.atLeast)) definition->setMinimum(parameter.limits.atLeast);
  if (std::isfinite(parameter.limits.atMost)) definition->setMaximum(parameter.limits.atMost);
  return definition;
}

}  // namespace

Definition *define(const OptionalNumber &parameter) { return numeric(parameter, {}); }

Definition *define(const OptionalInteger &parameter) { return numeric(parameter, {}); }

Definition *define(const Number &parameter) {
  // Help pages then say 0, and not 0.0.
  return numeric(parameter, parameter.byDefault == 0 ? QVariant(0) : QVariant(parameter.byDefault));
}

Definition *define(const Integer &parameter) { return numeric(parameter, parameter.byDefault); }

Definition *define(const Text &parameter) {
  return make<QgsProcessingParameterString>(
      parameter, parameter.byDefault ? QVariant(QString(parameter.byDefault)) : QVariant());
}

Definition *define(const Flag &parameter) { return make<QgsProcessingParameterBoolean>(parameter, false); }

Definition *define(const CrsName &parameter) { return make<QgsProcessingParameterCrs>(parameter); }

Definition *define(const Extent &parameter) { return make<QgsProcessingParameterExtent>(parameter); }

Definition *define(const VectorLayer &parameter) {
  return make<TableSource>(parameter, QList{static_cast<int>(compat::kTableSource)});
}

Definition *define(const Layers &parameter) { return make<ManySources>(parameter, compat::kTableSource); }

Definition *define(const Polygons &parameter) {
  return make<QgsProcessingParameterFeatureSource>(parameter,
                                                   QList{static_cast<int>(compat::kPolygonSource)});
}

Definition *define(const Lines &parameter) {
  return make<QgsProcessingParameterFeatureSource>(parameter, QList{static_cast<int>(compat::kLineSource)});
}

Definition *define(const PolygonsOrLines &parameter) {
  return make<QgsProcessingParameterFeatureSource>(
      parameter, QList{static_cast<int>(compat::kPolygonSource), static_cast<int>(compat::kLineSource)});
}

Definition *define(const Raster &parameter) { return make<QgsProcessingParameterRasterLayer>(parameter); }

Definition *define(const Rasters &parameter) { return make<ManySources>(parameter, compat::kRasterSource); }

Definition *define(const FieldName &parameter) {
  return make<QgsProcessingParameterField>(parameter, QVariant(), parameter.layer);
}

Definition *define(const FieldNames &parameter) {
  auto *definition = make<QgsProcessingParameterField>(parameter, QVariant(), parameter.layer);
  definition->setAllowMultiple(true);
  return definition;
}

Definition *define(const Expression &parameter) {
  return make<QgsProcessingParameterExpression>(parameter, QVariant(), parameter.layer);
}

Definition *define(const InputFile &parameter) {
  auto *definition = make<QgsProcessingParameterFile>(parameter);
  definition->setFileFilter(tr(parameter.filter));
  return definition;
}

Definition *define(const RasterOutput &parameter) {
  return make<QgsProcessingParameterRasterDestination>(parameter);
}

Definition *define(const FolderOutput &parameter) {
  return make<QgsProcessingParameterFolderDestination>(parameter);
}

Definition *define(const TableOutput &parameter) {
  const auto type = parameter.shape == Shape::Point     ? compat::kPointSource
                    : parameter.shape == Shape::Polygon ? compat::kPolygonSource
                                                        : compat::kTableSource;
  return make<QgsProcessingParameterFeatureSink>(parameter, type);
}

Definition *define(const FileOutput &parameter) {
  return make<QgsProcessingParameterFileDestination>(parameter, tr(parameter.filter));
}

Definition *defineChoice(const Parameter &parameter, const QStringList &words) {
  auto *definition = make<QgsProcessingParameterEnum>(parameter, words, false, words.first());
  definition->setUsesStaticStrings(true);
  // An optional choice would offer "not selected" beside its default.
  definition->setFlags(definition->flags().setFlag(compat::kOptional, false));
  return definition;
}

}  // namespace curvekrige
