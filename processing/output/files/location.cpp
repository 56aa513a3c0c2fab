#include "processing/output/files/location.h"

#include <qgsdatasourceuri.h>
#include <qgsmaplayer.h>
#include <qgsprocessingcontext.h>
#include <qgsprocessingparameters.h>
#include <qgsprocessingutils.h>

#include <QDir>
#include <QRegularExpression>
#include <QUrl>

#include "processing/common/compat.h"
#include "processing/common/qtcompat.h"
#include "processing/common/system.h"
#include "processing/input/sources/members.h"
#include "processing/output/files/gdal.h"
#include "processing/output/files/inputfiles.h"

namespace curvekrige {
namespace {

using Kind = Location::Kind;

QString withoutShapefilePart(const QString &path) {
  static const QRegularExpression part("\\.(shp|dbf|shx)$", QRegularExpression::CaseInsensitiveOption);
  return QString(path).replace(part, ".shp");
}

void checkWritable(const Location &output) {
  const auto refusePlace = [&](const QString &reason) {
    refuse(tr("%1 cannot be written to %2: %3").arg(output.parameter, output.path, reason));
  };
  const QFileInfo file(output.path);
  if (!file.dir().exists()) refusePlace(tr("its folder does not exist. Create it, or choose another."));
  if (output.kind == Kind::Layer && !QStringList{"gpkg", "sqlite"}.contains(file.suffix().toLower())) {
    refusePlace(tr("only a GeoPackage or SpatiaLite file takes a layer name."));
  }
  if (!file.exists()) return;
  if (output.kind == Kind::Folder && !file.isDir()) refusePlace(tr("that is a file. Name a folder."));
  const bool isStore = file.suffix().toLower() == "zarr" && QFileInfo::exists(output.path + "/.zgroup");
  if (output.kind != Kind::Folder && !file.isFile() && !isStore)
    refusePlace(tr("that is not a file. Name a file."));
  if (!file.isWritable()) refusePlace(tr("it is read-only. Choose another name."));
  if (output.kind == Kind::File && compat::isHeldOpen(output.path.toStdU16String()))
    refusePlace(tr(
        "it is open. Remove it from the project or close the program that has it, or choose another name."));
  const GdalErrors quiet;
  if (output.kind == Kind::Layer && !openDataset(output.path, GDAL_OF_VECTOR | GDAL_OF_RASTER)) {
    refusePlace(tr("that file is not a database that can take a layer. Choose another name."));
  }
}

void collectSources(const QVariant &value, QgsProcessingContext &context, QStringList &sources) {
  if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>()) {
    collectSources(QVariant::fromValue(value.value<QgsProcessingFeatureSourceDefinition>().source), context,
                   sources);
  } else if (value.userType() == qMetaTypeId<QgsProperty>()) {
    collectSources(value.value<QgsProperty>().value(context.expressionContext()), context, sources);
  } else if (compat::isList(value)) {
    for (const QVariant &item : value.toList()) collectSources(item, context, sources);
  } else {
    const QgsMapLayer *layer = qobject_cast<QgsMapLayer *>(value.value<QObject *>());
    if (!layer) layer = QgsProcessingUtils::mapLayerFromString(value.toString(), context, false);
    sources << (layer ? layer->source() : value.toString());
  }
}

Location resolve(const QString &parameter, const QString &type, const QVariant &value, const QString &text) {
  Location output{parameter, type == "folderDestination" ? Kind::Folder : Kind::File, text};
  if (type == "sink") {
    static const QRegularExpression provider("^\\w{3,}:");
    const QgsDataSourceUri database(text.startsWith("ogr:") ? text.mid(4) : QString());
    if (value.value<QgsProcessingOutputLayerDefinition>().useRemapping() ||
        (database.database().isEmpty() && provider.match(text).hasMatch())) {
      return {parameter, Kind::Provider, text};
    }
    output = fileLocation(parameter, text);
    if (!database.database().isEmpty()) {
      output = {parameter, Kind::Layer, database.database(), database.table()};
      if (output.layer.isEmpty()) output.layer = QFileInfo(output.path).completeBaseName();
    }
  }
  // A shell adds a slash to the name of a store, which is a folder.
  static const QRegularExpression slashAfterExtension(R"((\.\w+)/+$)");
  if (output.kind != Kind::Folder) output.path.replace(slashAfterExtension, R"(\1)");
  const QFileInfo file(output.path);
  if (file.suffix().isEmpty() && !file.isDir() && (type == "sink" || type == "rasterDestination")) {
    output.path += type == "sink" ? ".gpkg" : ".tif";
  }
  output.source = output.layer.isEmpty() ? output.path : output.path + "|layername=" + output.layer;
  output.path = resolved(output.path);
  checkWritable(output);
  return output;
}

}  // namespace

