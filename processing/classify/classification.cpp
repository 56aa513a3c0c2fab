#include "processing/classify/classification.h"

#include "processing/classify/classreport.h"
#include "processing/input/data/messages.h"
#include "processing/output/tables/table.h"

namespace curvekrige {
namespace {

void writeLabels(const Destination &output, const RecordingSet &set, const Classification &found,
                 Feedback &feedback) {
  TableWriter table(output,
                    {makeFields({textField("recording"), textField("set"), textField("label"),
                                 textField("predicted"), numberField("votes")})},
                    feedback);
  for (int r = 0; r < set.table.ids.size(); ++r) {
    const Vote &vote = found.votes[r];
    const QString role = set.recordings.labels[r] < 0 ? "new" : vote.label < 0 ? "training" : "test";
    table.add(Attributes() << set.table.ids[r] << role << set.table.labels[r]
                           << set.classes.value(static_cast<int>(vote.label))
                           << (vote.label < 0 ? kNoData : vote.share));
  }
  table.finish();
}

void writeConfusion(const Destination &output, const QStringList &classes, const Matrix &confusion,
                    Feedback &feedback) {
  Fields fields = makeFields({textField("label")});
  for (const QString &name : classes) fields.append(integerField(freeName("as_" + name, fields.names())));
  TableWriter table(output, {fields}, feedback);
  for (int k = 0; k < classes.size(); ++k) {
    Attributes row = Attributes() << classes[k];
    for (const double count : confusion.row(k)) row << static_cast<int>(count);
    table.add(row);
  }
  table.finish();
}

void writeMeans(const Destination &output, const RecordingSet &set, Feedback &feedback) {
  const Slices &slices = set.table.slices;
  TableWriter table(output,
                    {makeFields({textField("label"), textField("site"), timeField("time", slices.axis),
                                 numberField("value")})},
                    feedback);
  for (int k = 0; k < set.classes.size() && table.isWanted(); ++k) {
    const Matrix mean = set.meanOf(k);
    for (int site = 0; site < mean.rows(); ++site)
      for (Index t = 0; t < mean.cols(); ++t)
        table.add(Attributes() << set.classes[k] << set.table.sites[site]
                               << slices.axis.value(slices.times[t]) << mean(site, t));
  }
  table.finish();
}

}  // namespace

Classification labelRecordings(const ClassifyOptions &options, Log &feedback) {
  Phase reading(feedback, 0, 0.4), voting(feedback, 0.4, 0.9);
  const RecordingSet set = readRecordingSet(options.recordings, reading);

  QStringList lone;
  for (int k = 0; k < set.classes.size(); ++k)
    if (std::ranges::count(set.recordings.labels, k) == 1) lone << set.classes[k];
  if (!lone.isEmpty())
    logWarning(feedback,
               tr("These classes have one recording, which is kept for training, so they are not tested: %1.")
                   .arg(input::firstNames(lone)));
  Classification found = classifyRecordings(set.recordings, options.classification, voting);

  logInfo(feedback, accuracySentence(found));
  if (found.lower <= found.chance)
    logWarning(feedback,
               tr("The accuracy is not clearly above chance, so the labels given cannot be relied on."));
  writeLabels(options.labels, set, found, feedback);
  writeConfusion(options.confusion, set.classes, found.confusion, feedback);
  writeMeans(options.means, set, feedback);
  if (options.report.isWanted())
    writeFile(options.report, classReport(set, found, options.metricName, feedback.warnings()));
  return found;
}

}  // namespace curvekrige
