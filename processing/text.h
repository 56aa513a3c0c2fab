// Translatable text and errors for the provider's free functions.
#pragma once

#include <QCoreApplication>
#include <QString>

#include "curvekrige/core/error.h"

namespace curvekrige {

inline QString tr(const char *text) { return QCoreApplication::translate("curvekrige", text); }

/// Refuses the run. The message names the cause and the remedy.
[[noreturn]] inline void refuse(const QString &message) { throw InputError(message.toStdString()); }

}  // namespace curvekrige
