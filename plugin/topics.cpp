#include "plugin/topics.h"

#include <qgsprocessingparameters.h>

#include <array>

#include "processing/common/text.h"

namespace curvekrige {
namespace {

struct Topic {
  const char *title, *parameters;
};

constexpr std::array<Topic, 12> kTopics{{
    {QT_TR_NOOP("Reading the table"),
     "FIELDS FILTER TIMES ID_FIELD TABLE_ID_FIELD INPUT_CRS NODATA DATE_FORMAT DECIMAL_MARK ENCODING QUALITY "
     "NONDETECTS READINGS STAMP SCALE OFFSET YEARS UNIT VARIABLE LAYOUT TIME_FIELD VALUE_FIELD X_FIELD "
     "Y_FIELD SITE_FIELD"},
    {QT_TR_NOOP("Covariates"),
     "DRIFT_RASTERS DRIFT_FIELDS LANDFORMS DRIFT_CLASSES DRIFT_SAMPLING DRIFT_CURVES DRIFT_MODEL "
     "DRIFT_SMOOTHING DRIFT_LAMBDAS TREND"},
    {QT_TR_NOOP("Periods, windows and days"), "PERIODS WINDOW STATISTIC DAILY"},
    {QT_TR_NOOP("Where to predict"),
     "EXTENT PIXEL_SIZE TARGETS TARGET_CRS TEMPLATE TILE TRIM TRIM_DISTANCE AREAS AREA_WEIGHTS AREA_INDEX "
     "SECTION BOTTOM MASK SLICES"},
    {QT_TR_NOOP("Values and their uncertainty"),
     "DISTRIBUTION TRANSFORM MINIMUM MAXIMUM ESTIMATE ERROR_FIELD ROBUST CONFIDENCE THRESHOLD QUANTILES"},
    {QT_TR_NOOP("Distances and barriers"), "DISTANCE BARRIERS"},
    {QT_TR_NOOP("Method"), ""},
    {QT_TR_NOOP("Smoothing the curves"), "BASIS NBASIS ORDER LAMBDA PERIOD"},
    {QT_TR_NOOP("Variogram"),
     "VARIOGRAM MODEL FIT NUGGET KAPPA NESTED ANISOTROPY BINS MAX_DISTANCE ESTIMATOR"},
    {QT_TR_NOOP("Cross-validation"), "CV CV_COVARIABLES FOLDS REFIT"},
    {QT_TR_NOOP("File formats"), "COMPRESSION PRECISION CLOUD_OPTIMIZED CREATION_OPTIONS POINTS_LAYOUT"},
    {QT_TR_NOOP("More outputs"), ""},
}};
constexpr int kForTheRest = 6, kForOutputs = 11;

}  // namespace

QStringList topicTitles() {
  QStringList titles;
  for (const Topic &topic : kTopics) titles << tr(topic.title);
  return titles;
}

int topicOf(const QgsProcessingParameterDefinition &parameter) {
  if (parameter.isDestination()) return kForOutputs;
  for (int k = 0; k < std::ssize(kTopics); ++k)
    if (QString(kTopics[k].parameters).split(' ').contains(parameter.name())) return k;
  return kForTheRest;
}

}  // namespace curvekrige
