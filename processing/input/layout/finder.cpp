#include "processing/input/layout/finder.h"

#include <QRegularExpression>

#include "processing/input/data/messages.h"
#include "processing/input/table/roles.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

/// Without what stands in brackets.
QString bareId(const QString &id) {
  static const QRegularExpression decimals(R"(\.0+$)"), padding(R"(^x?0*(?=\d))"), digit(R"(\d)");
  QString key;
  for (const std::string &word : nameWords(QString(id).remove(decimals))) {
    const QString next = QString::fromStdString(word);
    if (key.right(1).contains(digit) && next.left(1).contains(digit)) key += '.';  // 1-12 is not 11-2
    key += next;
  }
  return key.remove(padding);
}

QString looseId(const QString &id) {
  return bareId(QString::fromStdString(plainText(id.toStdString())).remove('(').remove('['));
}

}  // namespace

StationFinder::StationFinder(const QStringList &ids) {
  const auto enter = [](QHash<QString, int> &index, const QString &key, int station) {
    if (!key.isEmpty()) index.insert(key, index.contains(key) ? kShared : station);
  };
  for (int station = 0; station < ids.size(); ++station) {
    enter(mExact, ids[station], station);
    const QString loose = looseId(ids[station]), bare = bareId(ids[station]);
    enter(mLoose, loose, station);
    if (bare != loose) enter(mBare, bare, station);
    // Two long codes cannot be confused when run together, as NOAA's are in 72640014830.
    if (static const QRegularExpression pair(R"(^\w{5,}-\d{5,}$)"); ids[station].contains(pair))
      enter(mBare, bareId(QString(ids[station]).remove('-')), station);
  }
}

int StationFinder::lookUp(const QString &id) const {
  if (mExact.contains(id)) return mExact[id];
  const QString loose = looseId(id);
  if (mLoose.contains(loose)) return mLoose[loose];
  // The EEA puts the country before the id that its list of stations has.
  if (static const QRegularExpression country("^[A-Z]{2}/");
      id.contains(country) && mExact.contains(id.mid(3)))
    return mExact[id.mid(3)];
  return mBare.contains(loose) ? mBare[loose] : mLoose.value(bareId(id), kUnknown);
}

int StationFinder::find(const QString &id) const {
  const int station = lookUp(id);
  if (station == kShared)
    refuse(tr("Several stations of INPUT have the id '%1'. Give each its own, or set ID_FIELD, which may "
              "join fields as in county+site.")
               .arg(id));
  return station;
}

QStringList StationFinder::wordsOf(const QString &name) {
  static const QRegularExpression between(R"([^\p{L}\p{M}\p{N}]+)");
  return name.split(between, Qt::SkipEmptyParts);
}

QString StationFinder::idAmong(const QStringList &words, const QSet<QString> &common) const {
  constexpr int kLongestId = 5;
  for (int length = std::min(kLongestId, static_cast<int>(words.size())); length > 0; --length) {
    QMap<int, QString> found;
    for (int first = 0; first + length <= words.size(); ++first) {
      const QStringList run = words.mid(first, length);
      if (std::ranges::all_of(run, [&](const QString &word) { return common.contains(word); })) continue;
      if (const int station = lookUp(run.join('_')); station != kUnknown) found[station] = run.join('_');
    }
    if (!found.isEmpty()) return found.size() == 1 ? found.first() : QString();
  }
  return {};
}

QString StationFinder::idWithin(const QString &name, const QSet<QString> &common) const {
  static const QRegularExpression date(R"((?<!\d)(19|20)\d\d[-_./](0[1-9]|1[0-2])([-_./][0-3]\d)?(?!\d))"),
      joint(R"((?<=\d)(?=\pL)|(?<=\pL)(?=\d))");
  if (knows(name)) return name;
  // A date's month could pass for a numbered station, and letters may run into the id, as in STAID000001.
  const QString undated = QString(name).replace(date, " ");
  for (const QString &text : {undated, QString(undated).replace(joint, " ")})
    if (QString id = idAmong(wordsOf(text), common); !id.isEmpty()) return id;
  return name;
}

}  // namespace curvekrige::input
