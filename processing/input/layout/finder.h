// Finds stations by the ids that another table gives them.
#pragma once

#include <QHash>
#include <QSet>
#include <QStringList>

namespace curvekrige::input {

/// Exactly, else ignoring case, punctuation, leading zeros and the X that R adds. Either side may add a
/// remark in brackets, but two different remarks tell stations apart.
class StationFinder {
public:
  explicit StationFinder(const QStringList &ids);
  /// -1 if there is none. An id that several stations share is refused.
  int find(const QString &id) const;
  bool knows(const QString &id) const { return lookUp(id) != kUnknown; }
  /// The longest run of a file name's words that is an id, and is not made of `common` words alone. The name
  /// itself if there is none, or if two stations fit equally.
  QString idWithin(const QString &name, const QSet<QString> &common) const;

  /// Runs of letters and digits.
  static QStringList wordsOf(const QString &name);

private:
  static constexpr int kUnknown = -1, kShared = -2;
  int lookUp(const QString &id) const;
  QString idAmong(const QStringList &words, const QSet<QString> &common) const;

  QHash<QString, int> mExact, mLoose, mBare;
};

}  // namespace curvekrige::input
