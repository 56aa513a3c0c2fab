// Translatable text, messages and errors for the provider's free functions.
#pragma once

#include <QCoreApplication>
#include <QString>

#include "curvekrige/core/feedback.h"

namespace curvekrige {

inline QString tr(const char *text) { return QCoreApplication::translate("curvekrige", text); }

/// Refuses the run. The message names the cause and the remedy.
[[noreturn]] inline void refuse(const QString &message) { throw InputError(message.toStdString()); }

inline void logInfo(Feedback &feedback, const QString &message) { feedback.info(message.toStdString()); }
inline void logWarning(Feedback &feedback, const QString &message) { feedback.warn(message.toStdString()); }

}  // namespace curvekrige
