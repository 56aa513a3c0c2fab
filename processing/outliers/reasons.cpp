#include "processing/outliers/reasons.h"

#include "processing/common/text.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

QString unitReason(const Fault &fault) {
  const QString factor = formatNumber(fault.factor), amount = formatNumber(std::abs(fault.amount), 5);
  QString relation =
      fault.factor == 1 ? tr("its neighbours' values") : tr("%1 times its neighbours' values").arg(factor);
  if (fault.amount != 0)
    relation = (fault.amount > 0 ? tr("%1 plus %2") : tr("%1 minus %2")).arg(relation, amount);
  return tr("Reads about %1, as if in another unit.").arg(relation);
}

QString faultReason(const Fault &fault, const Slices &slices) {
  const QString amount = formatNumber(std::abs(fault.amount), 3),
                first = slices.axis.label(slices.times[fault.first]);
  switch (fault.kind) {
    case Fault::Kind::Stuck:
      return tr("Stuck at %1 from %2 to %3.")
          .arg(formatNumber(fault.amount, 6), first, slices.axis.label(slices.times[fault.last]));
    case Fault::Kind::Unit:
      return unitReason(fault);
    case Fault::Kind::Scale:
      return tr("Reads about %1 times its neighbours' values: a wrong unit or gain, or a local effect.")
          .arg(formatNumber(fault.factor, 2));
    case Fault::Kind::Offset:
      return (fault.amount > 0 ? tr("Lies %1 above what its neighbours predict.")
                               : tr("Lies %1 below what its neighbours predict."))
          .arg(amount);
    case Fault::Kind::Spike:
      return (fault.amount > 0 ? tr("Jumps %1 above its neighbours at %2.")
                               : tr("Drops %1 below its neighbours at %2."))
          .arg(amount, first);
    case Fault::Kind::Shape:
      return tr("Does not follow its neighbours: it typically differs by %1.").arg(amount);
    case Fault::Kind::None:
      break;
  }
  return {};
}

QString kindOf(const Verdict &verdict) {
  if (verdict.fault.kind == Fault::Kind::None)
    return verdict.level > 1 ? "level" : verdict.shape > 1 ? "shape" : "";
  return QStringList{"", "stuck", "unit", "scale", "offset", "spike", "pattern"}.at(
      static_cast<int>(verdict.fault.kind));
}

QString reasonFor(const Screening &screening, Index station, const Slices &slices) {
  const Verdict &verdict = screening.verdicts[station];
  QStringList sentences;
  if (verdict.fault.kind != Fault::Kind::None) sentences << faultReason(verdict.fault, slices);
  if (verdict.level > 1) {
    sentences << (screening.levels.bias[station] > 0 ? tr("Unusually high for the network.")
                                                     : tr("Unusually low for the network."));
  } else if (verdict.shape > 1) {
    sentences << tr("Its shape is unusual for the network.");
  }
  if (verdict.isFlagged() && verdict.fault.kind == Fault::Kind::None && screening.predicted.size() > 0)
    sentences << tr("It agrees with its neighbours, so it may be real.");
  return sentences.join(' ');
}

}  // namespace

std::vector<Finding> findingsOf(const Screening &screening, const CurveLayer &layer) {
  std::vector<Finding> findings;
  findings.reserve(screening.verdicts.size());
  for (const Verdict &verdict : screening.verdicts)
    findings.push_back({verdict.score(), kindOf(verdict),
                        reasonFor(screening, std::ssize(findings), layer.slices),
                        verdict.fault.kind != Fault::Kind::None});
  for (const BrokenRecord &record : layer.broken) {
    const int station = static_cast<int>(layer.sites.ids.indexOf(record.id));
    if (station < 0) continue;
    Finding &finding = findings[station];
    const Fault::Kind kind = screening.verdicts[station].fault.kind;
    // A break says more than that a station is somehow unlike the others.
    if (!QStringList{"stuck", "unit", "scale", "step", "shifted"}.contains(finding.kind)) {
      finding.kind = record.kind;
      finding.isFaulty = kind == Fault::Kind::Spike || record.kind == "scale";
      if (kind != Fault::Kind::Spike) finding.reason.clear();
    }
    finding.score = std::max(finding.score, record.strength);
    finding.reason =
        (finding.reason + ' ' + tr("Against its neighbours, it %1.").arg(record.reason)).trimmed();
  }
  return findings;
}

}  // namespace curvekrige
