// Single parameters that many algorithms share.
#pragma once

#include "processing/output/tables/curvetable.h"
#include "processing/parameters/arguments.h"
#include "processing/parameters/declaration.h"

namespace curvekrige {

/// Every algorithm that declares it obeys it.
inline constexpr OptionalInteger kThreads("THREADS", QT_TR_NOOP("Threads"),
                                          QT_TR_NOOP("Default: all cores. Results do not depend on it."),
                                          {.atLeast = 0, .atMost = 1024});
inline constexpr Number kConfidence(
    "CONFIDENCE", QT_TR_NOOP("Confidence of intervals"),
    QT_TR_NOOP("The share of new observations that should fall between the lower and the upper bound."), 0.9);
inline constexpr Choice<CurveLayout> kPointsLayout(
    "POINTS_LAYOUT", QT_TR_NOOP("Layout of curve tables"),
    QT_TR_NOOP("long gives a row for each point and slice. wide gives a column for each slice, and "
               "array a list of values: both can be used again as curve layers."),
    {{"long", CurveLayout::Long}, {"wide", CurveLayout::Wide}, {"array", CurveLayout::Array}});
inline constexpr Text kSlices(
    "SLICES", QT_TR_NOOP("Slices"),
    QT_TR_NOOP("Times or dates, as a list or as first:last:step. Default: the observed times."));
inline constexpr Integer kSeed("SEED", QT_TR_NOOP("Random seed"), "", 1);
/// The desktop lists it in its results viewer.
inline constexpr FileOutput kOutputReport("OUTPUT_REPORT", QT_TR_NOOP("Report"), "",
                                          QT_TR_NOOP("HTML files (*.html)"));

std::uint64_t readSeed(const Arguments &arguments);
/// Refuses 0 and 1.
double readConfidence(const Arguments &arguments);

}  // namespace curvekrige
