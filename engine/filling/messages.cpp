#include "curvekrige/filling/messages.h"

#include "curvekrige/kernels/gappy.h"

namespace curvekrige {
namespace {

constexpr size_t kMostRuns = 6;

std::string runsOf(const Indices &chosen, const Vector &times, const std::vector<std::string> &labels) {
  std::vector<std::string> runs;
  for (size_t first = 0, last = 0; first < chosen.size(); first = ++last) {
    while (last + 1 < chosen.size() && chosen[last + 1] == chosen[last] + 1) ++last;
    runs.push_back(timeLabel(times, labels, chosen[first]) +
                   (last > first ? " to " + timeLabel(times, labels, chosen[last]) : ""));
  }
  return listOf(runs, kMostRuns);
}

}  // namespace

std::string listOf(const std::vector<std::string> &items, size_t most, const char *separator) {
  std::string text;
  for (size_t k = 0; k < std::min(most, items.size()); ++k) text += (k > 0 ? separator : "") + items[k];
  return items.size() > most ? concat(text, " and ", items.size() - most, " more") : text;
}

std::string timeLabel(const Vector &times, const std::vector<std::string> &labels, Index time) {
  return labels.empty() ? concat(times[time]) : labels[time];
}

void requireValuesAtEachStation(const Matrix &values) {
  if (values.cols() > 0 && (countsByRow(values).array() == 0).any())
    throw InputError("A station has no values. Leave it out.");
}

ValueCounts::ValueCounts(const Matrix &values)
    : byStation(countsByRow(values)), byTime(countsByColumn(values)) {}

void logFilling(const ValueCounts &counts, const Vector &times, const std::vector<std::string> &labels,
                const Indices &unsupported, const std::string &form, Feedback &feedback) {
  const Eigen::ArrayXd own = counts.byStation;
  const Index size = (own > 0).count() * times.size(), missing = size - static_cast<Index>(own.sum());
  feedback.info(concat("Filling ", missing, " missing values (", 100.0 * missing / size, "%) at ",
                       (own > 0 && own < static_cast<double>(times.size())).count(),
                       " stations from their neighbours and their own records",
                       form.empty() ? "" : ", with " + form, "."));
  Indices empty, thin;
  for (Index t = 0; t < times.size(); ++t)
    if (counts.byTime[t] == 0) empty.push_back(t);
  std::ranges::set_difference(unsupported, empty, std::back_inserter(thin));
  if (!empty.empty())
    feedback.warn(concat("No station has a usable value at ", empty.size(),
                         " of the times: ", runsOf(empty, times, labels),
                         ". Those slices are guessed from the ones around them, with errors as wide as the "
                         "records' own swings."));
  if (!thin.empty())
    feedback.warn(concat("Only one or two stations have a value at ", thin.size(),
                         " of the times: ", runsOf(thin, times, labels),
                         ". The others are filled from their values before and after, which leave much open. "
                         "So those slices have wide standard errors, and are never scored."));
}

}  // namespace curvekrige
