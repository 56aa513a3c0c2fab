#include "processing/algorithms/classify.h"

#include "processing/input/messages.h"
#include "processing/output/table.h"
#include "processing/parameters/common.h"
#include "processing/parameters/smoothing.h"
#include "processing/patterns/classreport.h"

namespace curvekrige {
namespace {

void declare(Declaration &declaration) {
  declareSites(declaration, "INPUT", tr("Labelled recordings"),
               tr("A row per recording and time with a column per site, or a row per recording and site that "
                  "holds its curve."))
      .required();
  declareSites(declaration, "NEW", tr("Recordings to label"),
               tr("With the same fields, sites and times. They need no label."))
      .basic();
  declaration
      .field("LABEL_FIELD", tr("Label field"), "INPUT",
             tr("By default, the field named label, class, category or group."))
      .basic();
  declaration
      .field("RECORDING_FIELD", tr("Recording field"), "INPUT",
             tr("By default, the field named recording, trial, subject or id. Without one, each row is a "
                "recording."))
      .basic();
  declaration.field(
      "SITE_FIELD", tr("Site field"), "INPUT",
      tr("Where sites are rows. By default, the field named site, station, electrode, channel or sensor."));
  declaration.field("TIME_FIELD", tr("Time field"), "INPUT",
                    tr("Where times are rows. By default, a field such as time, date or sample."));
  declaration.fields("FIELDS", tr("Fields that hold the values"), "INPUT",
                     tr("The sites' columns, or the curve's fields. By default they are detected."));
  declaration.text("TIMES", tr("Times of the values"),
                   tr("Where the table does not tell them: a list, or first:last:step."));
  declareSites(declaration, "SITES", tr("Places of the sites"),
               tr("Points named as the sites are. They give the Mahalanobis distance its variograms."));
  declaration
      .integer("K", tr("Number of neighbours"),
               tr("Default: the number that does best on the training recordings."))
      .atLeast(1)
      .basic();
  declaration
      .choice("METRIC", tr("Distance"), {"euclidean", "manhattan", "cosine", "mahalanobis"},
              tr("Between principal-component scores. Mahalanobis discounts what neighbouring sites share, "
                 "and cosine ignores amplitude."))
      .basic();
  declaration
      .number("TEST_SHARE", tr("Share held out for testing"),
              tr("Of each class. New recordings are labelled from all of INPUT."))
      .byDefault(ClassificationOptions().testShare)
      .atLeast(0)
      .atMost(0.9);
  declareSeed(declaration, tr("Of the split into training and test recordings."));
  declareComponents(declaration, tr("At each site. Default: those that explain 95% of the variance."));
  declareSmoothing(declaration, tr("Auto does not smooth."));
  declareSpelling(declaration);
  declareThreads(declaration);
  createdByDefault(declareTable(declaration, "OUTPUT", tr("Labels"), Shape::None,
                                tr("A row per recording, with the label given to the test and new ones.")));
  declareTable(declaration, "OUTPUT_CONFUSION", tr("Confusion table"), Shape::None,
               tr("Test recordings: a row per true label, and a column per label given."));
  declareTable(declaration, "OUTPUT_MEANS", tr("Class mean curves"), Shape::None,
               tr("A row per label, site and time."));
  createdByDefault(
      declareReport(declaration, tr("The accuracy beside chance, the confusion table and the class means.")));
  declaration.numberResult("ACCURACY", tr("Share of test recordings labelled rightly"));
  declaration.numberResult("CHANCE", tr("Share of the largest class among them"));
  declaration.numberResult("K", tr("Number of neighbours"));
}

void writeLabels(Run &run, const RecordingSet &set, const Classification &found) {
  TableWriter table(run, "OUTPUT",
                    {makeFields({textField("recording"), textField("set"), textField("label"),
                                 textField("predicted"), numberField("votes")})});
  for (int r = 0; r < set.table.ids.size(); ++r) {
    const Vote &vote = found.votes[r];
    const QString role = set.recordings.labels[r] < 0 ? "new" : vote.label < 0 ? "training" : "test";
    table.add(QgsAttributes() << set.table.ids[r] << role << set.table.labels[r]
                              << set.classes.value(static_cast<int>(vote.label))
                              << (vote.label < 0 ? kNoData : vote.share));
  }
  table.finish();
}

void writeConfusion(Run &run, const QStringList &classes, const Matrix &confusion) {
  QgsFields fields = makeFields({textField("label")});
  for (const QString &name : classes) fields.append(integerField(freeName("as_" + name, fields.names())));
  TableWriter table(run, "OUTPUT_CONFUSION", {fields});
  for (int k = 0; k < classes.size(); ++k) {
    QgsAttributes row = QgsAttributes() << classes[k];
    for (const double count : confusion.row(k)) row << static_cast<int>(count);
    table.add(row);
  }
  table.finish();
}

void writeMeans(Run &run, const RecordingSet &set) {
  const Slices &slices = set.table.slices;
  TableWriter table(run, "OUTPUT_MEANS",
                    {makeFields({textField("label"), textField("site"), timeField("time", slices.axis),
                                 numberField("value")})});
  for (int k = 0; k < set.classes.size() && table.isWanted(); ++k) {
    const Matrix mean = set.meanOf(k);
    for (int site = 0; site < mean.rows(); ++site)
      for (Index t = 0; t < mean.cols(); ++t)
        table.add(QgsAttributes() << set.classes[k] << set.table.sites[site]
                                  << slices.axis.value(slices.times[t]) << mean(site, t));
  }
  table.finish();
}

void execute(Run &run) {
  Phase reading(run, 0, 0.4), voting(run, 0.4, 0.9);
  const RecordingSet set = readRecordingSet(run, reading);
  const ClassificationOptions options{
      {static_cast<Metric>(run.choiceIndex("METRIC")), run.integer("K"), run.integer("COMPONENTS")},
      run.number("TEST_SHARE").value_or(0),
      readSeed(run)};
  QStringList lone;
  for (int k = 0; k < set.classes.size(); ++k)
    if (std::ranges::count(set.recordings.labels, k) == 1) lone << set.classes[k];
  if (!lone.isEmpty())
    run.warn(tr("These classes have one recording, which is kept for training, so they are not tested: %1.")
                 .arg(input::firstNames(lone)));
  const Classification found = classifyRecordings(set.recordings, options, voting);

  run.info(accuracySentence(found));
  if (found.lower <= found.chance)
    run.warn(tr("The accuracy is not clearly above chance, so the labels given cannot be relied on."));
  writeLabels(run, set, found);
  writeConfusion(run, set.classes, found.confusion);
  writeMeans(run, set);
  if (run.isSet("OUTPUT_REPORT")) writeFile(run, "OUTPUT_REPORT", classReport(run, set, found));
  run.setResult("K", static_cast<int>(found.neighbours));
  if (found.test.empty()) return;
  run.setResult("ACCURACY", found.accuracy);
  run.setResult("CHANCE", found.chance);
}

}  // namespace

Recipe classifyRecipe() {
  return {"classify",
          Group::Patterns,
          tr("Classify recordings"),
          tr("classify,label,nearest neighbours,knn,supervised,recording,eeg,sensor array,confusion"),
          tr("Labels recordings by a vote of the most alike among labelled ones. A recording is a curve at "
             "each of one or more sites, such as the electrodes of one EEG trial.\n\nA share of each class "
             "is held out to measure the accuracy, which the report gives beside that of chance."),
          declare,
          execute};
}

}  // namespace curvekrige
