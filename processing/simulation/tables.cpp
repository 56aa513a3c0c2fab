#include "processing/simulation/tables.h"

#include "processing/output/rasters/quantiles.h"

namespace curvekrige {
namespace {

CurveTableSpec summarySpec(const SimulationModel &model) {
  CurveTableSpec spec{model.slices,
                      QStringList{"mean", "sd"} + quantileNames(model.summary.probabilities),
                      {},
                      model.options.layout};
  if (!model.summary.threshold) return spec;
  spec.series << "exceedance";
  spec.siteColumns << "breach";
  return spec;
}

CurveTableWriter writerOf(const Destination &table, const SimulationModel &model, bool ofAreas,
                          CurveTableSpec spec, Index curvesEach, Feedback &feedback) {
  if (!ofAreas) return {table, model.targets, std::move(spec), feedback};
  const Areas &areas = model.areas.value();
  spec.unit = model.variable.unit;
  if (StagedOutput *output = table.open()) output->setVariable(model.variable);
  return {table, areas.sites(), areas.tableOf(std::move(spec), table, curvesEach, feedback), feedback};
}

}  // namespace

EnsembleTables::EnsembleTables(const SimulationModel &model, bool ofAreas, Index saved, Feedback &feedback)
    : mModel(model),
      mSaved(saved),
      mRealisations(
          writerOf(ofAreas ? model.options.areas.table : model.options.points, model, ofAreas,
                   {.slices = model.slices, .siteColumns = {"realization"}, .layout = model.options.layout},
                   saved, feedback)),
      mSummary(writerOf(ofAreas ? model.options.areaSummary : model.options.pointSummary, model, ofAreas,
                        summarySpec(model), 1, feedback)) {}

void EnsembleTables::add(Index first, const Matrix &values) {
  const Index slices = mModel.slices.times.size();
  for (Index i = 0; i < values.rows() && mRealisations.isWanted(); ++i)
    for (Index r = 0; r < mSaved; ++r)
      mRealisations.add(first + i, {values.block(i, r * slices, 1, slices)},
                        Matrix::Constant(1, 1, static_cast<double>(r + 1)));
  const Ensemble ensemble = summariseEnsemble(values, slices, mModel.summary);
  std::vector<ConstMatrixRef> series{ensemble.mean, ensemble.deviation};
  for (Index q = 0; q < ensemble.quantiles.cols(); q += slices)
    series.emplace_back(ensemble.quantiles.middleCols(q, slices));
  if (mModel.summary.threshold) series.emplace_back(ensemble.exceedance);
  mSummary.add(first, series, mModel.summary.threshold ? Matrix(ensemble.breach) : Matrix());
}

void EnsembleTables::finish() {
  mRealisations.finish();
  mSummary.finish();
}

}  // namespace curvekrige
