#include "processing/input/table/filter.h"

#include <qgsexpression.h>
#include <qgsexpressioncontext.h>
#include <qgsgeometry.h>

#include "processing/common/compat.h"
#include "processing/input/data/messages.h"
#include "processing/input/table/attributes.h"
#include "processing/input/text/strings.h"
#include "processing/input/text/textindex.h"

namespace curvekrige::input {
namespace {

constexpr int kMostRemembered = 100'000;

QVariant valueAt(const Table &table, Index row, int column, const NumberFormat &format) {
  const std::string_view text = table.at(row, column);
  if (!table.types.isEmpty()) return restoreValue(text, table.types.at(column));
  if (isGapText(text)) return {};
  const std::optional<double> number = isCodeText(text) ? std::nullopt : parseNumber(text, format.mark);
  if (!number) return fromUtf8(text);
  const bool isWhole = *number == std::floor(*number) && std::abs(*number) < 1e15;
  return isWhole ? QVariant(static_cast<qlonglong>(*number)) : QVariant(*number);
}

QStringList fieldsOf(const QgsExpression &expression) {
  if (expression.hasParserError()) {
    refuse(tr("FILTER is no valid expression (%1). Write it as \"state\" = 'NE' AND \"elevation\" < 900.")
               .arg(expression.parserErrorString().simplified()));
  }
  QStringList names = expression.referencedColumns().values();
  names.removeAll(QgsFeatureRequest::ALL_ATTRIBUTES);
  names.sort();
  return names;
}

}  // namespace

QStringList fieldsLacking(const Table &table, const QString &filter) {
  QStringList lacking;
  for (const QString &name : fieldsOf(QgsExpression(filter)))
    if (table.find(name) == kNoColumn) lacking << name;
  return lacking;
}

void applyFilter(Table &table, const ReadSettings &settings, Feedback &feedback) {
  QgsExpression expression(settings.filter);
  Columns columns;
  QgsFields fields;
  for (const QString &name : fieldsOf(expression)) {
    columns.push_back(table.require(name, "FILTER"));
    fields.append(compat::field(name, QMetaType::QString));
  }
  const bool needsPlace = expression.needsGeometry();
  if (needsPlace && table.points.empty())
    refuse(tr("FILTER asks for a geometry, and this table has none. Use its fields of coordinates."));
  QgsExpressionContext context;
  context.setFields(fields);
  expression.prepare(&context);
  const NumberFormat format = table.numberFormat(columns, settings);
  QgsFeature feature(fields);
  const auto fails = [&](Index row) {
    QgsAttributes attributes;
    for (const int column : columns) attributes << valueAt(table, row, column, format);
    feature.setAttributes(attributes);
    if (needsPlace)
      feature.setGeometry(QgsGeometry::fromPointXY({table.points[row][0], table.points[row][1]}));
    context.setFeature(feature);
    const bool passes = expression.evaluate(&context).toBool();
    if (expression.hasEvalError()) {
      refuse(tr("FILTER fails at the row that begins '%1': %2. Correct the expression.")
                 .arg(excerpt(table.text(row, 0)), expression.evalErrorString()));
    }
    return !passes;
  };

  // Rows with the same cells get the same answer, and most filters look at few different ones.
  TextIndex keys;
  std::vector<bool> answers, isRemoved(table.rowCount());
  std::string key;
  for (Index row = 0; row < table.rowCount(); ++row) {
    reportRow(feedback, row, table.rowCount());
    if (needsPlace || columns.empty() || keys.size() > kMostRemembered) {
      isRemoved[row] = fails(row);
      continue;
    }
    key.clear();
    for (const int column : columns) key.append(table.at(row, column)).push_back('\0');
    const int known = keys.add(key);
    if (known == std::ssize(answers)) answers.push_back(fails(row));
    isRemoved[row] = answers[known];
  }
  const Index before = table.rowCount();
  table.removeRows(isRemoved);
  if (table.rowCount() == 0)
    refuse(tr("No row meets FILTER. Check it: names of fields take double quotes, and texts single ones."));
  logInfo(feedback, tr("%1 of the %2 rows meet FILTER.").arg(table.rowCount()).arg(before));
}

}  // namespace curvekrige::input
