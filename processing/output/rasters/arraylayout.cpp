#include "processing/output/rasters/arraylayout.h"

#include <QRegularExpression>

#include "processing/output/files/cf.h"

namespace curvekrige {
namespace {

using cf::annotate;
using cf::Coordinate;

/// Null unless they have an axis.
const Slices *slicesOf(const Bands &bands) {
  return areRealisations(bands) ? &std::get<SliceGroups>(bands).slices : std::get_if<Slices>(&bands);
}

/// Other programs join files along the unlimited dimension, and CDO takes it for time.
std::vector<Coordinate> bandCoordinates(const Bands &bands) {
  const std::vector<int> sizes = bandDimensions(bands);
  if (sizes.empty()) return {};
  const Vector numbers = Vector::LinSpaced(sizes[0], 1, sizes[0]);
  if (const Slices *slices = slicesOf(bands)) {
    Coordinate axis = cf::sliceCoordinate(*slices);
    axis.isUnlimited = true;
    if (!slices->axis.isDated()) axis.attributes.append({"slice_names", slices->names.join("; ")});
    if (!areRealisations(bands)) return {axis};
    return {{"realization", numbers, {{"standard_name", "realization"}, {"units", "1"}}}, axis};
  }
  QStringList names;
  for (int band = 0; band < sizes[0]; ++band) names << bandName(bands, band);
  return {{"band", numbers, {{"band_names", names.join("; ")}}, true}};
}

std::vector<Coordinate> coordinates(const Grid &grid, const Bands &bands) {
  std::vector<Coordinate> all = bandCoordinates(bands);
  const Vector y =
      Vector::NullaryExpr(grid.part.height(), [&](Index i) { return grid.y(grid.part.top() + i); });
  const Vector x =
      Vector::NullaryExpr(grid.part.width(), [&](Index i) { return grid.x(grid.part.left() + i); });
  const auto [east, north] = cf::placeCoordinates(grid.crs, x, y);
  all.insert(all.end(), {north, east});
  return all;
}

/// In the units of the time axis; empty unless the slices are periods.
Vector endsOf(const Bands &bands) {
  const Slices *slices = slicesOf(bands);
  if (!slices || !slices->axis.isDated() || slices->ends.size() == 0) return {};
  const bool isDaily = (slices->times.array() == slices->times.array().floor()).all();
  return isDaily ? slices->ends : Vector((slices->ends.array() * 864e5).round() / 1000);
}

/// TMAX for the values, and TMAX_sd for OUTPUT_SD.
std::string variableName(const Variable &variable, const QString &parameter) {
  if (!variable.isDeclared || variable.name.isEmpty()) return "value";
  return cf::safeName(variable.name + parameter.mid(QString("OUTPUT").size()).toLower(), "value",
                      {"x", "y", "lon", "lat", "time", "month", "slice", "band", "crs", "realization"});
}

/// A cell holds the value at its centre. The method along the curve names its axis, or else time.
QString cellMethods(const Bands &bands, const Variable &variable) {
  const Slices *slices = slicesOf(bands);
  const QString axis = slices ? QString::fromStdString(cf::sliceCoordinate(*slices).name) : "time";
  return "area: point" +
         (variable.method.isEmpty() ? QString() : QString(" %1: %2").arg(axis, variable.method));
}

}  // namespace

std::vector<int> bandDimensions(const Bands &bands) {
  const int count = bandCount(bands);
  if (areRealisations(bands)) {
    const auto slices = static_cast<int>(slicesOf(bands)->times.size());
    return {count / slices, slices};
  }
  return slicesOf(bands) || count > 1 ? std::vector{count} : std::vector<int>();
}

std::shared_ptr<GDALMDArray> defineArray(GDALGroup &root, const Grid &grid, const Bands &bands,
                                         const Variable &variable, const Location &output, bool isZarr,
                                         const CPLStringList &storage) {
  const auto doubles = GDALExtendedDataType::Create(GDT_Float64);
  const auto chunked = [](const QString &sizes) { return gdalOptions({"BLOCKSIZE=" + sizes}); };
  const std::vector<Coordinate> axes = coordinates(grid, bands);
  std::vector<std::shared_ptr<GDALDimension>> dimensions;
  std::vector<std::shared_ptr<GDALMDArray>> variables;
  for (const Coordinate &axis : axes) {
    const CPLStringList options =
        gdalOptions({axis.isUnlimited && !isZarr ? "UNLIMITED=YES" : "UNLIMITED=NO"});
    dimensions.push_back(root.CreateDimension(axis.name, "", "", axis.values.size(), options.List()));
    if (!dimensions.back()) return {};
    variables.push_back(root.CreateMDArray(axis.name, {dimensions.back()}, doubles,
                                           chunked(QString::number(axis.values.size())).List()));
    if (!variables.back()) return {};
    annotate(*variables.back(), axis.attributes);
    // Only then does GDAL name the dimensions as xarray needs them.
    if (isZarr) dimensions.back()->SetIndexingVariable(variables.back());
  }
  const size_t along = areRealisations(bands) ? 1 : 0;
  std::shared_ptr<GDALMDArray> bounds;
  if (endsOf(bands).size() > 0 && !isZarr) {
    const auto sides = root.CreateDimension("bnds", "", "", 2);
    bounds = sides ? root.CreateMDArray("time_bnds", {dimensions[along], sides}, doubles,
                                        chunked(QString("%1,2").arg(endsOf(bands).size())).List())
                   : nullptr;
    if (!bounds) return {};
    annotate(*variables[along], {{"bounds", "time_bnds"}});
  }
  auto values = root.CreateMDArray(variableName(variable, output.parameter), dimensions,
                                   GDALExtendedDataType::Create(GDT_Float32), storage.List());
  if (!values) return {};
  values->SetNoDataValue(kNoData);
  const bool isMain = output.parameter == "OUTPUT" || !output.definition;
  const QStringList words{variable.name, axes.size() == 2 ? bandName(bands, 0)
                                         : isMain         ? QString()
                                                          : output.description.toLower()};
  annotate(*values, cf::attributesOf({words.filter(QRegularExpression(".")).join(": "), variable.unit}));
  annotate(*values, {{"cell_methods", cellMethods(bands, variable)}});
  if (!cf::addGridMapping(root, *values, grid.crs)) return {};
  for (size_t i = 0; i < axes.size(); ++i) {
    const GUInt64 start = 0;
    const size_t count = axes[i].values.size();
    if (!variables[i]->Write(&start, &count, nullptr, nullptr, doubles, axes[i].values.data())) {
      return {};
    }
  }
  if (!bounds) return values;
  const Matrix edges =
      (Matrix(2, axes[along].values.size()) << axes[along].values.transpose(), endsOf(bands).transpose())
          .finished();
  const std::array<GUInt64, 2> start{};
  const std::array<size_t, 2> count{static_cast<size_t>(edges.cols()), 2};
  return bounds->Write(start.data(), count.data(), nullptr, nullptr, doubles, edges.data()) ? values
                                                                                            : nullptr;
}

}  // namespace curvekrige
