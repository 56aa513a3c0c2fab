// Rasters as CF NetCDF.
#include "processing/output/files/cf.h"
#include "processing/output/rasters/conversion.h"
#include "processing/output/rasters/provenance.h"

namespace curvekrige {
namespace {

using cf::annotate;
using cf::Coordinate;

/// As the unlimited dimension, it lifts the format's limit on size from the variable to one slice.
Coordinate sliceCoordinate(const Bands &bands) {
  const auto *slices = std::get_if<Slices>(&bands);
  if (!slices) {
    const int count = bandCount(bands);
    return {"band",
            Vector::LinSpaced(count, 1, count),
            {{"band_names", std::get<QStringList>(bands).join("; ")}},
            true};
  }
  Coordinate axis = cf::sliceCoordinate(*slices);
  axis.isUnlimited = true;
  return axis;
}

std::vector<Coordinate> coordinates(const Grid &grid, const Bands &bands) {
  std::vector<Coordinate> all;
  if (std::holds_alternative<Slices>(bands) || bandCount(bands) > 1) all.push_back(sliceCoordinate(bands));
  const Vector y =
      Vector::NullaryExpr(grid.part.height(), [&](Index i) { return grid.y(grid.part.top() + i); });
  const Vector x =
      Vector::NullaryExpr(grid.part.width(), [&](Index i) { return grid.x(grid.part.left() + i); });
  const auto [east, north] = cf::placeCoordinates(grid.crs, x, y);
  all.insert(all.end(), {north, east});
  return all;
}

struct Variables {
  std::shared_ptr<GDALMDArray> values;  ///< Null if GDAL failed
  std::shared_ptr<GDALMDArray> slices;  ///< Null for a single named band
  std::shared_ptr<GDALMDArray> bounds;  ///< Null unless the slices are periods
};

/// In the units of the time axis; empty unless the slices are periods.
Vector endsOf(const Bands &bands) {
  const auto *slices = std::get_if<Slices>(&bands);
  if (!slices || !slices->axis.isDated() || slices->ends.size() == 0) return {};
  const bool isDaily = (slices->times.array() == slices->times.array().floor()).all();
  return isDaily ? slices->ends : Vector((slices->ends.array() * 864e5).round() / 1000);
}

/// TMAX for the values, and TMAX_sd for OUTPUT_SD.
std::string variableName(const Variable &variable, const QString &parameter) {
  if (!variable.isDeclared || variable.name.isEmpty()) return "value";
  return cf::safeName(variable.name + parameter.mid(QString("OUTPUT").size()).toLower(), "value",
                      {"x", "y", "lon", "lat", "time", "month", "slice", "band", "crs"});
}

void describeFile(GDALGroup &root, GDALDataset &source) {
  const QString inputs = QString::fromUtf8(source.GetMetadataItem(Provenance::kInputsKey));
  annotate(root, {{"source", "CurveKrige"},
                  {"curvekrige_output", QString::fromUtf8(source.GetMetadataItem(Provenance::kOutputKey))},
                  {"history", "curvekrige " + inputs}});
}

Variables define(GDALGroup &root, const Grid &grid, const Bands &bands, const Variable &variable,
                 const Location &output) {
  const auto doubles = GDALExtendedDataType::Create(GDT_Float64);
  const std::vector<Coordinate> axes = coordinates(grid, bands);
  std::vector<std::shared_ptr<GDALDimension>> dimensions;
  std::vector<std::shared_ptr<GDALMDArray>> variables;
  for (const Coordinate &axis : axes) {
    const CPLStringList options = gdalOptions({axis.isUnlimited ? "UNLIMITED=YES" : "UNLIMITED=NO"});
    dimensions.push_back(root.CreateDimension(axis.name, "", "", axis.values.size(), options.List()));
    if (!dimensions.back()) return {};
    variables.push_back(root.CreateMDArray(axis.name, {dimensions.back()}, doubles));
    if (!variables.back()) return {};
    annotate(*variables.back(), axis.attributes);
  }
  std::shared_ptr<GDALMDArray> bounds;
  if (endsOf(bands).size() > 0) {
    const auto sides = root.CreateDimension("bnds", "", "", 2);
    bounds = sides ? root.CreateMDArray("time_bnds", {dimensions[0], sides}, doubles) : nullptr;
    if (!bounds) return {};
    annotate(*variables[0], {{"bounds", "time_bnds"}});
  }
  auto values = root.CreateMDArray(variableName(variable, output.parameter), dimensions,
                                   GDALExtendedDataType::Create(GDT_Float32));
  if (!values) return {};
  values->SetNoDataValue(kNoData);
  const bool isMain = output.parameter == "OUTPUT" || !output.definition;
  const QStringList words{variable.name, axes.size() == 2 ? bandName(bands, 0)
                                         : isMain         ? QString()
                                                          : output.definition->description().toLower()};
  annotate(*values, cf::attributesOf({words.filter(QRegularExpression(".")).join(": "), variable.unit}));
  const OGRSpatialReference reference = spatialReference(grid.crs);
  if (!reference.IsEmpty()) values->SetSpatialRef(&reference);
  for (size_t i = 0; i < axes.size(); ++i) {
    const GUInt64 start = 0;
    const size_t count = axes[i].values.size();
    if (!axes[i].isUnlimited &&
        !variables[i]->Write(&start, &count, nullptr, nullptr, doubles, axes[i].values.data())) {
      return {};
    }
  }
  return {values, axes[0].isUnlimited ? variables[0] : nullptr, bounds};
}

/// The format has no band names, so they go into GDAL's sidecar, with the provenance.
QByteArray auxiliaryXml(const Bands &bands, GDALDataset &source) {
  QString xml = "<PAMDataset>\n<Metadata>\n";
  for (const char *key : {Provenance::kOutputKey, Provenance::kInputsKey})
    xml += QString("<MDI key=\"%1\">%2</MDI>\n")
               .arg(key, QString::fromUtf8(source.GetMetadataItem(key)).toHtmlEscaped());
  xml += "</Metadata>\n";
  for (int i = 0; i < bandCount(bands); ++i) {
    xml += QString("<PAMRasterBand band=\"%1\"><Description>%2</Description></PAMRasterBand>\n")
               .arg(QString::number(i + 1), bandName(bands, i).toHtmlEscaped());
  }
  return xml.toUtf8() + "</PAMDataset>\n";
}

}  // namespace

void Conversion::toNetCdf() const {
  const auto floats = GDALExtendedDataType::Create(GDT_Float32);
  const int columns = grid.part.width(), rows = grid.part.height(), count = bandCount(bands);
  const Vector times = sliceCoordinate(bands).values, ends = endsOf(bands);
  int side = 0;
  source.GetRasterBand(1)->GetBlockSize(&side, &side);
  std::vector<float> strip(static_cast<size_t>(columns) * side);
  const GdalErrors errors;
  {
    const Dataset file = cf::create(output.stagedPath());
    if (file) describeFile(*file->GetRootGroup(), source);
    const auto [values, axis, bounds] =
        file ? define(*file->GetRootGroup(), grid, bands, variable, output.location()) : Variables();
    if (!values) output.fail(errors.first());
    const size_t skipped = 3 - values->GetDimensionCount();
    for (int index = 0; index < count; ++index) {
      GDALRasterBand &band = *source.GetRasterBand(index + 1);
      for (int row = 0; row < rows; row += side) {
        feedback.throwIfCancelled();
        const int height = std::min(side, rows - row);
        const std::array<GUInt64, 3> start{static_cast<GUInt64>(index), static_cast<GUInt64>(row), 0};
        const std::array<size_t, 3> size{1, static_cast<size_t>(height), static_cast<size_t>(columns)};
        // Each slice's time is written with it: writing them all first would fill the whole file,
        // uncancellably.
        if (axis && row == 0) {
          axis->Write(start.data(), size.data(), nullptr, nullptr, GDALExtendedDataType::Create(GDT_Float64),
                      &times[index]);
        }
        if (bounds && row == 0) {
          const std::array edges{times[index], ends[index]};
          const std::array<size_t, 2> both{1, 2};
          bounds->Write(start.data(), both.data(), nullptr, nullptr,
                        GDALExtendedDataType::Create(GDT_Float64), edges.data());
        }
        if (band.RasterIO(GF_Read, 0, row, columns, height, strip.data(), columns, height, GDT_Float32, 0, 0,
                          nullptr) != CE_None ||
            !values->Write(&start[skipped], &size[skipped], nullptr, nullptr, floats, strip.data())) {
          output.fail(errors.first());
        }
        band.FlushCache();
      }
      feedback.progress((index + 1.0) / count);
    }
  }
  if (errors.any()) output.fail(errors.first());
  output.writeWhole(output.stagedPath() + ".aux.xml", auxiliaryXml(bands, source));
}

}  // namespace curvekrige
