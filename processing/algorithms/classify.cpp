#include "processing/algorithms/classify.h"

#include "processing/classify/classification.h"
#include "processing/parameters/layers.h"
#include "processing/parameters/smoothing.h"

namespace curvekrige {
namespace {

constexpr VectorLayer kTraining(
    "INPUT", QT_TR_NOOP("Labelled recordings"),
    QT_TR_NOOP("A row per recording and time with a column per site, or a row per recording and site that "
               "holds its curve."));
constexpr VectorLayer kNew("NEW", QT_TR_NOOP("Recordings to label"),
                           QT_TR_NOOP("With the same fields, sites and times. They need no label."));
constexpr FieldName kLabelField("LABEL_FIELD", QT_TR_NOOP("Label field"),
                                QT_TR_NOOP("By default, the field named label, class, category or group."),
                                kTraining);
constexpr FieldName kRecordingField(
    "RECORDING_FIELD", QT_TR_NOOP("Recording field"),
    QT_TR_NOOP("By default, the field named recording, trial, subject or id. Without one, each row is a "
               "recording."),
    kTraining);
constexpr FieldName kSiteField(
    "SITE_FIELD", QT_TR_NOOP("Site field"),
    QT_TR_NOOP(
        "Where sites are rows. By default, the field named site, station, electrode, channel or sensor."),
    kTraining);
constexpr FieldName kRecordingTimeField(
    "TIME_FIELD", QT_TR_NOOP("Time field"),
    QT_TR_NOOP("Where times are rows. By default, a field such as time, date or sample."), kTraining);
constexpr FieldNames kValueFields(
    "FIELDS", QT_TR_NOOP("Fields that hold the values"),
    QT_TR_NOOP("The sites' columns, or the curve's fields. By default they are detected."), kTraining);
constexpr Text kValueTimes("TIMES", QT_TR_NOOP("Times of the values"),
                           QT_TR_NOOP("Where the table does not tell them: a list, or first:last:step."));
constexpr VectorLayer kSites(
    "SITES", QT_TR_NOOP("Places of the sites"),
    QT_TR_NOOP("Points named as the sites are. They give the Mahalanobis distance its variograms."));
constexpr OptionalInteger kVoters(
    "K", QT_TR_NOOP("Number of neighbours"),
    QT_TR_NOOP("Default: the number that does best on the training recordings."), {.atLeast = 1});
constexpr Choice<Metric> kMetric(
    "METRIC", QT_TR_NOOP("Distance"),
    QT_TR_NOOP("Between principal-component scores. Mahalanobis discounts what neighbouring sites share, "
               "and cosine ignores amplitude."),
    {{"euclidean", Metric::Euclidean},
     {"manhattan", Metric::Manhattan},
     {"cosine", Metric::Cosine},
     {"mahalanobis", Metric::Mahalanobis}});
constexpr Number kTestShare("TEST_SHARE", QT_TR_NOOP("Share held out for testing"),
                            QT_TR_NOOP("Of each class. New recordings are labelled from all of INPUT."),
                            ClassificationOptions().testShare, {.atLeast = 0, .atMost = 0.9});
constexpr TableOutput kOutputLabels(
    "OUTPUT", QT_TR_NOOP("Labels"),
    QT_TR_NOOP("A row per recording, with the label given to the test and new ones."), Shape::None);
constexpr TableOutput kOutputConfusion(
    "OUTPUT_CONFUSION", QT_TR_NOOP("Confusion table"),
    QT_TR_NOOP("Test recordings: a row per true label, and a column per label given."), Shape::None);
constexpr TableOutput kOutputMeans("OUTPUT_MEANS", QT_TR_NOOP("Class mean curves"),
                                   QT_TR_NOOP("A row per label, site and time."), Shape::None);
constexpr Result<double> kAccuracyResult("ACCURACY", QT_TR_NOOP("Share of test recordings labelled rightly"));
constexpr Result<double> kChanceResult("CHANCE", QT_TR_NOOP("Share of the largest class among them"));
constexpr Result<int> kVotersResult("K", QT_TR_NOOP("Number of neighbours"));

void declareClassify(Declaration &declaration) {
  declaration.add(kTraining).required();
  declaration.add(kNew).basic();
  declaration.add(kLabelField).basic();
  declaration.add(kRecordingField).basic();
  declaration.add(kSiteField);
  declaration.add(kRecordingTimeField);
  declaration.add(kValueFields);
  declaration.add(kValueTimes);
  declaration.add(kSites);
  declaration.add(kVoters).basic();
  declaration.add(kMetric).basic();
  declaration.add(kTestShare);
  declaration.add(kSeed, tr("Of the split into training and test recordings."));
  declaration.add(kComponents, tr("At each site. Default: those that explain 95% of the variance."));
  declareSmoothing(declaration, tr("Auto does not smooth."));
  declareSpelling(declaration);
  declaration.add(kThreads);
  declaration.add(kOutputLabels).createdByDefault();
  declaration.add(kOutputConfusion);
  declaration.add(kOutputMeans);
  declaration.add(kOutputReport, tr("The accuracy beside chance, the confusion table and the class means."))
      .createdByDefault();
  declaration.add(kAccuracyResult);
  declaration.add(kChanceResult);
  declaration.add(kVotersResult);
}

RecordingSetOptions readRecordingOptions(const Arguments &arguments) {
  RecordingSetOptions options;
  input::ReadSettings settings = readSpelling(arguments);
  settings.fields = arguments[kValueFields];
  settings.times = arguments[kValueTimes];
  if (const auto sites = arguments[kSites]) {
    options.sites = {*sites, settings};
    options.sites->settings.binds = false;
  }
  settings.timeFields = arguments[kRecordingTimeField].split(';', Qt::SkipEmptyParts);
  options.training = {openRequired(arguments, kTraining), settings};
  if (const auto unlabelled = arguments[kNew]) options.unlabelled = {*unlabelled, settings};
  options.fields = {arguments[kLabelField], arguments[kRecordingField], arguments[kSiteField]};
  options.smoothing = readAskedSmoothing(arguments);
  return options;
}

Job prepareClassify(const Arguments &arguments) {
  ClassifyOptions options;
  options.recordings = readRecordingOptions(arguments);
  options.classification = {{arguments[kMetric], arguments[kVoters], arguments[kComponents]},
                            arguments[kTestShare],
                            readSeed(arguments)};
  options.metricName = kMetric.wordFor(arguments[kMetric]);
  options.labels = arguments[kOutputLabels];
  options.confusion = arguments[kOutputConfusion];
  options.means = arguments[kOutputMeans];
  options.report = arguments[kOutputReport];
  return [options = std::move(options)](Log &feedback) {
    const Classification found = labelRecordings(options, feedback);
    Results results;
    results.set(kVotersResult, static_cast<int>(found.neighbours));
    if (!found.test.empty()) results.set(kAccuracyResult, found.accuracy).set(kChanceResult, found.chance);
    return results;
  };
}

}  // namespace

AlgorithmDefinition classifyDefinition() {
  return {"classify",
          Group::Patterns,
          tr("Classify recordings"),
          tr("classify,label,nearest neighbours,knn,supervised,recording,eeg,sensor array,confusion"),
          tr("Labels recordings by a vote of the most alike among labelled ones. A recording is a curve at "
             "each of one or more sites, such as the electrodes of one EEG trial.\n\nA share of each class "
             "is held out to measure the accuracy, which the report gives beside that of chance."),
          declareClassify,
          prepareClassify};
}

}  // namespace curvekrige
