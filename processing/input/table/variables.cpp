#include "processing/input/table/variables.h"

#include "processing/input/data/messages.h"
#include "processing/input/table/flags.h"
#include "processing/input/table/spannames.h"
#include "processing/input/text/strings.h"
#include "processing/input/text/textindex.h"

namespace curvekrige::input {
namespace {

QString folded(const QString &text) {
  return QString::fromStdString(foldedText(text.trimmed().toStdString()));
}

/// A column's distinct texts, and which of them the pattern matches.
struct Naming {
  Naming(const Table &table, int column, const NamePattern &pattern) : isOther(table.rowCount()) {
    TextIndex texts;
    std::vector<bool> isMatch;
    for (Index row = 0; row < table.rowCount(); ++row) {
      const int text = texts.add(table.at(row, column));
      if (text == std::ssize(isMatch)) {
        const QString name = table.text(row, column);
        isMatch.push_back(pattern.matches(name));
        if (!isMatch.back()) firstOthers.push_back(row);
        if (!name.isEmpty() && !(isMatch.back() && matched.contains(name, Qt::CaseInsensitive)))
          (isMatch.back() ? matched : others) << name;
      }
      isOther[row] = !isMatch[text];
    }
  }

  QStringList matched, others;
  std::vector<bool> isOther;  ///< By row
  Indices firstOthers;        ///< A row for each of the other texts
};

/// Those whose names say that they list variables, then any that hold few different words.
Columns columnsOfNames(const Table &table, const Roles &roles) {
  Columns columns = roles.all(Role::Variable);
  for (int column = 0; column < std::min(table.columnCount(), 200); ++column) {
    const bool mayList =
        roles[column] == Role::None || roles[column] == Role::Kind || roles[column] == Role::Unit;
    if (!mayList || column == table.fileColumn) continue;
    TextIndex texts;
    const Indices rows = table.sampleRows(1000);
    for (const Index row : rows) texts.add(table.at(row, column));
    if (2 * texts.size() <= std::ssize(rows) && (!table.isNumeric(column) || isCodeName(table.names[column])))
      columns.push_back(column);
  }
  if (table.fileColumn != kNoColumn) columns.push_back(table.fileColumn);
  return columns;
}

bool keepRows(Table &table, const QString &variable, QStringList &offered, Feedback &feedback) {
  const Roles roles(table.names);
  for (const int column : columnsOfNames(table, roles)) {
    feedback.throwIfCancelled();
    const Naming naming(table, column, NamePattern(variable));
    if (roles[column] == Role::Variable) offered += naming.others;
    if (naming.matched.isEmpty()) continue;
    if (naming.matched.size() > 1 && column != table.fileColumn) {
      refuse(tr("VARIABLE '%1' fits several in the field '%2': %3. Name one.")
                 .arg(variable, table.names[column], firstNames(naming.matched)));
    }
    if (!naming.others.isEmpty()) {
      logInfo(feedback,
              tr("Only the rows whose '%1' is %2 are read, and not those of %3.")
                  .arg(table.names[column], firstNames(naming.matched, 3), firstNames(naming.others, 8)));
    }
    table.removeRows(naming.isOther);
    if (roles[column] != Role::Unit && column != table.fileColumn) table.chosenName = naming.matched[0];
    return true;
  }
  return false;
}

/// Columns such as tmax_jan and PM10bosque, whose names go on to a time or a station.
Columns columnsWithAffix(const QStringList &names, const QString &variable) {
  Columns columns = columnsNamed(names, variable + '*');
  std::erase_if(columns, [&](int column) {  // PM1 is not the start of PM10
    return variable.back().isDigit() &&
           names[column].mid(variable.size(), 1).toStdString().find_first_of("0123456789") == 0;
  });
  if (columns.size() == 1 && names[columns[0]].mid(variable.size(), 1) == "_") return columns;
  if (columns.size() < 2) columns = columnsNamed(names, '*' + variable);
  return columns.size() < 2 ? Columns() : columns;
}

/// Whether a few numbers take turns in all the rows, as those of a well's screens do.
bool mayLabelRows(const Table &table, int column) {
  constexpr int kMostLabels = 6;
  TextIndex texts;
  for (const Index row : table.sampleRows(100)) {
    texts.add(table.at(row, column));
    if (texts.size() > kMostLabels || table.at(row, column).empty()) return false;
  }
  return 4 * texts.size() <= table.rowCount();
}

bool isNamedBy(const ReadSettings &settings, const QString &name) {
  const QStringList stated = settings.timeFields + settings.stationFields +
                             QStringList{settings.idField, settings.tableIdField, settings.valueField,
                                         settings.xField, settings.yField};
  return stated.contains(name, Qt::CaseInsensitive) || settings.filter.contains(name, Qt::CaseInsensitive) ||
         settings.tableIdField.split('+').contains(name, Qt::CaseInsensitive) ||
         settings.idField.split('+').contains(name, Qt::CaseInsensitive);
}

}  // namespace

NamePattern::NamePattern(const QString &pattern) : mPieces(folded(pattern).split('*')) {}

bool NamePattern::matches(const QString &text) const {
  const QString name = folded(text);
  if (mPieces.size() == 1) return name == mPieces[0];
  if (!name.startsWith(mPieces.first())) return false;
  auto at = mPieces.first().size();
  for (const QString &piece : mPieces.mid(1, mPieces.size() - 2)) {
    at = name.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.size();
  }
  return name.mid(at).endsWith(mPieces.last());
}

Columns columnsNamed(const QStringList &names, const QString &variable) {
  const NamePattern pattern(variable);
  Columns columns;
  for (int column = 0; column < names.size(); ++column) {
    const QString &name = names[column];
    const auto bracket = std::max(name.lastIndexOf('('), name.lastIndexOf('['));
    if (!name.isEmpty() && (pattern.matches(name) || (bracket > 0 && pattern.matches(name.left(bracket)))))
      columns.push_back(column);
  }
  if (columns.size() > 1)
    for (const FlagColumn &flag : findFlags(names)) std::erase(columns, flag.column);
  return columns;
}

void chooseVariable(Table &table, const ReadSettings &settings, Feedback &feedback) {
  const QString variable = settings.variable.trimmed();
  if (variable.isEmpty() || !table.chosen.empty()) return;
  const bool areFieldsStated =
      settings.binds && !(settings.valueField.isEmpty() && settings.fields.isEmpty());
  const Columns named = columnsNamed(table.names, variable);
  QStringList offered;
  if ((named.empty() || areFieldsStated) && keepRows(table, variable, offered, feedback)) return;
  table.chosen = named.empty() ? columnsWithAffix(table.names, variable) : named;
  if (!table.chosen.empty() && areFieldsStated) {
    refuse(tr("VARIABLE names the field '%1', and %2 is set too. Unset one of them.")
               .arg(table.names[table.chosen[0]], settings.fields.isEmpty() ? "VALUE_FIELD" : "FIELDS"));
  }
  if (!table.chosen.empty() || !settings.binds || settings.isVariableOptional) return;
  if (offered.isEmpty()) {
    const Roles roles(table.names);
    Columns columns;
    for (int column = 0; column < table.columnCount(); ++column)
      if (roles.mayHoldValues(column) && table.isNumeric(column)) columns.push_back(column);
    for (const FlagColumn &flag : findFlags(table.names)) std::erase(columns, flag.column);
    offered = table.namesOf(columns);
  }
  refuse(tr("VARIABLE '%1' is neither a field nor a name in one. There are: %2.")
             .arg(variable, firstNames(offered)));
}

Surplus findSurplus(const Table &table, const ReadSettings &settings) {
  Surplus surplus{std::vector<bool>(table.columnCount()), std::vector<bool>(table.rowCount())};
  if (settings.variable.trimmed().isEmpty() || !table.chosen.empty()) return surplus;
  const Roles roles(table.names);
  const Columns named = columnsNamed(table.names, settings.variable);
  if (named.empty()) {
    for (const int column : roles.all(Role::Variable)) {
      const Naming naming(table, column, NamePattern(settings.variable));
      if (naming.matched.isEmpty()) continue;
      surplus.rows = naming.isOther;
      for (const Index row : naming.firstOthers) surplus.rows[row] = false;  // the log names them
      break;
    }
    return surplus;
  }
  if (isOdvHeader(table.names)) return surplus;  // any of its variables may be the axis
  for (int column = 1; column < table.columnCount(); ++column) {
    surplus.columns[column] =
        roles[column] == Role::None && !isCodeName(table.names[column]) &&
        !mayNameLength(table.names[column]) && !namesEnd(table.names[column]) &&
        !namesStart(table.names[column]) &&
        (table.example(column).empty() || (table.isNumeric(column) && !mayLabelRows(table, column)));
  }
  for (const int column : strangeFlags(table.names, named[0])) surplus.columns[column] = false;
  for (const int column : named) surplus.columns[column] = false;
  for (const FlagColumn &flag : findFlags(table.names))
    surplus.columns[flag.column] = flag.owner != kNoColumn && surplus.columns[flag.owner];
  for (int column = 0; column < table.columnCount(); ++column)
    if (surplus.columns[column] && isNamedBy(settings, table.names[column])) surplus.columns[column] = false;
  return surplus;
}

}  // namespace curvekrige::input
