#include "processing/classify/recordingset.h"

#include "curvekrige/filling/gaps.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/input/data/distance.h"
#include "processing/input/data/messages.h"
#include "processing/input/layout/join.h"
#include "processing/input/readers/pipeline.h"
#include "processing/input/readers/tables.h"

namespace curvekrige {
namespace {

/// The position of each of the `wanted` sites among those that `parameter` has.
Indices matchSites(const QStringList &wanted, const QStringList &given, const QString &parameter) {
  const input::StationFinder finder(given);
  Indices positions;
  for (const QString &site : wanted) {
    positions.push_back(wanted.size() == 1 && given.size() == 1 ? 0 : finder.find(site));
    if (positions.back() < 0)
      refuse(tr("%1 lacks the site '%2' of INPUT. It has: %3. Add it, or leave it out of INPUT.")
                 .arg(parameter, site, input::firstNames(given)));
  }
  return positions;
}

void append(RecordingTable &table, const RecordingTable &more) {
  const Vector &times = table.slices.times, &own = more.slices.times;
  const double slack = 0.1 * (times.maxCoeff() - times.minCoeff());
  if (own.minCoeff() > times.minCoeff() + slack || own.maxCoeff() < times.maxCoeff() - slack) {
    refuse(tr("NEW runs from %1 to %2, and INPUT from %3 to %4. Give recordings over the same times, or set "
              "TIMES.")
               .arg(more.slices.axis.label(own.minCoeff()), more.slices.axis.label(own.maxCoeff()),
                    table.slices.axis.label(times.minCoeff()), table.slices.axis.label(times.maxCoeff())));
  }
  const Indices sites = matchSites(table.sites, more.sites, "NEW");
  Indices rows;
  for (Index r = 0; r < more.ids.size(); ++r)
    for (const Index site : sites) rows.push_back(r * more.sites.size() + site);
  table.values.conservativeResize(table.values.rows() + std::ssize(rows), Eigen::NoChange);
  table.values.bottomRows(std::ssize(rows)) = selectRows(bridgeGaps(more.values, own, times), rows);
  table.ids << more.ids;
  table.labels << more.labels;
}

/// A curve with no values becomes its site's mean, which favours no class.
void fillMissingCurves(RecordingTable &table, Feedback &feedback) {
  const int sites = static_cast<int>(table.sites.size());
  for (int r = 0; r < table.ids.size(); ++r) {
    if (table.values.middleRows(static_cast<Index>(r) * sites, sites).array().isNaN().all())
      refuse(tr("The recording '%1' has no values. Leave it out.").arg(table.ids[r]));
  }
  QStringList missing;
  for (int site = 0; site < sites; ++site) {
    Indices present, absent;
    for (Index row = site; row < table.values.rows(); row += sites)
      (std::isnan(table.values(row, 0)) ? absent : present).push_back(row);
    if (present.empty()) refuse(tr("The site '%1' has no values. Leave it out.").arg(table.sites[site]));
    const Eigen::RowVectorXd mean = selectRows(table.values, present).colwise().mean();
    for (const Index row : absent) {
      table.values.row(row) = mean;
      missing << tr("'%1' at '%2'").arg(table.ids[static_cast<int>(row / sites)], table.sites[site]);
    }
  }
  if (!missing.isEmpty())
    logWarning(feedback, tr("%1 curve(s) are missing, and their site's mean stands in: %2.")
                             .arg(QString::number(missing.size()), input::firstNames(missing)));
}

}  // namespace

Matrix RecordingSet::meanOf(Index label) const {
  const Index sites = recordings.sites;
  Matrix sum = Matrix::Zero(sites, table.values.cols());
  for (Index r = 0; r < std::ssize(recordings.labels); ++r)
    if (recordings.labels[r] == label) sum += table.values.middleRows(r * sites, sites);
  return sum / static_cast<double>(std::ranges::count(recordings.labels, label));
}

RecordingSet readRecordingSet(const RecordingSetOptions &options, Feedback &feedback) {
  const Sites places = options.sites ? input::loadSites(*options.sites, feedback) : Sites();
  Phase reading(feedback, 0, 0.6), readingNew(feedback, 0.6, 0.9), smoothing(feedback, 0.9, 1);
  RecordingSet set{
      readRecordings(options.training, RecordingRole::Training, options.fields, places.ids, reading)};
  RecordingTable &table = set.table;
  if (const Index gaps = table.values.array().isNaN().count(); gaps > 0) {
    logInfo(feedback, tr("%1 value(s) are missing. Gaps are bridged by straight lines.").arg(gaps));
    table.values = bridgeGaps(table.values, table.slices.times, table.slices.times);
  }
  set.classes = table.labels;
  set.classes.removeDuplicates();
  set.classes.removeAll(QString());
  set.classes.sort();
  if (set.classes.size() > 1000)
    refuse(
        tr("There are %1 classes, and at most 1,000 are taken. Check LABEL_FIELD.").arg(set.classes.size()));
  for (const QString &label : std::as_const(table.labels))
    set.recordings.labels.push_back(set.classes.indexOf(label));
  if (options.unlabelled)
    append(table,
           readRecordings(*options.unlabelled, RecordingRole::New, options.fields, table.sites, readingNew));
  set.recordings.labels.resize(table.ids.size(), -1);
  fillMissingCurves(table, feedback);

  set.recordings.sites = table.sites.size();
  if (options.sites) {
    const Matrix xy = selectRows(places.xy, matchSites(table.sites, places.ids, "SITES"));
    set.recordings.places = spaceOf(xy, places.crs, Distance::Auto).embed(xy);
  }
  set.recordings.coordinates =
      chooseSmoother(table.slices.times, table.values, table.values, options.smoothing, smoothing)
          .apply(table.values)
          .orthonormal();
  return set;
}

}  // namespace curvekrige
