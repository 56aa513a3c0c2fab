#include "processing/output/tables/curvetable.h"
#include "processing/output/tables/rowsink.h"

namespace curvekrige {
namespace {

/// The attributes to carry over: all but one that only repeats `id`.
QList<int> keptAttributes(const Sites &sites, CurveLayout layout) {
  QList<int> kept;
  if (layout == CurveLayout::Long || sites.attributes.empty()) return kept;
  for (int column = 0; column < sites.fields.size(); ++column) {
    bool repeatsId = sites.fields[column].name().compare("id", Qt::CaseInsensitive) == 0;
    for (int i = 0; repeatsId && i < sites.ids.size(); ++i) {
      repeatsId = sites.attributes[i][column].toString() == sites.ids[i];
    }
    if (!repeatsId) kept << column;
  }
  return kept;
}

/// A slice between two days needs its time of day.
TimeAxis columnAxis(const Slices &slices) {
  const bool isBetweenDays = slices.axis.kind == TimeAxis::Kind::Date &&
                             (slices.times.array() != slices.times.array().floor()).any();
  return isBetweenDays ? TimeAxis{TimeAxis::Kind::DateTime} : slices.axis;
}

bool namesSlices(const CurveTableSpec &spec) {
  return spec.layout == CurveLayout::Long && (spec.shapes || !spec.slices.names.isEmpty());
}

bool holdsShapes(const Destination &destination) {
  const StagedOutput *output = destination.open();
  return output && TableFormat::of(output->location()).hasGeometry;
}

QList<Field> curveFields(const CurveTableSpec &spec) {
  QList<Field> fields;
  const TimeAxis &axis = spec.slices.axis;
  if (spec.layout == CurveLayout::Long) {
    fields << timeField("time", columnAxis(spec.slices));
    for (const QString &name : spec.series) fields << numberField(name);
  }
  for (const QString &name : spec.siteColumns) fields << numberField(name);
  if (namesSlices(spec)) fields << textField("slice");
  if (spec.layout == CurveLayout::Array) {
    fields << (hasPlainTimes(axis) ? numberListField("times") : textListField("times"))
           << numberListField("values");
    for (const QString &name : spec.series.mid(1)) fields << numberListField(name);
  } else if (spec.layout == CurveLayout::Wide) {
    for (const QString &name : spec.series) {
      const QString prefix = name == spec.series.first() ? QString() : name + '_';
      for (Index k = 0; k < spec.slices.times.size(); ++k)
        fields << numberField(prefix + spec.slices.name(k));
    }
    for (Index k = 0; k < spec.slices.times.size(); ++k)
      if (spec.slices.isIncomplete(k)) fields << numberField("complete_" + spec.slices.name(k));
  }
  if (spec.slices.complete.size() > 0 && spec.layout != CurveLayout::Wide)
    fields << (spec.layout == CurveLayout::Long ? numberField("complete") : numberListField("complete"));
  return fields;
}

TableSpec tableSpec(const Sites &sites, const QList<int> &kept, const CurveTableSpec &spec, bool hasShapes) {
  Fields attributes;
  for (const int column : kept) attributes.append(sites.fields[column]);
  QList<Field> fields = joinFields(attributes, QList<Field>{textField("id")} + curveFields(spec)).toList();
  fields.move(kept.size(), 0);
  return {makeFields(fields),
          hasShapes             ? Shape::Polygon
          : sites.xy.cols() > 0 ? Shape::Point
                                : Shape::None,
          sites.crs};
}

}  // namespace

bool hasPlainTimes(const TimeAxis &axis) {
  return axis.kind == TimeAxis::Kind::Number && axis.unit.isEmpty();
}

void recordVariable(CurveLayer &layer) {
  Sites &sites = layer.sites;
  sites.attributes.resize(sites.size());
  const auto record = [&](const QString &name, const QString &text) {
    int column = sites.fields.lookupField(name);
    if (column < 0 && text.isEmpty()) return;
    if (column < 0) {
      column = sites.fields.size();
      sites.fields.append(textField(name));
      for (Attributes &attributes : sites.attributes) attributes << QVariant();
    }
    const auto differs = [&](const Attributes &attributes) {
      return attributes[column] != sites.attributes[0][column];
    };
    if (sites.fields[column].isNumeric() || std::ranges::any_of(sites.attributes, differs)) return;
    for (Attributes &attributes : sites.attributes) attributes[column] = text;
  };
  record("variable", layer.variable.name);
  record("unit", layer.variable.unit);
}

CurveTableWriter::CurveTableWriter(const Destination &destination, const Sites &sites, CurveTableSpec spec,
                                   Feedback &feedback)
    : mFeedback(feedback),
      mSites(sites),
      mSpec(std::move(spec)),
      mKept(keptAttributes(sites, mSpec.layout)),
      mHasShapes(mSpec.shapes && holdsShapes(destination)),
      mTable(destination, destination.isWanted() ? tableSpec(sites, mKept, mSpec, mHasShapes) : TableSpec(),
             feedback) {
  const Index slices = mSpec.slices.times.size();
  mTable.expect(sites.ids.size() * (mSpec.layout == CurveLayout::Long ? slices : 1),
                mSpec.layout == CurveLayout::Array ? slices : 0);
}

void CurveTableWriter::add(Index first, const std::vector<ConstMatrixRef> &series,
                           const Matrix &siteColumns) {
  if (!isWanted()) return;
  mFeedback.throwIfCancelled();
  const TimeAxis axis = columnAxis(mSpec.slices);
  QVariantList times;
  QStringList labels;
  for (const double time : mSpec.slices.times) {
    times << axis.value(time);
    labels << axis.label(time);
  }
  QVariantList complete;
  for (const double share : mSpec.slices.complete)
    if (share < 1 || mSpec.layout != CurveLayout::Wide) complete << share;
  if (mHasShapes)
    for (const double value : series.at(0).reshaped()) mRange.add(value);
  for (Index i = 0; i < series.at(0).rows(); ++i) {
    const Index site = first + i;
    Attributes start, once;
    start << mSites.ids[static_cast<int>(site)];
    for (const int column : std::as_const(mKept)) start << mSites.attributes[site][column];
    for (Index k = 0; k < siteColumns.cols(); ++k) once << siteColumns(i, k);
    if (mSpec.layout == CurveLayout::Long) {
      for (int t = 0; t < times.size(); ++t) {
        Attributes row;
        row.reserve(static_cast<int>(5 + series.size() + once.size()));
        row << start.first() << times[t];
        for (const ConstMatrixRef &values : series) row << values(i, t);
        row << once;
        if (namesSlices(mSpec)) row << (mSpec.slices.names.isEmpty() ? labels : mSpec.slices.names).at(t);
        if (!complete.isEmpty()) row << complete[t];
        addRow(site, std::move(row));
      }
      continue;
    }
    start << once;
    if (mSpec.layout == CurveLayout::Array)
      start << (hasPlainTimes(axis) ? QVariant(times) : QVariant(labels));
    for (const ConstMatrixRef &values : series) {
      QVariantList curve;
      for (const double value : values.row(i)) curve << value;
      if (mSpec.layout == CurveLayout::Array) {
        start << QVariant(curve);
      } else {
        start << curve.toVector();
      }
    }
    if (mSpec.layout == CurveLayout::Wide)
      start << complete.toVector();
    else if (!complete.isEmpty())
      start << QVariant(complete);
    addRow(site, std::move(start));
  }
}

void CurveTableWriter::addAll(Feedback &progress, const std::function<Matrix(Index, Index)> &valuesOf) {
  addAllSeries(progress, [&](Index first, Index count) { return std::vector{valuesOf(first, count)}; });
}

void CurveTableWriter::addAllSeries(Feedback &progress,
                                    const std::function<std::vector<Matrix>(Index, Index)> &seriesOf) {
  const Index total = mSites.size(), batch = 1 + 100'000 / mSpec.slices.times.size();
  for (Index first = 0; first < total && isWanted(); first += batch) {
    progress.throwIfCancelled();
    progress.progress(static_cast<double>(first) / static_cast<double>(total));
    const std::vector<Matrix> series = seriesOf(first, std::min(batch, total - first));
    add(first, std::vector<ConstMatrixRef>(series.begin(), series.end()));
  }
  finish();
}

void CurveTableWriter::finish(const ValueRange &map) {
  if (!mHasShapes) return mTable.finish();
  mTable.finish(areaStyle(
      {{columnAxis(mSpec.slices), mSpec.slices.times, {}, {}, mSpec.slices.names, mSpec.slices.complete},
       mSpec.layout,
       mSpec.confidence,
       mSpec.series.first()},
      mSpec.style, mRange, map, mSpec.unit));
}

void CurveTableWriter::addRow(Index site, Attributes row) {
  if (mHasShapes) return mTable.add(std::move(row), mSpec.shapes->at(site));
  if (mSites.xy.cols() == 0) return mTable.add(std::move(row));
  mTable.add(std::move(row), mSites.xy(site, 0), mSites.xy(site, 1));
}

}  // namespace curvekrige
