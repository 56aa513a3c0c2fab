#include "processing/output/styles/qml.h"
#include "processing/common/compat.h"
#include "processing/common/helperlayer.h"
#include "processing/common/qtcompat.h"

#include <QDomDocument>
#include <QFileInfo>

namespace curvekrige {
namespace {

constexpr int kMostCategories = 300;

QByteArray signature(const QString &path) {
  return "<!-- CurveKrige style of " + QFileInfo(path).fileName().toUtf8().toPercentEncoding("", "-") +
         " -->\n";
}

}  // namespace

ValueRange ValueRange::scale(const Style &style) const {
  const Style::Kind kind = style.kind;
  if (kind == Style::Kind::Probability || isEmpty()) return {0, 1};
  if (kind == Style::Kind::Direction) return minimum < 0 ? ValueRange{-180, 180} : ValueRange{0, 360};
  if (kind == Style::Kind::Rain) return {0, maximum > 0 ? maximum : 1};
  if (kind == Style::Kind::Diverging) {
    const double furthest = std::max(style.centre - minimum, maximum - style.centre),
                 // A percentage has no end above, and none lies below zero.
        reach = furthest <= 0      ? 1
                : style.centre > 0 ? std::min(furthest, style.centre)
                                   : furthest;
    return {style.centre - reach, style.centre + reach};
  }
  if (kind == Style::Kind::Uncertainty && minimum < maximum / 1000) return {0, maximum};  // at a station
  return {minimum, maximum > minimum ? maximum : minimum + std::max(1.0, std::abs(minimum))};
}

Ramp rampOf(const Style &style) {
  switch (style.kind) {
    case Style::Kind::Uncertainty:
      return Ramp::Uncertainty;
    case Style::Kind::Probability:
      return Ramp::Probability;
    case Style::Kind::Diverging:
      return style.isBlueAbove ? Ramp::DivergingToBlue : Ramp::Diverging;
    case Style::Kind::Rain:
      return Ramp::Rain;
    case Style::Kind::Direction:
      return Ramp::Direction;
    default:
      return Ramp::Values;
  }
}

void FieldSummary::add(const QVariant &value) {
  if (compat::isNull(value)) return;
  bool isNumber = false;
  const double number = value.toDouble(&isNumber);
  if (isNumber) range.add(number);
  if (categories.size() < kMostCategories) categories.insert(value.toString(), value);
}

bool applyStyle(QgsMapLayer &layer, const QByteArray &style) {
  QDomDocument document;
  QString error;
  return document.setContent(style) && layer.importNamedStyle(document, error);
}

bool writeStyleFile(const QString &path, const QByteArray &style) {
  if (style.isEmpty()) return true;
  const QFileInfo layer(path);
  QFile file(layer.path() + '/' + layer.completeBaseName() + ".qml");
  const QByteArray text = style + signature(path);
  if (!file.open(QIODevice::WriteOnly)) return false;
  if (file.write(text) == text.size() && file.flush()) return true;
  file.remove();
  return false;
}

bool isStyleOf(const QString &qml, const QString &path) {
  QFile file(qml);
  return file.open(QIODevice::ReadOnly) && file.readAll().endsWith(signature(path));
}

void storeStyle(const QString &source, const QByteArray &style) {
  if (style.isEmpty()) return;
  QgsVectorLayer layer = helperLayer(source, "ogr");
  // Under a name that the layer already has, QGIS may ask in a dialog whether to replace that style.
  const QString name = "CurveKrige " + QDateTime::currentDateTimeUtc().toString("yyyyMMdd HHmmss.zzz");
  if (layer.isValid() && applyStyle(layer, style)) compat::saveDefaultStyle(layer, name);
}

}  // namespace curvekrige
