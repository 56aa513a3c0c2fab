// Moves staged outputs to their final names.
#pragma once

#include "processing/output/files/staging.h"

namespace curvekrige {

/// The files beside an output that publishing it removes.
QStringList sidecarsOf(const Location &output);
/// The final names of the files that its format has written beside it.
QStringList filesBeside(const StagedOutput &output);

/// Replaces the file and its sidecars, and removes those of the old file that the new one lacks.
void publishFile(const StagedOutput &output, const QByteArray &style, Feedback &feedback);
/// Does so for each file. The folder's other files stay.
void publishFolder(const StagedOutput &output, Feedback &feedback);
/// Replaces one layer of a database file, in one transaction.
void publishLayer(const StagedOutput &output);

}  // namespace curvekrige
