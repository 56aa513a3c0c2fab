#include "processing/prediction/modelfile/driftcodec.h"

#include <QCborArray>
#include <QDir>
#include <QRegularExpression>

#include "processing/prediction/modelfile/modelcodec.h"

namespace curvekrige {
namespace {

using namespace codec;

QCborArray encodeNoData(const RasterReference &reference) {
  QCborArray bands;
  for (const auto &[band, set] : reference.noData) {
    QCborArray ranges;
    for (const RasterReference::Range &range : set.ranges)
      ranges << QCborArray{range.minimum, range.maximum, static_cast<int>(range.ends)};
    bands << QCborMap{{"band", band}, {"ignoresOwn", set.ignoresOwn}, {"ranges", ranges}};
  }
  return bands;
}

RasterReference decodeReference(const QCborValue &item) {
  RasterReference reference{item["rasterName"].toString(item["name"].toString()), item["source"].toString(),
                            item["provider"].toString()};
  if (const QString wkt = item["crs"].toString(); !wkt.isEmpty()) reference.crs = Crs::fromWkt(wkt);
  for (const QCborValue band : item["noData"].toArray()) {
    RasterReference::NoData &set = reference.noData[static_cast<int>(band["band"].toInteger())];
    set.ignoresOwn = band["ignoresOwn"].toBool();
    for (const QCborValue range : band["ranges"].toArray())
      set.ranges.push_back({range[0].toDouble(), range[1].toDouble(),
                            toEnum(range[2], RasterReference::Range::Ends::Neither)});
  }
  return reference;
}

bool isScale(double metres) { return metres >= 1e-6 && metres <= 1e9; }

/// The source as it would read with its file or folder beside the model.
QString besideModel(const QString &source, const QString &modelPath) {
  static const QRegularExpression place(
      R"(^(?:\w{3,}:"?)?((?:\w:)?[^"|*:]*?)([^/"|*:]+)(?:/[^/|]*\*.*|["|:].*)?$)");
  const QRegularExpressionMatch match = place.match(source);
  if (!match.hasMatch()) return source;
  return source.left(match.capturedStart(1)) + QFileInfo(modelPath).absolutePath() + '/' +
         source.mid(match.capturedStart(2));
}

DriftSource findRaster(RasterReference reference, const QString &modelPath, const TransformContext &context,
                       const QString &parameter) {
  const QString own = reference.source;
  QString reason;
  for (const QString &source : {own, besideModel(own, modelPath)}) {
    reference.source = source;
    try {
      return DriftSource::open(reference, context);
    } catch (const InputError &error) {
      if (reason.isEmpty()) reason = QString::fromUtf8(error.what());
    }
  }
  refuse(tr("The model needs the raster %1, which cannot be opened. Put it beside the model, or give it in "
            "%2. (%3)")
             .arg(own, parameter, reason));
}

/// A series of the same length stands in band for band, as a scenario does. Another is matched by its dates.
void adopt(DriftSource &source, const DriftSource &found, const Slices &observed) {
  const RasterSampler &raster = found.raster.value();
  const Index bands = std::max<Index>(1, source.match.starts.size());
  const bool isDated = source.variesInTime() && raster.times() && raster.times()->slices.axis.isDated();
  if (isDated && raster.bandCount() != bands) {
    Feedback silent;
    source.match = matchTimes(found.name, raster.bandCount(), raster.times(), observed, silent);
  } else if (raster.bandCount() != bands) {
    refuse(tr("The covariate '%1' had %2 band(s), and %3 has %4. Give a raster like the first.")
               .arg(source.name, QString::number(bands), found.reference.source,
                    QString::number(raster.bandCount())));
  }
  source.reference = found.reference;
  source.raster = raster;
}

}  // namespace

QCborValue encodeDrift(const DriftSource &source) {
  const RasterReference &reference = source.reference;
  // To a release that knows no landforms, an unused one is an unused field, which it does not ask for.
  QCborMap item{{"kind", static_cast<int>(source.isLandform() ? DriftSource::Kind::Field : source.kind)},
                {"field", source.field},
                {"name", source.name},
                {"source", reference.source},
                {"provider", reference.provider},
                {"rasterName", reference.name},
                {"crs", reference.crs.toWkt()},
                {"noData", encodeNoData(reference)},
                {"position", source.position},
                {"sampling", static_cast<int>(source.sampling)},
                {"times", fromMatrix(source.match.starts)},
                {"ends", fromMatrix(source.match.ends)},
                {"sliceMonths", source.match.duration.months},
                {"sliceDays", source.match.duration.days},
                {"model", source.model ? fromModel(*source.model) : QCborValue(nullptr)}};
  if (source.match.runOn) item[QString("runOn")] = true;
  if (const auto &indicator = source.indicator)
    item[QString("indicator")] = QCborMap{{"value", indicator->value},
                                          {"known", fromMatrix(indicator->known)},
                                          {"share", indicator->share},
                                          {"texts", QCborArray::fromStringList(indicator->texts)}};
  if (const Landform &landform = source.landform; source.isLandform())
    item[QString("landform")] = QCborMap{{"kind", static_cast<int>(landform.kind)},
                                         {"scale", landform.scale},
                                         {"low", landform.low},
                                         {"high", landform.high},
                                         {"mean", landform.mean}};
  if (source.high < kInfinity) item[QString("limits")] = QCborArray{source.low, source.high};
  if (const auto &layout = source.terrainLayout)
    item[QString("terrain")] =
        QCborMap{{"corners", fromMatrix(layout->corners)}, {"longest", layout->longest}};
  return item;
}

DriftSource decodeDrift(const QCborValue &item) {
  DriftSource source{toEnum(item["kind"], DriftSource::Kind::Curves), item["name"].toString(),
                     decodeReference(item), static_cast<int>(item["position"].toInteger(-1))};
  source.match.starts = toVector(item["times"]);
  if (!item["sampling"].isUndefined()) {
    source.sampling = toEnum(item["sampling"], Sampling::Nearest);
    source.match.ends = toVector(item["ends"]);
    source.match.runOn = item["runOn"].toBool();
    source.match.duration = {static_cast<int>(item["sliceMonths"].toInteger()), item["sliceDays"].toDouble()};
  }
  if (const QCborValue indicator = item["indicator"]; indicator.isMap())
    source.indicator = {indicator["value"].toDouble(), toVector(indicator["known"]),
                        indicator["share"].toDouble()};
  for (const QCborValue text : item["indicator"]["texts"].toArray())
    source.indicator.value().texts << text.toString();
  source.field = item["field"].toString(source.kind == DriftSource::Kind::Field ? source.name : QString());
  source.low = item["limits"][0].toDouble(-kInfinity);
  source.high = item["limits"][1].toDouble(kInfinity);
  expect(source.low <= source.high);
  if (const QCborValue landform = item["landform"]; landform.isMap()) {
    source.kind = DriftSource::Kind::Landform;
    source.field.clear();
    source.landform = {toEnum(landform["kind"], Landform::Kind::Sea), landform["scale"].toDouble(),
                       landform["low"].toDouble(), landform["high"].toDouble(), landform["mean"].toDouble()};
    expect(isScale(source.landform.scale) && source.landform.low <= source.landform.high);
  }
  if (const QCborValue terrain = item["terrain"]; terrain.isMap()) {
    Terrain::Layout &layout = source.terrainLayout.emplace();
    layout.corners = toMatrix(terrain["corners"]);
    layout.longest = terrain["longest"].toDouble();
    expect(layout.corners.rows() > 0 && layout.corners.cols() == 2 && isScale(layout.longest) &&
           source.kind == DriftSource::Kind::Raster);
  }
  if (source.kind == DriftSource::Kind::Curves) source.model = toModel(item["model"]);
  const TimeMatch &match = source.match;
  expect(!match.runOn || match.ends.size() > 0);
  expect((match.ends.size() == 0 || match.ends.size() == match.starts.size()) && match.duration.months >= 0 &&
         match.duration.months <= 12 &&
         (source.kind != DriftSource::Kind::RasterSeries || match.starts.array().isFinite().any()) &&
         (!source.indicator || source.kind == DriftSource::Kind::Raster ||
          source.kind == DriftSource::Kind::Field));
  return source;
}

void reopenRasters(LayerModel &fitted, const QString &modelPath, const std::vector<DriftSource> &replacements,
                   const TransformContext &context) {
  if (fitted.bottom)
    fitted.bottom->source = findRaster(fitted.bottom->source.reference, modelPath, context, "BOTTOM");
  std::map<int, std::vector<DriftSource *>> byPosition;
  for (DriftSource &source : fitted.drift) {
    if (source.isRaster() && source.position < 0) source.position = static_cast<int>(byPosition.size());
    if (source.isRaster()) byPosition[source.position].push_back(&source);
  }
  if (!replacements.empty() && replacements.size() != byPosition.size()) {
    refuse(
        tr("The model was fitted with %1 raster(s), and DRIFT_RASTERS has %2. Give the same, in their order.")
            .arg(byPosition.size())
            .arg(replacements.size()));
  }
  for (size_t next = 0; const auto &[position, sources] : byPosition) {
    const DriftSource found = replacements.empty()
                                  ? findRaster(sources[0]->reference, modelPath, context, "DRIFT_RASTERS")
                                  : replacements[next++];
    for (DriftSource *source : sources) adopt(*source, found, fitted.observed.slices);
  }
  const bool hasLandforms = usesLandforms(fitted);
  for (DriftSource &source : fitted.drift)
    if (source.terrainLayout && hasLandforms)
      source.terrain =
          std::make_shared<Terrain>(source.raster.value(), *source.terrainLayout, fitted.observed.sites.crs);
}

}  // namespace curvekrige
