#include "processing/parameters/layers.h"

#include "processing/parameters/drift.h"
#include "processing/parameters/spatialmodel.h"
namespace curvekrige {
namespace {

LayerInput besideStations(const Arguments &arguments, input::LayerSource source) {
  LayerInput layer;
  layer.source = std::move(source);
  if (arguments.declares(kInput)) layer.settings = readCurveSettings(arguments);
  if (arguments.declares(kDateFormat)) layer.settings.dateFormat = arguments[kDateFormat];
  layer.settings.binds = false;
  layer.settings.filter = layer.settings.unit = QString();
  layer.settings.measure = input::Measure::Auto;
  layer.settings.stamp = input::Stamp::Auto;
  layer.settings.scale = 1;
  layer.settings.offset = 0;
  layer.accompaniesStations = !arguments.declares(kInput) || arguments.isSet(kInput);
  return layer;
}

}  // namespace

void declareSpelling(Declaration &declaration) {
  declaration.add(kNoDataMarks);
  declaration.add(kDateFormat);
  declaration.add(kDecimalMark);
  declaration.add(kEncoding);
}

input::ReadSettings readSpelling(const Arguments &arguments) {
  input::ReadSettings settings;
  settings.noData = arguments[kNoDataMarks];
  settings.dateFormat = arguments[kDateFormat];
  settings.decimalMark = arguments[kDecimalMark];
  settings.encoding = arguments[kEncoding];
  return settings;
}

void declareValueSettings(Declaration &declaration, bool followsModel) {
  declareSpelling(declaration);
  declaration.add(kQuality);
  declaration.add(kNonDetects);
  declaration.add(kReadings);
  declaration.add(kStamp);
  followsModel ? declaration.add(kNewScale) : declaration.add(kScale);
  followsModel ? declaration.add(kNewOffset) : declaration.add(kOffset);
}

input::ReadSettings readValueSettings(const Arguments &arguments) {
  input::ReadSettings settings = readSpelling(arguments);
  settings.variable = arguments[kVariable];
  settings.times = arguments[kTimes];
  settings.tableIdField = arguments[kTableIdField];
  settings.keepsFailed = arguments[kQuality];
  settings.nonDetects = arguments[kNonDetects];
  settings.measure = arguments[kReadings];
  settings.stamp = arguments[kStamp];
  settings.scale = arguments.declares(kScale) ? arguments[kScale] : arguments[kNewScale].value_or(1);
  settings.offset = arguments.declares(kOffset) ? arguments[kOffset] : arguments[kNewOffset].value_or(0);
  if (settings.scale == 0)
    refuse(tr("SCALE is 0, which would erase the values. Leave it at 1 to keep them as they are."));
  return settings;
}

Declared declareCurveInput(Declaration &declaration, Presence presence) {
  Declared input = declaration.add(kInput);
  presence == Presence::Required ? input.required() : input.basic();
  declaration.add(kTable).basic();
  declaration.add(kVariable).basic();
  declaration.add(kFields);
  declaration.add(kFilter);
  declaration.add(kTimes);
  declaration.add(kIdField);
  declaration.add(kTableIdField);
  declaration.add(kInputCrs);
  declareValueSettings(declaration);
  declaration.add(kYears);
  declaration.add(kUnit);
  return input;
}

input::ReadSettings readCurveSettings(const Arguments &arguments) {
  input::ReadSettings settings = readValueSettings(arguments);
  settings.fields = arguments[kFields];
  settings.idField = arguments[kIdField];
  settings.filter = arguments[kFilter];
  settings.years = arguments[kYears];
  settings.unit = arguments[kUnit];
  if (const auto crs = arguments[kInputCrs]) {
    if (!crs->isValid())
      refuse(
          tr("INPUT_CRS '%1' is not known. Use a code such as EPSG:32613.").arg(arguments.text(kInputCrs)));
    settings.crs = *crs;
  }
  return settings;
}

input::LayerSource openRequired(const Arguments &arguments, const VectorLayer &parameter) {
  std::optional<input::LayerSource> source = arguments[parameter];
  if (!source) refuse(tr("%1 is not set. Choose a layer.").arg(parameter.name));
  return std::move(*source);
}

LayerInput openStations(const Arguments &arguments) {
  LayerInput stations;
  stations.source = openRequired(arguments, kInput);
  stations.table = arguments[kTable];
  if (stations.table) stations.table->except = stations.source.path;
  stations.settings = readCurveSettings(arguments);
  QStringList &fields = stations.settings.stationFields;
  if (arguments.declares(kDriftFields)) fields = arguments[kDriftFields];
  if (arguments.declares(kErrorField) && arguments.isSet(kErrorField)) fields << arguments[kErrorField];
  if (arguments.declares(kRobust)) stations.breaks = arguments[kRobust];
  return stations;
}

std::optional<LayerInput> openOptionalStations(const Arguments &arguments) {
  if (!arguments.isSet(kInput)) return std::nullopt;
  return openStations(arguments);
}

std::optional<LayerInput> openPoints(const Arguments &arguments, const VectorLayer &parameter) {
  std::optional<input::LayerSource> source = arguments[parameter];
  if (!source) return std::nullopt;
  return besideStations(arguments, std::move(*source));
}

std::vector<LayerInput> openCurveLayers(const Arguments &arguments, const Layers &parameter) {
  std::vector<LayerInput> layers;
  for (input::LayerSource &source : arguments[parameter])
    layers.push_back(besideStations(arguments, std::move(source)));
  return layers;
}

SliceOptions readSlices(const Arguments &arguments) { return {arguments[kSlices], arguments[kDateFormat]}; }

}  // namespace curvekrige
