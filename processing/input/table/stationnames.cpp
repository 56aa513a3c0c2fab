#include "processing/input/table/stationnames.h"

#include "processing/input/text/strings.h"

namespace curvekrige::input {

QHash<QString, QString> stationNames(const Sites &sites) {
  static const QRegularExpression naming(
      "^(station|stations|stn|sta|site|location|monitoringlocation|well|gauge)?(name|nm)$|"
      "^(nombre|nome|nom|naam|navn|namn|nazwa|naziv)(estacion|estacao|station|stazione|usuel)?$");
  QHash<QString, QString> names = sites.names;
  for (int column = 0; column < sites.fields.size() && names.isEmpty(); ++column) {
    const QString key = QString::fromStdString(foldedText(sites.fields.at(column).name().toStdString()));
    if (!naming.match(QString(key).remove(QRegularExpression("[^a-z]"))).hasMatch()) continue;
    for (int i = 0; i < std::ssize(sites.attributes); ++i) {
      const QString name = sites.attributes[i].value(column).toString().simplified();
      if (!name.isEmpty() && name != sites.ids[i]) names.insert(sites.ids[i], name);
    }
  }
  return names;
}

}  // namespace curvekrige::input
