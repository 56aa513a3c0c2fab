// The parameters of the spatial model.
#pragma once

#include "curvekrige/fitting/options.h"
#include "processing/input/prepare/breaks.h"
#include "processing/parameters/distances.h"
#include "processing/parameters/layers.h"
#include "processing/parameters/smoothing.h"
#include "processing/parameters/variogram.h"

namespace curvekrige {

inline constexpr Choice<Method> kKrigingMethod(
    "METHOD", QT_TR_NOOP("Method"),
    QT_TR_NOOP("Trace and lambda give a station one weight for its whole curve. Scores kriges each principal "
               "component, and pointwise lets the weights change along the curve. Auto averages those that "
               "predict held-out stations best."),
    {{"auto", Method::Auto},
     {"trace", Method::Trace},
     {"scores", Method::Scores},
     {"lambda", Method::Lambda},
     {"pointwise", Method::Pointwise}});
inline constexpr Choice<bool> kMeanEstimate(
    "MEAN", QT_TR_NOOP("Mean curve"),
    QT_TR_NOOP("Estimated is ordinary kriging. Sample is simple kriging about the stations' mean."),
    {{"estimated", true}, {"sample", false}});
inline constexpr OptionalInteger kNeighbours(
    "NEIGHBOURS", QT_TR_NOOP("Nearest stations used"),
    QT_TR_NOOP("Zero uses all. Default: all where that is cheap, else a number that the log gives."),
    {.atLeast = 0});
inline constexpr OptionalNumber kRadius(
    "RADIUS", QT_TR_NOOP("Search radius"),
    QT_TR_NOOP("Stations further away are not used, and a place with none has no data. In metres for "
               "longitude and latitude."),
    {.atLeast = 0});
inline constexpr Choice<std::optional<Transform::Kind>> kTransform(
    "TRANSFORM", QT_TR_NOOP("Transform"),
    QT_TR_NOOP(
        "For skewed values such as concentrations. Auto takes the scale on which held-out stations are "
        "predicted best, or none with a given VARIOGRAM. Predictions come back in the data's units."),
    {{"auto", std::nullopt},
     {"none", Transform::Kind::None},
     {"log", Transform::Kind::Log},
     {"sqrt", Transform::Kind::Sqrt}});
/// Where the result is a variogram, which is in the data's units unless another scale is asked for.
inline constexpr Choice<std::optional<Transform::Kind>> kTransformIfAsked(
    kTransform.name, kTransform.label,
    QT_TR_NOOP(
        "For skewed values such as concentrations. The variogram is then on that scale. Auto takes the one "
        "that kriging would."),
    {{"none", Transform::Kind::None},
     {"log", Transform::Kind::Log},
     {"sqrt", Transform::Kind::Sqrt},
     {"auto", std::nullopt}});
inline constexpr Result<QString> kTransformResult(
    "TRANSFORM", QT_TR_NOOP("Transform used, on whose scale the variogram is"));
inline constexpr Choice<DistributionKind> kDistribution(
    "DISTRIBUTION", QT_TR_NOOP("Kind of values"),
    QT_TR_NOOP("Rain is never negative and often exactly zero, and a direction is in degrees on a circle. "
               "Auto recognises rain, and skews the intervals of positive values where that scores better."),
    {{"auto", DistributionKind::Auto},
     {"normal", DistributionKind::Normal},
     {"rain", DistributionKind::Rain},
     {"direction", DistributionKind::Direction}});
inline constexpr Choice<std::optional<Estimate>> kEstimate(
    "ESTIMATE", QT_TR_NOOP("Value to predict"),
    QT_TR_NOOP("The mean keeps totals, and the median is the typical value. Auto is the mean, but the median "
               "under a stated TRANSFORM and for values that span orders of magnitude."),
    {{"auto", std::nullopt}, {"mean", Estimate::Mean}, {"median", Estimate::Median}});
inline constexpr OptionalNumber kMinimum(
    "MINIMUM", QT_TR_NOOP("Lowest possible value"),
    QT_TR_NOOP("Predictions below it are raised to it: 0 for a concentration, say."));
inline constexpr OptionalNumber kMaximum("MAXIMUM", QT_TR_NOOP("Highest possible value"),
                                         QT_TR_NOOP("Predictions above it are lowered to it."));

inline constexpr FieldName kErrorField(
    "ERROR_FIELD", QT_TR_NOOP("Field of measurement errors"),
    QT_TR_NOOP("Each station's error, as a standard deviation in the data's units. A station with a larger "
               "one counts for less."),
    kInput);
inline constexpr Choice<input::Breaks> kRobust(
    "ROBUST", QT_TR_NOOP("Faulty stations and values"),
    QT_TR_NOOP(
        "Auto names those that grossly contradict their neighbours, and gives them no weight unless a "
        "variogram is given. It also names steps in a record, and rain that is booked on the wrong day. "
        "Adjust corrects those too. Off trusts all."),
    {{"auto", input::Breaks::Name}, {"off", input::Breaks::Ignore}, {"adjust", input::Breaks::Adjust}});

inline constexpr Choice<Trend> kTrend("TREND", QT_TR_NOOP("Trend in the coordinates"), "",
                                      {{"none", Trend::None},
                                       {"linear", Trend::Linear},
                                       {"quadratic", Trend::Quadratic},
                                       {"spline", Trend::Spline}});
inline constexpr Choice<Trend> kPolynomialTrend(kTrend.name, kTrend.label, "",
                                                {{"none", Trend::None},
                                                 {"linear", Trend::Linear},
                                                 {"quadratic", Trend::Quadratic}});

/// ERROR_FIELD and ROBUST.
void declareObservationErrors(Declaration &declaration);
/// NEIGHBOURS and RADIUS.
void declareNeighbourhood(Declaration &declaration);
/// TRANSFORM, MINIMUM and MAXIMUM.
void declareTransform(Declaration &declaration,
                      const Choice<std::optional<Transform::Kind>> &transform = kTransform);
/// Smoothing, COMPONENTS, the variogram and all of the above but METHOD and TREND.
void declareSpatialModel(Declaration &declaration);

/// Needs smoothing, COMPONENTS, the variogram's fit and TRANSFORM. VARIOGRAM, MEAN, ROBUST, the neighbourhood
/// and the bounds are read where they are declared. The method and the drift are left to the algorithm.
FitOptions readFitOptions(const Arguments &arguments);

}  // namespace curvekrige