QString resolved(const QString &path) {
  const QFileInfo file(QDir::cleanPath(QFileInfo(path).absoluteFilePath()));
  if (file.exists()) return file.canonicalFilePath();
  return file.dir().exists() ? QDir(file.dir().canonicalPath()).filePath(file.fileName()) : file.filePath();
}

bool mayBeRead(const QString &path) {
  static const QRegularExpression image("(?i)\\.(tiff?|png|jpe?g|gif)$");
  return input::kindOf({path, QFileInfo(path).fileName()}) != input::FileKind::Document ||
         path.contains(image);
}

Location fileLocation(const QString &parameter, const QString &source) {
  static const QRegularExpression layerOption("\\|layername=([^|]+)");
  const QString layer = layerOption.match(source).captured(1);
  return {parameter, layer.isEmpty() ? Kind::File : Kind::Layer, source.section('|', 0, 0), layer};
}

bool Location::overlaps(const Location &other) const {
  if (kind == Kind::Provider || other.kind == Kind::Provider) return false;
  // A store is replaced with all that it holds.
  if (kind == Kind::File && QFileInfo(path).isDir() && resolved(other.path).startsWith(path + '/'))
    return true;
  if (other.kind == Kind::Pattern)
    return kind != Kind::Folder && QFileInfo::exists(path) && mayBeRead(path) &&
           input::coversFile(other.path, path);
  if (withoutShapefilePart(path).compare(withoutShapefilePart(other.path), compat::kPathsIgnoreCase
                                                                               ? Qt::CaseInsensitive
                                                                               : Qt::CaseSensitive) != 0)
    return false;
  return layer.isEmpty() || other.layer.isEmpty() || layer.compare(other.layer, Qt::CaseInsensitive) == 0;
}

Location locateOutput(const QgsProcessingParameterDefinition &definition, const QVariant &value,
                      QgsProcessingContext &context) {
  Location output = resolve(definition.name(), definition.type(), value,
                            QgsProcessingParameters::parameterAsFileOutput(&definition, value, context));
  output.definition = &definition;
  output.type = definition.type();
  output.description = definition.description();
  output.value = value;
  output.format = compat::formatOf(value.value<QgsProcessingOutputLayerDefinition>());
  return output;
}

std::vector<Location> locateInputs(const QgsProcessingParameterDefinition &definition, const QVariant &value,
                                   QgsProcessingContext &context) {
  static const QStringList types{"source", "vector", "raster", "layer", "multilayer", "file", "extent"};
  std::vector<Location> inputs;
  QStringList sources;
  if (types.contains(definition.type())) collectSources(value, context, sources);
  for (const QString &source : std::exchange(sources, {})) {
    sources << source;
    if (source.contains(';')) sources << source.split(';');
  }
  for (const QString &source : sources) {
    const std::optional<Location> input = locateSource(definition.name(), source);
    if (input && (definition.type() != "extent" || input->kind != Kind::Pattern)) inputs.push_back(*input);
  }
  return inputs;
}

}  // namespace curvekrige
