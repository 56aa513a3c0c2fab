#include "processing/prediction/modelfile/modelfile.h"

#include <QBuffer>
#include <QCborArray>
#include <QCborStreamWriter>
#include <QCryptographicHash>
#include <QFile>
#include <QtEndian>

#include "processing/common/text.h"
#include "processing/input/table/stationnames.h"
#include "processing/input/time/quantities.h"
#include "processing/prediction/modelfile/driftcodec.h"
#include "processing/prediction/modelfile/modelcodec.h"
#include "processing/prediction/modelfile/waterscodec.h"

namespace curvekrige {
namespace {

using namespace codec;

constexpr char kMagic[] = "\211CKM\r\n\032\n";
constexpr int kVersionAt = 8, kDigestAt = 12, kBodyAt = 44;
constexpr qint64 kMostBytes = 2'000'000'000;

// A model holds the record about so many times: as observed, filled, and with three kinds of errors.
constexpr double kRecordsInModel = 5, kBytesOfAValue = 2;

/// Of all that follows the header.
QByteArray digest(const QByteArray &bytes, Feedback &feedback) {
  constexpr qint64 kBytesAtOnce = 1 << 22;
  QCryptographicHash hash(QCryptographicHash::Sha256);
  for (qint64 first = kBodyAt; first < bytes.size(); first += kBytesAtOnce) {
    feedback.throwIfCancelled();
    feedback.progress(static_cast<double>(first) / static_cast<double>(bytes.size()));
    const auto length = static_cast<int>(std::min(kBytesAtOnce, bytes.size() - first));
    hash.addData(QByteArray::fromRawData(bytes.constData() + first, length));
  }
  return hash.result();
}

std::shared_ptr<const Model> withCovariateModels(const std::shared_ptr<const Model> &model,
                                                 const std::vector<DriftSource> &drift) {
  if (!model || std::ranges::count(drift, DriftSource::Kind::Curves, &DriftSource::kind) == 0) return model;
  const auto changed = std::make_shared<Model>(*model);
  changed->varyingModels = varyingModelsOf(drift);
  changed->direction.along = withCovariateModels(model->direction.along, drift);
  return changed;
}

LayerModel decodeBody(const QCborValue &body) {
  LayerModel fitted;  // not in braces: see toModel()
  fitted.observed.values = toMatrix(body["observed"]);
  fitted.model = toModel(body["model"], fitted.observed.values);
  fitted.method = body["method"].toString();
  fitted.variogram = body["variogram"].toString();
  CurveLayer &layer = fitted.observed;
  layer.name = body["name"].toString();
  layer.variable = {body["variable"].toString(), body["unit"].toString(), body["isDeclared"].toBool()};
  fitted.reading = {body["readVariable"].toString(), body["readScale"].toDouble(1),
                    body["readOffset"].toDouble(0)};
  for (const auto &id : body["ids"].toArray()) layer.sites.ids << id.toString();
  const QCborArray names = body["names"].toArray();
  for (int i = 0; i < layer.sites.ids.size(); ++i)
    if (const QString name = names.at(i).toString(); !name.isEmpty())
      layer.sites.names.insert(layer.sites.ids[i], name);
  layer.sites.xy = toMatrix(body["xy"]);
  if (const QString wkt = body["crs"].toString(); !wkt.isEmpty()) layer.sites.crs = Crs::fromWkt(wkt);
  layer.slices = {{toEnum(body["timeKind"], TimeAxis::Kind::DateTime), body["timeUnit"].toString()},
                  fitted.model->times};
  TimeAxis &axis = layer.slices.axis;
  axis.isDepth = body["isDepth"].toBool(input::isDepthUnit(axis.unit) && layer.slices.times[0] >= 0);
  if (const QCborValue bottom = body["bottom"]; bottom.isMap())
    fitted.bottom = {decodeDrift(bottom), body["bottomFactor"].toDouble(1)};
  if (const QCborValue usual = body["usualTimes"]; !usual.isUndefined()) layer.slices.usual = toVector(usual);
  layer.slices.span = body["sliceDays"].toDouble(0);
  expect(layer.slices.span >= 0 && layer.slices.span < 1e6);
  const Index stations = fitted.model->network->stations().rows();
  expect(layer.sites.ids.size() == stations && layer.sites.xy.rows() == stations &&
         layer.sites.xy.cols() == 2 && layer.values.rows() == stations &&
         layer.values.cols() == layer.slices.times.size());
  for (const QCborValue item : body["drift"].toArray()) fitted.drift.push_back(decodeDrift(item));
  if (body["waters"].isMap()) {
    layer.sites.waters = toWaters(body["waters"]);
    fitted.model = withWaters(fitted.model, layer.sites.waters);
    for (DriftSource &source : fitted.drift) source.model = withWaters(source.model, layer.sites.waters);
  }
  fitted.model = withCovariateModels(fitted.model, fitted.drift);
  return fitted;
}

/// The oldest that holds the model, so that older releases read all that they can read rightly.
quint32 versionOf(const LayerModel &fitted) {
  const auto anyDrift = [&](const auto &test) { return std::ranges::any_of(fitted.drift, test); };
  if (fitted.observed.slices.span > 1 || anyDrift([](const DriftSource &source) {
        return source.match.runOn || source.match.duration.days < 0;
      }))
    return 5;
  if (fitted.model->space.waters) return 4;
  const bool hasNewDrift = usesLandforms(fitted) || anyDrift([](const DriftSource &source) {
                             return (source.indicator && !source.isRaster()) || source.high < kInfinity;
                           });
  return needsVersion3(*fitted.model) || hasNewDrift ? 3 : 2;
}

}  // namespace

QByteArray encodeModel(const LayerModel &fitted, Feedback &feedback) {
  const CurveLayer &layer = fitted.observed;
  Phase packing(feedback, 0, 0.6), summing(feedback, 0.65, 0.95);
  const Watch watch(packing, kRecordsInModel * static_cast<double>(layer.values.size()));
  const QHash<QString, QString> byId = input::stationNames(layer.sites);
  QCborArray names;
  for (int i = 0; i < layer.sites.ids.size() && !byId.isEmpty(); ++i) names << byId[layer.sites.ids[i]];
  QCborArray drift;
  for (const DriftSource &source : fitted.drift) drift << encodeDrift(source);
  QCborMap map{{"name", layer.name},
               {"variable", layer.variable.name},
               {"unit", layer.variable.unit},
               {"isDeclared", layer.variable.isDeclared},
               {"readVariable", fitted.reading.variable},
               {"readScale", fitted.reading.scale},
               {"readOffset", fitted.reading.offset},
               {"method", fitted.method},
               {"variogram", fitted.variogram},
               {"crs", layer.sites.crs.toWkt()},
               {"timeKind", static_cast<int>(layer.slices.axis.kind)},
               {"timeUnit", layer.slices.axis.unit},
               {"isDepth", layer.slices.axis.isDepth},
               {"bottom", fitted.bottom ? encodeDrift(fitted.bottom->source) : QCborValue(nullptr)},
               {"bottomFactor", fitted.bottom ? fitted.bottom->factor : 1},
               {"usualTimes", fromMatrix(layer.slices.usual)},
               {"ids", QCborArray::fromStringList(layer.sites.ids)},
               {"names", names},
               {"xy", fromMatrix(layer.sites.xy)},
               {"observed", fromMatrix(layer.values)},
               {"drift", drift},
               {"model", fromModel(*fitted.model, layer.values)}};
  const std::shared_ptr<const Waters> &waters = fitted.model->space.waters;
  if (waters) map[QStringLiteral("waters")] = fromWaters(*waters);
  if (layer.slices.span > 0) map[QStringLiteral("sliceDays")] = layer.slices.span;
  QByteArray bytes(kMagic, kVersionAt);
  bytes.resize(kBodyAt);
  qToLittleEndian<quint32>(versionOf(fitted), bytes.data() + kVersionAt);
  {
    QBuffer buffer(&bytes);
    buffer.open(QIODevice::Append);
    QCborStreamWriter writer(&buffer);
    QCborValue(map).toCbor(writer);
  }
  const QByteArray sum = digest(bytes, summing);
  std::ranges::copy(sum, bytes.data() + kDigestAt);
  return bytes;
}

LayerModel decodeModel(const QByteArray &bytes, const QString &name, Feedback &feedback) {
  if (!bytes.startsWith(kMagic))
    refuse(tr("%1 is not a CurveKrige model. Choose a .ckm file that OUTPUT_MODEL wrote.").arg(name));
  const QString damaged =
      tr("The model %1 is damaged or cut short. Copy it again, or fit it anew.").arg(name);
  if (bytes.size() <= kBodyAt) refuse(damaged);
  if (const auto version = qFromLittleEndian<quint32>(bytes.data() + kVersionAt);
      version == 0 || version > kModelFormatVersion) {
    refuse(version == 0
               ? damaged
               : tr("The model %1 has format version %2, which is newer than this CurveKrige reads (%3). "
                    "Update the plugin.")
                     .arg(name, QString::number(version), QString::number(kModelFormatVersion)));
  }
  const QByteArray body = QByteArray::fromRawData(bytes.data() + kBodyAt, bytes.size() - kBodyAt);
  Phase summing(feedback, 0, 0.4), unpacking(feedback, 0.4, 1);
  if (digest(bytes, summing) != bytes.mid(kDigestAt, kBodyAt - kDigestAt)) refuse(damaged);
  const Watch watch(unpacking, static_cast<double>(bytes.size()) / kBytesOfAValue);
  try {
    return decodeBody(QCborValue::fromCbor(body));
  } catch (const InputError &) {
    refuse(damaged);
  }
}

LayerModel loadModel(const QString &path, Feedback &feedback, const TransformContext &context,
                     const std::vector<DriftSource> &replacements, bool keepsBottom) {
  QFile file(path);
  if (!file.open(QIODevice::ReadOnly))
    refuse(tr("The model %1 cannot be read: %2. Check the path.").arg(path, file.errorString()));
  LayerModel fitted = decodeModel(file.read(std::min(file.size(), kMostBytes)), path, feedback);
  if (!keepsBottom) fitted.bottom.reset();
  reopenRasters(fitted, path, replacements, context);
  return fitted;
}

void protectRasters(const LayerModel &fitted, const Destination &anyOutput) {
  for (const DriftSource &source : fitted.drift)
    if (source.isRaster())
      anyOutput.protect(tr("'%1' of the saved model").arg(source.name), source.reference.source);
  if (fitted.bottom)
    anyOutput.protect(tr("BOTTOM of the saved model"), fitted.bottom->source.reference.source);
}

}  // namespace curvekrige
