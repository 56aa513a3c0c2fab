// Where the parameters of a run point to.
#pragma once

#include <QString>
#include <QVariant>
#include <vector>

#include "processing/common/text.h"

class QgsProcessingContext;
class QgsProcessingParameterDefinition;

namespace curvekrige {

struct Location {
  enum class Kind {
    File,
    Folder,
    Layer,     ///< A named layer of a GeoPackage or SpatiaLite file
    Pattern,   ///< Of an input: a folder, a pattern or an archive, which stands for many files
    Provider,  ///< A memory layer, a database table, or a layer to append to
  };

  QString parameter;
  Kind kind = Kind::File;
  QString path;  ///< Absolute, with links resolved. For Kind::Provider, the text as given
  QString layer;
  QString source;  ///< What the results call it

  /// Of an output: its parameter, and that one's value, which may ask to load the result or to append to a
  /// layer.
  const QgsProcessingParameterDefinition *definition = nullptr;
  QVariant value;
  QString format;             ///< The GDAL driver that the user chose beside the extension, if any
  QString type, description;  ///< Those of `definition`

  /// Whether writing here would harm `other`.
  bool overlaps(const Location &other) const;
};

/// Absolute, with links resolved as far as it exists.
QString resolved(const QString &path);
/// Whether the readers would take up this file in a folder of inputs. They pass over documents.
bool mayBeRead(const QString &path);
/// Splits `file|layername=name`.
Location fileLocation(const QString &parameter, const QString &source);

// These look into the project, so they belong on the main thread.

/// Resolves the value of a destination parameter, and refuses a place that cannot be written.
Location locateOutput(const QgsProcessingParameterDefinition &definition, const QVariant &value,
                      QgsProcessingContext &context);

/// The files that the value of any other parameter names.
std::vector<Location> locateInputs(const QgsProcessingParameterDefinition &definition, const QVariant &value,
                                   QgsProcessingContext &context);

}  // namespace curvekrige
