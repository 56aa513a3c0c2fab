#include "processing/classify/classreport.h"

#include "curvekrige/core/statistics.h"
#include "processing/common/text.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

constexpr Index kMostPanels = 6, kMostClassesDrawn = 12;

QString percent(double share) { return QString::number(100 * share, 'f', 0) + '%'; }

/// For the sites at which the class means lie furthest apart.
void addMeans(Page &page, const RecordingSet &set) {
  std::vector<Matrix> means;
  Matrix centre = Matrix::Zero(set.recordings.sites, set.table.values.cols());
  for (Index k = 0; k < std::min<Index>(set.classes.size(), kMostClassesDrawn); ++k)
    centre += means.emplace_back(set.meanOf(k));
  centre /= static_cast<double>(means.size());
  Vector spreads = Vector::Zero(centre.rows());
  for (const Matrix &mean : means) spreads += (mean - centre).rowwise().squaredNorm();
  Indices sites = allIndices(centre.rows());
  std::ranges::stable_sort(sites, std::greater(), [&](Index site) { return spreads[site]; });
  page.section(tr("Class means"));
  if (centre.rows() > kMostPanels)
    page.paragraph(tr("At the sites where they differ most. OUTPUT_MEANS has them all."));
  sites.resize(std::min(centre.rows(), kMostPanels));
  for (const Index site : sites) {
    Plot plot({set.table.slices.axis.title(), set.table.slices.axis}, {tr("Value")});
    for (int k = 0; k < std::ssize(means); ++k)
      plot.line(set.table.slices.times, means[k].row(site), {set.classes[k], categoryColour(k)});
    page.figure(plot, centre.rows() > 1 ? tr("Site %1.").arg(set.table.sites[static_cast<int>(site)])
                                        : tr("The mean curve of each class."));
  }
}

}  // namespace

QString accuracySentence(const Classification &classification) {
  if (classification.test.empty()) return tr("No recordings were held out, so the accuracy is untested.");
  return tr("Of %1 held-out recordings, %2 get the right label (95% interval: %3 to %4), where chance is %5.")
      .arg(QString::number(classification.test.size()), percent(classification.accuracy),
           percent(classification.lower), percent(classification.upper), percent(classification.chance));
}

QByteArray classReport(const RecordingSet &set, const Classification &classification, const QString &metric,
                       const QStringList &warnings) {
  Page page(tr("Classification of recordings"));
  page.opening(accuracySentence(classification))
      .opening(tr("The vote is among the %1 nearest of %2 training recordings, by %3 distance on %4 "
                  "component(s) at each site.")
                   .arg(QString::number(classification.neighbours),
                        QString::number(classification.training.size()), metric,
                        QString::number(classification.components)))
      .cautions(warnings)
      .section(tr("Accuracy"));
  const Index classes = set.classes.size(), tried = classification.accuracies.size();
  if (!classification.test.empty()) {
    const Vector positions = Vector::LinSpaced(classes, 0, static_cast<double>(classes - 1));
    page.figure(Plot({.label = tr("Label given"), .categories = set.classes},
                     {.label = tr("True label"), .categories = set.classes})
                    .heatMap(positions, positions, classification.confusion, {tr("Recordings")},
                             classes <= kMostClassesDrawn),
                tr("The confusion table of the held-out recordings."));
  }
  const Vector counts = Vector::LinSpaced(tried, 1, static_cast<double>(tried));
  page.figure(
      Plot({.label = tr("Neighbours"), .isWhole = true},
           {.label = tr("Share right"), .minimum = 0, .maximum = 1})
          .verticalLine(static_cast<double>(classification.neighbours),
                        {.label = tr("Used"), .isDashed = true})
          .line(counts, classification.accuracies)
          .points(counts, classification.accuracies),
      tr("Each training recording classified from the others. The best of these is an optimistic figure."));
  addMeans(page, set);
  if (classification.unlabelled.empty()) return page.html();
  QList<QStringList> rows;
  for (const Index r : classification.unlabelled) {
    const Vote &vote = classification.votes[r];
    rows << QStringList{set.table.ids[static_cast<int>(r)], set.classes[static_cast<int>(vote.label)],
                        percent(vote.share)};
  }
  return page.section(tr("New recordings"))
      .table({tr("Recording"), tr("Label given"), tr("Votes")}, rows)
      .html();
}

}  // namespace curvekrige
