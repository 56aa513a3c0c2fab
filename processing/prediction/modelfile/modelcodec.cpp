#include "processing/prediction/modelfile/modelcodec.h"

#include <QCborArray>

#include "curvekrige/variogram/notation.h"

namespace curvekrige::codec {
namespace {

// Each is stored only if it is true.
constexpr std::array kFlags{std::pair("isNormalStated", &Model::isNormalStated),
                            std::pair("hasFoundMinimum", &Model::hasFoundMinimum),
                            std::pair("hasFoundMaximum", &Model::hasFoundMaximum)};

template <typename Items, typename Convert>
QCborArray fromEach(const Items &items, Convert convert) {
  QCborArray array;
  for (const auto &item : items) array << QCborValue(convert(item));
  return array;
}

template <typename Convert>
auto toEach(const QCborValue &array, Convert convert) {
  expect(array.isArray());
  std::vector<decltype(convert(array))> items;
  for (const QCborValue item : array.toArray()) items.push_back(convert(item));
  return items;
}

qint64 fromIndex(Index index) { return index; }
QCborValue fromPlain(const Matrix &matrix) { return fromMatrix(matrix); }
Matrix toPlain(const QCborValue &value) { return toMatrix(value); }
Index toIndex(const QCborValue &value) { return value.toInteger(-1); }

double toNumber(const QCborValue &value) {
  expect(value.isDouble() || value.isInteger());
  return value.toDouble();
}

QCborMap fromTerm(const Term &term) {
  return {{"kind", static_cast<int>(term.kind)},
          {"name", QString::fromStdString(term.name)},
          {"inputs", fromEach(term.inputs, fromIndex)},
          {"splines", fromIndex(term.splines)},
          {"low", QCborArray{term.low[0], term.low[1]}},
          {"high", QCborArray{term.high[0], term.high[1]}},
          {"means", fromMatrix(term.means)}};
}

Term toTerm(const QCborValue &value) {
  return {toEnum(value["kind"], Term::Kind::Tensor),
          value["name"].toString().toStdString(),
          {toIndex(value["inputs"][0]), toIndex(value["inputs"][1])},
          toIndex(value["splines"]),
          {toNumber(value["low"][0]), toNumber(value["low"][1])},
          {toNumber(value["high"][0]), toNumber(value["high"][1])},
          toVector(value["means"])};
}

QCborMap fromBasis(const Basis *basis) {
  const Basis::Options &options = basis->options();
  return {{"kind", static_cast<int>(options.kind)},
          {"nodes", fromMatrix(options.nodes)},
          {"size", fromIndex(options.size)},
          {"order", options.order},
          {"period", options.period}};
}

std::shared_ptr<const Basis> toBasis(const QCborValue &value) {
  return std::make_shared<Basis>(Basis::Options{
      toEnum(value["kind"], Basis::Kind::Legendre), toVector(value["nodes"]), toIndex(value["size"]),
      static_cast<int>(toIndex(value["order"])), toNumber(value["period"])});
}

// Blocks share bases and data, which are stored once and named by their position.
template <typename Item>
qint64 enlist(std::vector<const Item *> &known, const Item *item) {
  if (std::ranges::count(known, item) == 0) known.push_back(item);
  return std::ranges::find(known, item) - known.begin();
}

template <typename Item>
Item listed(const std::vector<Item> &known, const QCborValue &position) {
  expect(toIndex(position) >= 0 && toIndex(position) < std::ssize(known));
  return known[toIndex(position)];
}

std::shared_ptr<const Network> toNetwork(const QCborValue &value, const Matrix &covariates) {
  const auto toPoints = [](const QCborValue &item) -> Points {
    const Matrix points = toMatrix(item);
    expect(points.rows() > 0 && points.cols() == 3 && points.allFinite());
    return points;
  };
  Network::Options options{toEach(value["sets"], toPoints), toMatrix(value["drift"]),
                           value["estimateMean"].toBool(), toIndex(value["neighbours"]),
                           toNumber(value["radius"])};
  options.covariates = covariates;
  options.blends = value["blends"].toBool();
  expect(!options.sets.empty());
  return std::make_shared<Network>(std::move(options));
}

QCborMap fromErrors(const ObservationErrors &errors) {
  const auto fromCell = [](const Cell &cell) {
    return QCborArray{fromIndex(cell.station), fromIndex(cell.time)};
  };
  const Matrix none;
  return {{"stations", fromMatrix(errors.stations)},
          {"faultyValues", fromEach(errors.faultyValues, fromCell)},
          {"own", fromMatrix(errors.own ? *errors.own : none)},
          {"shared", fromMatrix(errors.shared ? *errors.shared : none)},
          {"unsupported", fromEach(errors.unsupported, fromIndex)},
          {"lags", fromMatrix(errors.alongCurve.lags)},
          {"semivariances", fromMatrix(errors.alongCurve.semivariances)},
          {"total", errors.alongCurve.total}};
}

ObservationErrors toErrors(const QCborValue &value) {
  const auto toShared = [](const QCborValue &item) {
    const auto matrix = std::make_shared<const Matrix>(toMatrix(item));
    return matrix->size() > 0 ? matrix : nullptr;
  };
  ObservationErrors errors;
  errors.stations = toVector(value["stations"]);
  errors.faultyValues = toEach(value["faultyValues"], [](const QCborValue &item) {
    return Cell{toIndex(item[0]), toIndex(item[1])};
  });
  errors.own = toShared(value["own"]);
  errors.shared = toShared(value["shared"]);
  errors.unsupported = toEach(value["unsupported"], toIndex);
  errors.alongCurve.lags = toVector(value["lags"]);
  errors.alongCurve.semivariances = toVector(value["semivariances"]);
  errors.alongCurve.total = toNumber(value["total"]);
  return errors;
}

QCborMap fromLocalVariance(const LocalVariance &local) {
  return {{"stations", fromEach(local.stations, fromIndex)},
          {"errors", fromMatrix(local.errors)},
          {"levels", fromMatrix(local.levels)},
          {"levelShift", local.levelShift},
          {"covariateScales", fromMatrix(local.covariateScales)},
          {"coefficients", fromMatrix(local.coefficients)},
          {"low", fromMatrix(local.low)},
          {"high", fromMatrix(local.high)}};
}

LocalVariance toLocalVariance(const QCborValue &value) {
  LocalVariance local;
  local.stations = toEach(value["stations"], toIndex);
  local.errors = toMatrix(value["errors"]);
  local.levels = toVector(value["levels"]);
  local.levelShift = toNumber(value["levelShift"]);
  local.covariateScales = toVector(value["covariateScales"]);
  local.coefficients = toVector(value["coefficients"]);
  local.low = toVector(value["low"]);
  local.high = toVector(value["high"]);
  return local;
}

QCborValue fromRain(const RainModel &rain) {
  if (rain.isEmpty()) return nullptr;
  return QCborMap{{"amounts", fromMatrix(rain.amounts)},
                  {"unit", rain.unit},
                  {"cutoff", rain.cutoff},
                  {"spacing", rain.spacing},
                  {"reliability", fromMatrix(rain.reliability)},
                  {"series", fromEach(rain.series, fromIndex)},
                  {"seriesUnits", fromMatrix(rain.seriesUnits)},
                  {"centre", fromMatrix(rain.centre)},
                  {"deviation", fromMatrix(rain.deviation)},
                  {"low", fromMatrix(rain.low)},
                  {"high", fromMatrix(rain.high)},
                  {"totalFactor", rain.totalFactor},
                  {"usualCentre", rain.usualCentre},
                  {"usualDeviation", rain.usualDeviation},
                  {"lasting", rain.lasting},
                  {"persistence", rain.persistence}};
}

RainModel toRain(const QCborValue &value) {
  RainModel rain;
  rain.amounts = toMatrix(value["amounts"]);
  rain.series = toEach(value["series"], toIndex);
  for (const auto &[key, vector] : {std::pair("reliability", &rain.reliability),
                                    {"seriesUnits", &rain.seriesUnits},
                                    {"centre", &rain.centre},
                                    {"deviation", &rain.deviation},
                                    {"low", &rain.low},
                                    {"high", &rain.high}})
    *vector = toVector(value[key]);
  for (const auto &[key, number] : {std::pair("unit", &rain.unit),
                                    {"cutoff", &rain.cutoff},
                                    {"spacing", &rain.spacing},
                                    {"totalFactor", &rain.totalFactor},
                                    {"usualCentre", &rain.usualCentre},
                                    {"usualDeviation", &rain.usualDeviation},
                                    {"lasting", &rain.lasting},
                                    {"persistence", &rain.persistence}})
    *number = toNumber(value[key]);
  return rain;
}

QCborValue fromDirection(const DirectionModel &direction) {
  if (direction.isEmpty()) return nullptr;
  return QCborMap{{"along", fromModel(*direction.along)},
                  {"heading", direction.heading},
                  {"lowest", direction.lowest},
                  {"scale", direction.scale},
                  {"widening", fromMatrix(direction.calibration.widening)}};
}

DirectionModel toDirection(const QCborValue &value) {
  expect(!value["along"]["direction"].isMap());
  DirectionModel direction;
  direction.along = toModel(value["along"]);
  direction.heading = toNumber(value["heading"]);
  direction.lowest = toNumber(value["lowest"]);
  direction.scale = toNumber(value["scale"]);
  direction.calibration.widening = toVector(value["widening"]);
  return direction;
}

}  // namespace

QCborValue fromModel(const Model &model, const Matrix &observed) {
  std::vector<const Basis *> bases;
  std::vector<const Matrix *> data;
  const QCborArray blocks = fromEach(model.blocks, [&](const Block &block) {
    return QCborMap{{"variograms", QString::fromStdString(toText(block.process.model.entries, 17))},
                    {"sets", fromEach(block.process.sets, fromIndex)},
                    {"errors", fromMatrix(block.process.errors)},
                    {"basis", enlist(bases, block.basis.get())},
                    {"data", enlist(data, block.data.get())},
                    {"loadings", fromMatrix(block.loadings)},
                    {"offset", fromMatrix(block.offset)},
                    {"weight", fromMatrix(block.weight)},
                    {"profile", fromMatrix(block.profile)},
                    {"traceWeight", block.traceWeight}};
  });
  const Space &space = model.space;
  const Transform &transform = model.transform;
  const Network::Options &network = model.network->options();
  QCborMap map{{"space", QCborArray{space.originX, space.originY, space.semiMajor, space.flattening,
                                    space.degreesPerUnit}},
               {"times", fromMatrix(model.times)},
               {"period", model.period},
               {"transform", QCborArray{static_cast<int>(transform.kind), transform.shift, transform.minimum,
                                        transform.maximum}},
               {"network", QCborMap{{"sets", fromEach(network.sets, fromPlain)},
                                    {"drift", fromMatrix(network.drift)},
                                    {"estimateMean", network.estimateMean},
                                    {"neighbours", fromIndex(network.neighbours)},
                                    {"radius", network.radius},
                                    {"blends", network.blends}}},
               {"fixedCovariates", fromMatrix(model.covariates.fixed)},
               {"varyingCovariates", fromEach(model.covariates.varying, fromPlain)},
               {"drift", fromEach(model.drift, fromTerm)},
               {"surface", QCborMap{{"terms", fromEach(model.surface.terms, fromTerm)},
                                    {"coefficients", fromMatrix(model.surface.coefficients)},
                                    {"inverse", fromMatrix(model.surface.inverse)},
                                    {"noise", fromMatrix(model.surface.noise)}}},
               {"varying", QCborMap{{"terms", fromEach(model.varying.terms, fromTerm)},
                                    {"coefficients", fromMatrix(model.varying.coefficients)},
                                    {"covariances", fromMatrix(model.varying.covariances)}}},
               {"bases", fromEach(bases, fromBasis)},
               {"data", fromEach(data, [&](const Matrix *matrix) { return fromMatrix(*matrix, observed); })},
               {"blocks", blocks},
               {"errors", fromErrors(model.errors)},
               {"filtersNugget", model.filtersNugget},
               {"estimate", static_cast<int>(model.estimate)},
               {"rain", fromRain(model.rain)},
               {"direction", fromDirection(model.direction)},
               {"localVariance", fromLocalVariance(model.localVariance)},
               {"calibration", QCborMap{{"unexplained", fromMatrix(model.calibration.unexplained)},
                                        {"scale", fromMatrix(model.calibration.scale)},
                                        {"widening", fromMatrix(model.calibration.widening)},
                                        {"allowance", model.calibration.allowance},
                                        {"margin", model.calibration.margin},
                                        {"skewed", fromMatrix(model.calibration.skewed)},
                                        {"meanFactor", model.calibration.meanFactor}}}};
  for (const auto &[key, flag] : kFlags)
    if (model.*flag) map[QString::fromLatin1(key)] = true;
  if (model.monotony != Monotony::None) map[QStringLiteral("monotony")] = static_cast<int>(model.monotony);
  if (model.calibration.highest < kInfinity) map[QStringLiteral("highest")] = model.calibration.highest;
  if (model.derivedCovariates > 0)
    map[QStringLiteral("derivedCovariates")] = fromIndex(model.derivedCovariates);
  return map;
}

bool needsVersion3(const Model &model) {
  return model.monotony != Monotony::None || model.calibration.highest < kInfinity;
}

std::shared_ptr<const Model> toModel(const QCborValue &value, const Matrix &observed) {
  const auto bases = toEach(value["bases"], toBasis);
  const auto data = toEach(value["data"], [&](const QCborValue &item) {
    return std::make_shared<Matrix>(toMatrix(item, observed));
  });
  const bool hasErrors = !value["errors"].isUndefined();  // version 1 takes every value as exact
  // Members are assigned one by one: GCC 12 destroys a nested aggregate twice if a later initialiser throws.
  const auto toBlock = [&](const QCborValue &item) {
    Block block;
    block.process.model.entries = parseVariograms(item["variograms"].toString().toStdString());
    block.process.sets = toEach(item["sets"], toIndex);
    if (hasErrors) block.process.errors = toVector(item["errors"]);
    block.basis = listed(bases, item["basis"]);
    block.data = listed(data, item["data"]);
    block.loadings = toMatrix(item["loadings"]);
    block.offset = toVector(item["offset"]);
    block.weight = toVector(item["weight"]);
    block.profile = toMatrix(item["profile"]);
    block.traceWeight = toNumber(item["traceWeight"]);
    return block;
  };
  const QCborValue space = value["space"], transform = value["transform"], surface = value["surface"],
                   varying = value["varying"], calibration = value["calibration"];
  const auto model = std::make_shared<Model>();
  model->space = {toNumber(space[0]), toNumber(space[1]), toNumber(space[2]), toNumber(space[3]),
                  toNumber(space[4])};
  model->times = toVector(value["times"]);
  model->period = toNumber(value["period"]);
  model->transform = {toEnum(transform[0], Transform::Kind::Sqrt), toNumber(transform[1]),
                      toNumber(transform[2]), toNumber(transform[3])};

  model->covariates = {toMatrix(value["fixedCovariates"]), toEach(value["varyingCovariates"], toPlain)};
  model->network = toNetwork(value["network"], model->covariates.fixed);
  model->drift = toEach(value["drift"], toTerm);
  model->surface = {toEach(surface["terms"], toTerm), toMatrix(surface["coefficients"]),
                    toMatrix(surface["inverse"]), toVector(surface["noise"])};
  model->varying = {toEach(varying["terms"], toTerm), toMatrix(varying["coefficients"]),
                    toMatrix(varying["covariances"])};
  model->blocks = toEach(value["blocks"], toBlock);
  model->calibration = {toVector(calibration["unexplained"]), toVector(calibration["scale"]),
                        toVector(calibration["widening"]), calibration["allowance"].toDouble(1)};
  if (const QCborValue skewed = calibration["skewed"]; !skewed.isUndefined())
    model->calibration.skewed = toVector(skewed);
  model->calibration.margin = calibration["margin"].toDouble(1);
  model->calibration.meanFactor = calibration["meanFactor"].toDouble(1);
  if (const QCborValue estimate = value["estimate"]; !estimate.isUndefined())
    model->estimate = toEnum(estimate, Estimate::Mean);
  if (value["rain"].isMap()) model->rain = toRain(value["rain"]);
  if (value["direction"].isMap()) model->direction = toDirection(value["direction"]);
  if (hasErrors) model->errors = toErrors(value["errors"]);
  model->filtersNugget = value["filtersNugget"].toBool();
  for (const auto &[key, flag] : kFlags) (*model).*flag = value[key].toBool();
  if (const QCborValue monotony = value["monotony"]; !monotony.isUndefined())
    model->monotony = toEnum(monotony, Monotony::Falling);
  model->calibration.highest = value["highest"].toDouble(kInfinity);
  model->derivedCovariates = value["derivedCovariates"].toInteger();
  if (const QCborValue local = value["localVariance"]; !local.isUndefined())
    model->localVariance = toLocalVariance(local);
  model->validate();
  return model;
}

}  // namespace curvekrige::codec
