#include "processing/input/time/times.h"

#include <QRegularExpression>

#include "processing/input/data/messages.h"
#include "processing/input/text/strings.h"
#include "processing/input/time/quantities.h"
#include "processing/input/time/ranges.h"
#include "processing/input/time/timetexts.h"

namespace curvekrige {

using namespace input;

namespace {

/// Semicolons separate where there are any, which leaves commas free for decimals and "Jan 11, 2024".
std::vector<std::string> splitItems(QString text) {
  static const QRegularExpression brackets(R"(["'\[\]])"), semicolons("[;\n]"), commas("[,\n]");
  std::vector<std::string> items;
  text.remove(brackets);
  for (const QString &part : text.split(text.contains(';') ? semicolons : commas, Qt::SkipEmptyParts)) {
    const QString item = part.simplified();
    const std::string folded = foldedText(item.toStdString());
    const QStringList words = item.split(' ', Qt::SkipEmptyParts);
    const auto isTime = [](const QString &word) {
      return timeSort(foldedText(word.toStdString())) != TimeSort::None;
    };
    const auto isNumber = [](const QString &word) {
      return std::ranges::all_of(word.toStdString(), isDigit);
    };
    const bool isList =
        std::ranges::all_of(words, isNumber) ||
        (timeSort(folded) == TimeSort::None && !splitRange(folded) && std::ranges::all_of(words, isTime));
    for (const QString &word : isList ? words : QStringList{item})
      items.push_back(foldedText(word.toStdString()));
  }
  return items;
}

Slices parseItems(const QString &text, const QString &parameter, const TimeHints &hints) {
  std::vector<TimeRange> ranges;
  std::vector<std::string> ends;
  for (const std::string &item : splitItems(text)) {
    ranges.push_back(splitRange(item).value_or(TimeRange{item, item}));
    ends.insert(ends.end(), {ranges.back().first, ranges.back().last});
  }
  Feedback silent;
  Slices slices = parseTimeTexts(ends, hints, parameter, silent);
  std::vector<double> times;
  for (Index i = 0; i < std::ssize(ranges); ++i) {
    appendRange(slices.times[2 * i], slices.times[2 * i + 1], ranges[i].step, slices.axis, parameter, times);
  }
  slices.times = Vector::Map(times.data(), std::ssize(times));
  if (slices.ends.size() == 2 * slices.times.size())
    slices.ends = slices.ends(Eigen::seqN(0, slices.times.size(), 2)).eval();
  else
    slices.ends = Vector();
  slices.axis = axisFor(slices);
  return slices;
}

}  // namespace

TimeAxis axisFor(const Slices &slices) {
  TimeAxis axis = slices.axis;
  if (axis.isDated() && slices.times != slices.times.array().floor().matrix())
    axis.kind = TimeAxis::Kind::DateTime;
  return axis;
}

void requireWithin(const Vector &times, const Slices &observed) {
  const double first = observed.times.minCoeff(), last = observed.times.maxCoeff(),
               slack = 1e-9 * (last - first);
  for (const double time : times) {
    if (time >= first - slack && time <= last + slack) continue;
    refuse(
        tr("The slice %1 lies outside the curves, which run from %2 to %3. Choose SLICES within them, or fit "
           "with BASIS=fourier if the curves repeat.")
            .arg(axisFor({observed.axis, times}).label(time), observed.axis.label(first),
                 observed.axis.label(last)));
  }
}

Slices parseTimes(const QString &text, const QString &parameter, const QString &dateFormat) {
  return parseItems(text, parameter, {dateFormat});
}

Vector parseTimeList(const QString &text, const TimeAxis &axis, const QString &parameter,
                     const QString &dateFormat) {
  const Slices slices = parseItems(text, parameter, {axis.isDated() ? dateFormat : "number"});
  const std::optional<double> factor = axis.unit.isEmpty() ? 1 : unitFactor(slices.axis.unit, axis.unit);
  if (slices.axis.isDated() != axis.isDated() || !factor) {
    refuse(
        axis.isDated()
            ? tr("The curves are dated, so %1 must hold dates, such as 2024-01-31.").arg(parameter)
            : tr("%1 must hold times like those of the curves, such as %2.").arg(parameter, axis.label(1)));
  }
  std::vector<double> times(slices.times.begin(), slices.times.end());
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return Vector::Map(times.data(), std::ssize(times)) * *factor;
}

Vector chooseTimes(const SliceOptions &options, const Slices &observed) {
  if (options.times.isEmpty() && options.byDefault.size() > 0) return options.byDefault;
  if (options.times.isEmpty()) return observed.usual.size() > 0 ? observed.usual : observed.times;
  return parseTimeList(options.times, observed.axis, "SLICES", options.dateFormat);
}

}  // namespace curvekrige
