// What the stations have measured, and what they predict.
#pragma once

#include "processing/design/domain.h"
#include "processing/prediction/model/layermodel.h"

namespace curvekrige {

class NetworkValues {
public:
  /// `model` is the one that the design's variograms come from. For a given VARIOGRAM it is null, and the
  /// curves are then read and kriged here, if there are any. The options and the domain must outlive this.
  NetworkValues(const DesignOptions &options, const DesignDomain &domain, std::shared_ptr<const Model> model,
                const Feedback &feedback);

  /// At the domain's targets, once its problem has variograms. Refuses a criterion that needs the values if
  /// there are none.
  Outlook outlook(Feedback &feedback) const;
  /// Names the stations that the design closes though they hold the highest or the lowest values.
  void warnOfExtremes(const Design &design, Feedback &feedback) const;
  /// The mean over the slices at these places, with all stations and without the closed ones, a column each.
  /// Empty if there are no values.
  Matrix mapsWithAndWithout(const Design &design, const Matrix &xy, const Feedback &feedback) const;

  QString label() const { return mFitted.observed.label(); }
  const QString &unit() const { return mFitted.observed.variable.unit; }

private:
  void readAndKrige(const Feedback &feedback);
  /// The rows among the curves of the stations that close.
  Indices closedRows(const Design &design) const;
  /// The sample of the times that stands for all.
  Vector slices() const;

  const DesignOptions &mOptions;
  const DesignDomain &mDomain;
  LayerModel mFitted;  // without a model, or without curves too, where they cannot be had
  QString mObstacle;
};

}  // namespace curvekrige
