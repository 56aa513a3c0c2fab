// Wording for the readers' log.
#pragma once

#include <QStringList>
#include <string_view>

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"
#include "processing/common/text.h"

namespace curvekrige::input {

inline QString fromUtf8(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<int>(text.size()));
}

/// Now and then, reports progress through a table and checks for cancellation.
inline void reportRow(Feedback &feedback, Index row, Index rows) {
  if (row % 256 != 0) return;
  feedback.throwIfCancelled();
  feedback.progress(static_cast<double>(row) / static_cast<double>(rows));
}

/// For a step that is repeated, and has said what it does the first time.
class WarningsOnly : public Phase {
public:
  explicit WarningsOnly(Feedback &parent) : Phase(parent, 1, 1) {}
  void info(const std::string & /*message*/) override {}
};

/// Shortens a user's text for a message.
inline QString excerpt(const QString &text) { return text.size() > 60 ? text.left(57) + "..." : text; }

/// The first names, and how many more there are.
inline QString firstNames(const QStringList &names, int shown = 20) {
  QStringList first;
  for (const QString &name : names.mid(0, shown)) first << excerpt(name);
  if (names.size() <= shown) return first.join(", ");
  return tr("%1 and %2 more").arg(first.join(", "), QString::number(names.size() - shown));
}

}  // namespace curvekrige::input
