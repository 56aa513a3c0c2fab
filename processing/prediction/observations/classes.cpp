#include "processing/prediction/observations/classes.h"

#include "processing/input/data/messages.h"
#include "processing/input/readers/reader.h"

namespace curvekrige {
namespace {

/// With fewer, a class's effect could not be cross-validated.
constexpr Index kFewestInClass = 3;
/// A free slope takes about this many stations to estimate, and each adds to the time of the fit.
constexpr Index kStationsAnEffect = 8, kMostEffects = 12, kMostShrunkEffects = 100;

/// The number of stations in each class.
std::map<double, Index> classesAt(const DriftSource &source, const Sites &sites, const Feedback &feedback) {
  std::map<double, Index> counts;
  const Matrix values =
      source.raster.value().with({{{0}}}, Sampling::Nearest).sample(sites.xy, sites.crs, feedback);
  for (const double value : values.col(0))
    if (!std::isnan(value)) ++counts[value];
  return counts;
}

std::map<double, Index> classesOfRaster(const DriftSource &source, const Sites &sites,
                                        const Feedback &feedback) {
  if (const Index bands = source.raster.value().bandCount(); bands > 1)
    refuse(tr("'%1' in DRIFT_CLASSES has %2 bands. Give one band of classes.")
               .arg(source.name, QString::number(bands)));
  std::map<double, Index> counts = classesAt(source, sites, feedback);
  if (counts.empty() && sites.size() > 0)
    refuse(tr("The covariate '%1' has no data at any station. Check its extent and CRS, and INPUT_CRS.")
               .arg(source.name));
  return counts;
}

struct StationClass {
  QString name;
  double value = 0;  // in a raster
  Index stations = 0;
};

/// The commonest comes first.
std::vector<StationClass> classesOf(const DriftSource &source, const Sites &sites, const Feedback &feedback) {
  std::vector<StationClass> classes;
  if (source.raster) {
    for (const auto &[value, count] : classesOfRaster(source, sites, feedback))
      classes.push_back({source.raster->classNames().value(value, QString::number(value)), value, count});
  } else {
    std::map<QString, Index> counts;
    for (const QString &text : classTexts(sites, source.field))
      if (!text.isEmpty()) ++counts[text];
    for (const auto &[text, count] : counts) classes.push_back({text, 0, count});
  }
  std::ranges::stable_sort(classes, std::greater(), &StationClass::stations);
  return classes;
}

}  // namespace

bool declaresClasses(const DriftSource &source, const Sites &sites, Feedback &feedback) {
  const RasterSampler &raster = source.raster.value();
  const std::map<double, Index> counts = classesAt(source, sites, feedback);
  const bool areWhole =
      std::ranges::all_of(counts, [](const auto &entry) { return entry.first == std::floor(entry.first); });
  if (!areWhole || counts.size() < 3 || counts.size() > 30 || 3 * std::ssize(counts) > sites.size())
    return false;
  if (!raster.classNames().isEmpty() || raster.hasPalette() || raster.reference().isStyledAsClasses)
    return true;
  logWarning(feedback, tr("'%1' has only %2 whole numbers at the stations, and is taken as a quantity. If "
                          "they are codes, as of "
                          "land cover, give it in DRIFT_CLASSES.")
                           .arg(source.name, QString::number(counts.size())));
  return false;
}

bool holdsClasses(const Sites &sites, const QString &field) {
  const int column = sites.fields.lookupField(field);
  if (column < 0 || sites.fields.at(column).isNumeric()) return false;
  try {
    numericField(sites, field);
    return false;
  } catch (const InputError &) {
    // Stray text among numbers is a mistake, which reading the field names.
    static const QRegularExpression number(R"(^[-+]?[\d.,]+(e[-+]?\d+)?$)");
    QStringList texts = classTexts(sites, field);
    texts.removeAll(QString());
    return 2 * texts.filter(number).size() < texts.size();
  }
}

std::vector<DriftSource> indicatorsOf(DriftSource source, const Sites &sites, bool areShrunk,
                                      Feedback &feedback) {
  std::vector<StationClass> classes = classesOf(source, sites, feedback);
  const Index most = 1 + (areShrunk ? kMostShrunkEffects
                                    : std::clamp<Index>(sites.size() / kStationsAnEffect, 1, kMostEffects));
  QStringList own, pooled;
  Index total = 0;
  for (const StationClass &one : classes) {
    // Once two classes set the scale, a shrunk effect can rest on fewer.
    const bool isOwn =
        one.stations >= (areShrunk && own.size() >= 2 ? 2 : kFewestInClass) && own.size() < most;
    (isOwn ? own : pooled) << QString("%1 (%2)").arg(one.name, QString::number(one.stations));
    total += isOwn ? one.stations : 0;
  }
  if (own.size() < 2) {
    refuse(tr("Fewer than two classes of '%1' have %2 stations each, so their effects cannot be told. Merge "
              "its classes, or %3.")
               .arg(source.name, QString::number(kFewestInClass),
                    source.raster ? tr("give a raster of quantities in DRIFT_RASTERS")
                                  : tr("take it out of DRIFT_FIELDS")));
  }
  classes.resize(own.size());
  logInfo(feedback,
          tr("'%1' holds classes%3. With their stations, they are: %2. Effects are reckoned from the first.")
              .arg(source.name, input::firstNames(own),
                   source.raster ? tr(", and is sampled at the nearest cell") : QString()));
  if (!source.raster)
    if (const auto empty = classTexts(sites, source.field).count(QString()); empty > 0)
      pooled << tr("no class (%1)").arg(empty);
  if (!pooled.isEmpty()) {
    logWarning(feedback, tr("These classes of '%1' have too few stations for an effect of their own, and "
                            "take the others' mean: %2.")
                             .arg(source.name, input::firstNames(pooled)));
  }
  source.sampling = Sampling::Nearest;
  ClassIndicator indicator{.known = Vector(classes.size()), .baseline = classes[0].name};
  for (Index k = 0; k < indicator.known.size(); ++k) {
    indicator.known[k] = source.raster ? classes[k].value : static_cast<double>(k);
    if (!source.raster) indicator.texts << classes[k].name;
  }
  std::vector<DriftSource> sources;
  for (Index k = 1; k < indicator.known.size(); ++k) {
    indicator.value = indicator.known[k];
    indicator.share = static_cast<double>(classes[k].stations) / static_cast<double>(total);
    DriftSource &added = sources.emplace_back(source);
    added.name = source.name + ": " + classes[k].name;
    added.indicator = indicator;
  }
  return sources;
}

}  // namespace curvekrige
