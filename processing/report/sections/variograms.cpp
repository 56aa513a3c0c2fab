#include "processing/report/sections/variograms.h"

#include "curvekrige/core/statistics.h"
#include "processing/common/text.h"

namespace curvekrige {
namespace {

constexpr Index kMostLagsLabelled = 8, kPointsAlong = 120;

class Drawing {
public:
  Drawing(const EmpiricalVariogram &empirical, const QString &unit)
      : mReach(empirical.maxDistance),
        mScale(unit == "m" && mReach >= 5000 ? 1e-3 : 1),
        mIsCloud(!empirical.lags.empty() && empirical.lags[0].first >= 0),
        mPlot({.label = unit.isEmpty() ? tr("distance") : tr("distance (%1)").arg(mScale < 1 ? "km" : unit),
               .minimum = 0},
              {tr("semivariance")}) {
    for (const Lag &lag : empirical.lags) mSectors[mIsCloud ? 0 : lag.direction].push_back(lag);
    mPlot.horizontalLine(0);
  }

  /// The directions that have lags.
  std::vector<double> directions() const {
    std::vector<double> all;
    all.reserve(mSectors.size());
    for (const auto &sector : mSectors) all.push_back(sector.first);
    return all;
  }

  void addModel(const Variogram &model, double direction, const Pen &pen) {
    const Vector distances = Vector::LinSpaced(kPointsAlong, 1e-6 * mReach, mReach);
    mPlot.line(mScale * distances, model.semivariance(distances, direction), pen);
  }

  /// What the model leads one to expect of the bins, with their envelope if there is one direction.
  void addExpectation(const VariogramView &view) {
    const std::vector<Lag> &lags = view.empirical.lags;
    for (int k = 0; const double direction : directions()) {
      Indices chosen = allIndices(std::ssize(lags));
      std::erase_if(chosen, [&](Index i) { return lags[i].direction != direction; });
      Vector distances(chosen.size());
      for (Index row = 0; const Index i : chosen) distances[row++] = mScale * lags[i].distance;
      const bool isAlone = mSectors.size() == 1;
      const QString colour = categoryColour(isAlone ? 1 : k++);
      if (isAlone)
        mPlot.band(distances, view.lower, view.upper, {tr("95% of the model's realisations"), colour});
      mPlot.line(distances, view.expected(chosen),
                 {isAlone ? tr("their mean") : QString(), colour, isAlone ? 1.8 : 1.4});
    }
  }

  /// Draws the lags over the models.
  Plot finish(bool isGrey) {
    for (int k = 0; const auto &[direction, lags] : mSectors) {
      Vector distances(lags.size()), gammas(lags.size()), pairs(lags.size());
      Markers markers{mSectors.size() > 1 ? tr("%1° from north").arg(direction)
                      : mIsCloud          ? tr("pairs")
                                          : tr("bins, with their pairs"),
                      categoryColour(isGrey && mSectors.size() == 1 ? -1 : k++), mIsCloud ? 1.5 : 3.2};
      for (Index i = 0; const Lag &lag : lags) {
        distances[i] = mScale * lag.distance;
        gammas[i] = lag.gamma;
        pairs[i++] = static_cast<double>(lag.pairs);
        if (!mIsCloud && mSectors.size() == 1 && std::ssize(lags) <= kMostLagsLabelled)
          markers.texts << QString::number(lag.pairs);
      }
      if (!mIsCloud && markers.texts.isEmpty()) {
        markers.sizes = pairs;
        if (mSectors.size() == 1)
          markers.label = tr("bins, sized by their %1 to %2 pairs")
                              .arg(std::llround(pairs.minCoeff()))
                              .arg(std::llround(pairs.maxCoeff()));
      }
      mPlot.points(distances, gammas, markers);
    }
    return mPlot;
  }

private:
  double mReach, mScale;
  bool mIsCloud;
  Plot mPlot;
  std::map<double, std::vector<Lag>> mSectors;
};

QString viewTitle(const VariogramView &view, const TimeAxis &axis) {
  switch (view.kind) {
    case VariogramView::Kind::Trace:
      return tr("Trace-variogram");
    case VariogramView::Kind::Component:
      return tr("Component %1").arg(view.component);
    case VariogramView::Kind::Rest:
      return tr("What the components leave");
    case VariogramView::Kind::Knot:
      return tr("The slices around %1").arg(axis.label(view.time));
    case VariogramView::Kind::Joint:
      break;
  }
  return QString::fromStdString(view.name);
}

}  // namespace

Plot variogramPlot(const EmpiricalVariogram &empirical, const Variogram &model, const QString &unit) {
  Drawing drawing(empirical, unit);
  const std::vector<double> directions = drawing.directions();
  if (directions.size() < 2) drawing.addModel(model, 0, {tr("model"), categoryColour(1)});
  for (int k = 0; directions.size() > 1 && k < std::ssize(directions); ++k)
    drawing.addModel(model, directions[k], {{}, categoryColour(k), 1.4});
  return drawing.finish(false);
}

Plot variogramPlot(const EmpiricalVariogram &empirical,
                   const std::vector<std::pair<QString, Variogram>> &models, const QString &unit) {
  Drawing drawing(empirical, unit);
  for (int k = 0; const auto &[label, model] : models)
    drawing.addModel(model, 0, {label, categoryColour(k++), 1.3});
  return drawing.finish(true);
}

void addScale(Page &page, Transform::Kind scale) {
  if (scale == Transform::Kind::None) return;
  page.opening(tr("The model is of the %1 of the values, so its variograms and variances are on that scale.")
                   .arg(scale == Transform::Kind::Log ? tr("logarithms") : tr("square roots")));
}

void addVariograms(Page &page, const std::vector<VariogramView> &views, const TimeAxis &axis,
                   const QString &unit) {
  for (const VariogramView &view : views) {
    QString caption = viewTitle(view, axis) + ": " + QString::fromStdString(view.text) + '.';
    if (view.isFromCovariances)
      caption += ' ' + tr("The variables share few stations, so the bins come from their cross-covariances.");
    if (view.expected.size() == 0) {
      page.figure(variogramPlot(view.empirical, view.model, unit), caption);
      continue;
    }
    if (view.isWithoutTrend)
      caption += ' ' + tr("A regional trend lifted the far bins, so a plane is taken off here. Kriging "
                          "follows it among the stations; beyond them, set TREND=linear in ked.");
    Drawing drawing(view.empirical, unit);
    drawing.addExpectation(view);
    page.figure(drawing.finish(false),
                caption + ' ' +
                    tr("%1 of the %2 bins lie within the range of 95% of its realisations.")
                        .arg(view.expected.size() - view.outside())
                        .arg(view.expected.size()));
  }
}

}  // namespace curvekrige
