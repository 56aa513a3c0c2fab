#include "processing/input/layout/moves.h"

#include <QtMath>

#include "processing/input/data/messages.h"

namespace curvekrige::input {
namespace {

constexpr double kMostMetres = 1000, kMostShare = 0.02, kEarthRadius = 6371e3;
constexpr size_t kPlacesTried = 50;

/// Points between which straight lines are in metres, or in the coordinates' units if those are not known.
Matrix inMetres(const Matrix &xy, const Crs &crs) {
  if (!crs.isGeographic()) return xy * (crs.isValid() ? crs.metresPerUnit() : 1);
  const Eigen::ArrayXd east = xy.col(0) * qDegreesToRadians(1.0), north = xy.col(1) * qDegreesToRadians(1.0);
  Matrix points(xy.rows(), 3);
  points << north.cos() * east.cos(), north.cos() * east.sin(), north.sin();
  return kEarthRadius * points;
}

}  // namespace

void joinMoved(Stations &stations, const Crs &crs, Feedback &feedback) {
  RowStations &rows = stations.rows;
  const Matrix points = inMetres(stations.xy, crs);
  double diagonal = 0;
  for (const auto &axis : points.colwise())
    diagonal = std::hypot(
        diagonal, axis.maxCoeff<Eigen::PropagateNumbers>() - axis.minCoeff<Eigen::PropagateNumbers>());
  const double reach = std::min(kMostMetres, kMostShare * diagonal);

  QHash<QString, std::vector<int>> byId;
  Indices kept;
  std::vector<int> into;
  QMap<QString, double> moves;
  for (int station = 0; station < rows.ids.size(); ++station) {
    std::vector<int> &namesakes = byId[rows.ids[station]];
    const auto distance = [&](int other) { return (points.row(station) - points.row(kept[other])).norm(); };
    const auto first = namesakes.end() - static_cast<ptrdiff_t>(std::min(namesakes.size(), kPlacesTried));
    const auto near =
        std::find_if(first, namesakes.end(), [&](int other) { return distance(other) <= reach; });
    if (near != namesakes.end()) {
      into.push_back(*near);
      moves[rows.ids[station]] = std::max(moves[rows.ids[station]], distance(*near));
      continue;
    }
    into.push_back(namesakes.emplace_back(kept.size()));
    kept.push_back(station);
  }
  if (moves.isEmpty()) return;

  RowStations joined{.ofRow = std::move(rows.ofRow)};
  for (int &station : joined.ofRow) station = into[station];
  for (const Index station : kept) {
    joined.ids << rows.ids[static_cast<int>(station)];
    joined.firstRows.push_back(rows.firstRows[station]);
  }
  rows = std::move(joined);
  stations.xy = stations.xy(kept, Eigen::all).eval();
  QStringList names;
  for (auto move = moves.cbegin(); move != moves.cend(); ++move)
    names << QString(crs.isValid() ? "%1 (%2 m)" : "%1 (%2)").arg(move.key(), QString::number(*move, 'g', 3));
  logWarning(feedback, tr("%1 station(s) are given at places a little apart, and each stays one station, at "
                          "its first place: %2.")
                           .arg(QString::number(names.size()), firstNames(names)));
}

}  // namespace curvekrige::input
