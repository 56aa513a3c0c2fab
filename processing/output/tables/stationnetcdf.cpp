#include "processing/output/tables/stationnetcdf.h"

#include "processing/common/qtcompat.h"
#include "processing/input/data/messages.h"
#include "processing/output/files/cf.h"

namespace curvekrige {
namespace {

using Array = std::shared_ptr<GDALMDArray>;
using Dimension = std::shared_ptr<GDALDimension>;

/// Defines all variables before it writes any, as the classic format would move the data for each new one.
class Writer {
public:
  Writer(GDALGroup &root, const StagedOutput &output, const GdalErrors &errors)
      : mRoot(root), mOutput(output), mErrors(errors) {}

  Dimension dimension(const std::string &name, Index size) {
    return checked(mRoot.CreateDimension(name, "", "", size));
  }

  Array define(const QString &name, const std::vector<Dimension> &dimensions,
               const GDALExtendedDataType &type, const cf::Attributes &attributes) {
    const std::string safe = cf::safeName(name, "value", mNames);
    mNames << QString::fromStdString(safe);
    Array array = checked(mRoot.CreateMDArray(safe, dimensions, type));
    cf::annotate(*array, attributes);
    return array;
  }

  Array addNumbers(const cf::Coordinate &numbers, const Dimension &along) {
    Array array = define(QString::fromStdString(numbers.name), {along}, kDoubles, numbers.attributes);
    mPending.emplace_back([this, array, values = numbers.values] {
      write(*array, {0}, {static_cast<size_t>(values.size())}, kDoubles, values.data());
    });
    return array;
  }

  /// Once at most: GDAL gives every text the same name for its length, and fails at the second.
  void addTexts(const QString &name, const QStringList &texts, const Dimension &along,
                cf::Attributes attributes) {
    std::vector<std::string> bytes;
    size_t longest = 1;
    for (const QString &text : texts)
      longest = std::max(longest, bytes.emplace_back(text.toStdString()).size());
    const auto type = GDALExtendedDataType::CreateString(longest);
    attributes += cf::Attributes{{"_Encoding", "utf-8"}};
    mPending.emplace_back([this, array = define(name, {along}, type, attributes), bytes, type] {
      std::vector<const char *> pointers;
      pointers.reserve(bytes.size());
      for (const std::string &text : bytes) pointers.push_back(text.c_str());
      write(*array, {0}, {bytes.size()}, type, static_cast<const void *>(pointers.data()));
    });
  }

  void write(GDALMDArray &array, const std::vector<GUInt64> &start, const std::vector<size_t> &count,
             const GDALExtendedDataType &type, const void *data) const {
    checked(array.Write(start.data(), count.data(), nullptr, nullptr, type, data));
  }

  void flush() const {
    for (const auto &pending : mPending) pending();
  }

  const GDALExtendedDataType kDoubles = GDALExtendedDataType::Create(GDT_Float64);

private:
  template <typename Result>
  Result checked(Result result) const {
    if (!result) mOutput.fail(mErrors.first());
    return result;
  }

  GDALGroup &mRoot;
  const StagedOutput &mOutput;
  const GdalErrors &mErrors;
  QStringList mNames{"station", "profile", "crs"};
  std::vector<std::function<void()>> mPending;
};

void addAttributes(Writer &writer, const Sites &sites, const Dimension &stations) {
  const QStringList written{"id", "x", "y", "lon", "lat", "longitude", "latitude"};
  for (int column = 0; column < sites.fields.size(); ++column) {
    const Field &field = sites.fields[column];
    if (!field.isNumeric() || written.contains(field.name(), Qt::CaseInsensitive)) continue;
    Vector numbers(sites.size());
    for (Index i = 0; i < sites.size(); ++i) {
      const QVariant &value = sites.attributes[i][column];
      numbers[i] = compat::isNull(value) ? kNoData : value.toDouble();
    }
    writer.addNumbers({field.name().toStdString(), numbers, {{"long_name", field.name()}}}, stations)
        ->SetNoDataValue(kNoData);
  }
}

void fill(GDALGroup &root, Writer &writer, const CurveLayer &layer, Feedback &feedback) {
  const Sites &sites = layer.sites;
  cf::Coordinate axis = cf::sliceCoordinate(layer.slices);
  const bool isProfile =
      QStringList{"mm", "cm", "m", "km", "in", "ft", "dbar"}.contains(layer.slices.axis.unit);
  if (isProfile) {
    axis.name = "depth";
    axis.attributes += cf::Attributes{{"axis", "Z"}, {"positive", "down"}};
  }
  cf::annotate(root, {{"featureType", isProfile ? "profile" : "timeSeries"},
                      {"title", layer.name},
                      {"source", "CurveKrige"}});
  const Dimension stations = writer.dimension(isProfile ? "profile" : "station", sites.size());
  const Dimension times = writer.dimension(axis.name, axis.values.size());
  writer.addNumbers(axis, times);
  writer.addTexts("id", sites.ids, stations, {{"cf_role", isProfile ? "profile_id" : "timeseries_id"}});
  const auto places = cf::placeCoordinates(sites.crs, sites.xy.col(0), sites.xy.col(1));
  for (cf::Coordinate place : places) {
    place.attributes.removeAt(1);  // with an axis, CDO would take them for a grid's
    writer.addNumbers(place, stations);
  }
  addAttributes(writer, sites, stations);

  cf::Attributes attributes = cf::attributesOf(layer.variable);
  attributes +=
      cf::Attributes{{"coordinates", QString::fromStdString(places[1].name + ' ' + places[0].name + " id")},
                     {"curvekrige_variable", layer.variable.name}};
  // CDO needs time to be the first dimension.
  const Array values = writer.define(layer.variable.name, {times, stations}, writer.kDoubles, attributes);
  values->SetNoDataValue(kNoData);
  if (const OGRSpatialReference reference = spatialReference(sites.crs); !reference.IsEmpty())
    values->SetSpatialRef(&reference);
  writer.flush();
  for (Index time = 0; time < layer.values.cols(); ++time) {
    input::reportRow(feedback, time, layer.values.cols());
    writer.write(*values, {static_cast<GUInt64>(time), 0}, {1, static_cast<size_t>(sites.size())},
                 writer.kDoubles, layer.values.col(time).data());
  }
}

}  // namespace

void writeStationNetCdf(const Destination &destination, const CurveLayer &layer, Feedback &feedback) {
  StagedOutput *output = destination.open();
  if (!output) return;
  const GdalErrors errors;
  {
    const Dataset file = cf::create(output->stagedPath());
    const std::shared_ptr<GDALGroup> root = file ? file->GetRootGroup() : nullptr;
    if (!root) output->fail(errors.first());
    Writer writer(*root, *output, errors);
    fill(*root, writer, layer, feedback);
  }
  if (errors.any()) output->fail(errors.first());
  output->finish();
}

}  // namespace curvekrige
