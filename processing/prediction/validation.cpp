#include "processing/prediction/validation.h"

#include "processing/output/destinations.h"
#include "processing/output/fields.h"
#include "processing/parameters/common.h"
#include "processing/report/page.h"
#include "processing/text.h"

namespace curvekrige {
namespace {

TableSpec tableSpec(const Sites &sites) {
  QList<QgsField> fields{textField("id")};
  for (const char *name : {"rmse", "mae", "bias", "correlation", "z", "coverage", "crps"})
    fields << numberField(name);
  fields << integerField("count");
  return {makeFields(fields), Shape::Point, sites.crs, Style::errors("rmse", "bias")};
}

}  // namespace

void declareFolds(Declaration &declaration) {
  declaration.choice(
      "CV", tr("Cross-validation"), {"loo", "kfold", "blocks"},
      tr("Holds out one station at a time, random folds, or compact blocks. Blocks show how the "
         "map does far from any station."));
  declaration.integer("FOLDS", tr("Number of folds or blocks"), tr("For kfold and blocks."))
      .byDefault(10)
      .atLeast(2);
  declareSeed(declaration, tr("Draws the folds of kfold. The maps do not depend on it."));
}

void declareRefit(Declaration &declaration) {
  declaration.flag("REFIT", tr("Refit in each fold"),
                   tr("Repeats gap filling, the choice of model and its fit without each fold. That is "
                      "stricter, and takes a whole fit per fold."));
}

void declareValidationOutputs(Declaration &declaration) {
  declareTable(
      declaration, "OUTPUT_CV", tr("Cross-validation"), Shape::Point,
      tr("Each station's errors when it is held out. Bias is predicted less observed, and z is near 1 "
         "where the standard errors are honest."))
      .basic();
  declaration.numberResult("CV_RMSE", tr("Cross-validated root mean square error"));
  declaration.numberResult("CV_MAE", tr("Cross-validated mean absolute error"));
  declaration.numberResult("CV_BIAS", tr("Cross-validated bias"));
  declaration.numberResult("CV_COVERAGE", tr("Share of held-out values inside their interval"));
  declaration.numberResult("CV_CRPS", tr("Cross-validated continuous ranked probability score"));
}

ValidationOptions readValidationOptions(const Run &run) {
  return {{static_cast<FoldOptions::Scheme>(run.choiceIndex("CV")), run.integer("FOLDS").value_or(10),
           readSeed(run), run.choice("CV_COVARIABLES") == "drop"},
          run.flag("REFIT"),
          readConfidence(run)};
}

QString describeScheme(const ValidationOptions &options) {
  using enum FoldOptions::Scheme;
  const FoldOptions &folds = options.folds;
  const QString scheme = folds.scheme == LeaveOneOut ? tr("leave-one-out cross-validation")
                         : folds.scheme == KFold
                             ? tr("%1-fold cross-validation").arg(folds.count)
                             : tr("cross-validation by %1 spatial blocks").arg(folds.count);
  return options.refit ? tr("%1 with refitting").arg(scheme) : scheme;
}

ValidationOutputs::ValidationOutputs(Run &run, const Sites &sites)
    : mRun(run), mSites(sites), mTable(run, "OUTPUT_CV", tableSpec(sites)) {}

bool ValidationOutputs::isWanted() const {
  return mTable.isWanted() || mRun.isSet("OUTPUT_REPORT") || mRun.choiceIndex("CV") > 0 || mRun.flag("REFIT");
}

void ValidationOutputs::write(const Validation &validation) {
  const Scores &all = validation.pooled;
  const ValidationOptions options = readValidationOptions(mRun);
  const auto unscored = std::ranges::count(validation.stations, 0, &Scores::count);
  if (unscored > 0) {
    mRun.warn(
        tr("%1 station(s) could not be predicted when held out, and are not scored. Raise RADIUS or FOLDS.")
            .arg(unscored));
  }
  if (all.count > 0) {
    mRun.info(tr("By %1: RMSE %2, MAE %3, bias %4, correlation %5, CRPS %6. The %7% intervals hold %8% of "
                 "the values.")
                  .arg(describeScheme(options), formatNumber(all.rmse), formatNumber(all.mae),
                       formatNumber(all.bias, 2), formatNumber(all.correlation), formatNumber(all.crps),
                       formatNumber(100 * options.confidence), formatNumber(100 * all.coverage, 3)));
    mRun.setResult("CV_RMSE", all.rmse);
    mRun.setResult("CV_MAE", all.mae);
    mRun.setResult("CV_BIAS", all.bias);
    mRun.setResult("CV_COVERAGE", all.coverage);
    mRun.setResult("CV_CRPS", all.crps);
  }
  for (int i = 0; i < mSites.size() && mTable.isWanted(); ++i) {
    mRun.throwIfCancelled();
    const Scores &own = validation.stations[i];
    mTable.add(QgsAttributes() << mSites.ids[i] << own.rmse << own.mae << own.bias << own.correlation << own.z
                               << own.coverage << own.crps << static_cast<int>(own.count),
               mSites.xy(i, 0), mSites.xy(i, 1));
  }
  mTable.finish();
}

}  // namespace curvekrige
