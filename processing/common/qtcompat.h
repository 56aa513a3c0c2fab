// Every difference between the versions of Qt that the provider builds with.
#pragma once

#include <QDateTime>
#include <QVariant>

namespace curvekrige::compat {

/// Qt 6 moves a local time that the clock skips, where Qt 5 keeps its figures.
inline constexpr bool kMovesSkippedTimes = QT_VERSION_MAJOR >= 6;

/// As in Qt 5. Qt 6 calls a value null only if it was never given, and not if it holds a null text or time.
inline bool isNull(const QVariant &value) {
  switch (value.userType()) {
    case QMetaType::QString:
      return value.toString().isNull();
    case QMetaType::QByteArray:
      return value.toByteArray().isNull();
    case QMetaType::QDate:
      return value.toDate().isNull();
    case QMetaType::QTime:
      return value.toTime().isNull();
    case QMetaType::QDateTime:
      return value.toDateTime().isNull();
    default:
      return value.isNull();
  }
}

inline bool isList(const QVariant &value) {
  return value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList;
}

/// The items of a list, or else the value alone. Qt 6's toList() may take a text apart into its characters.
inline QVariantList itemsOf(const QVariant &value) {
  return isList(value) ? value.toList() : isNull(value) ? QVariantList() : QVariantList{value};
}

/// Gives a value this type.
inline bool convert(QVariant &value, QMetaType::Type type) {
#if QT_VERSION_MAJOR >= 6
  return value.convert(QMetaType(type));
#else
  return value.convert(type);
#endif
}

}  // namespace curvekrige::compat
