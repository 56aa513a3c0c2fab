// The report of curvekrige:cluster.
#pragma once

#include "curvekrige/cluster/cluster.h"
#include "processing/input/data/geometry.h"
#include "processing/input/data/sites.h"

namespace curvekrige {

struct ClusterFindings {
  const CurveLayer &layer;
  const Clustering &clustering;
  ClusterMethod method;
  Matrix means;  ///< Clusters by times
  std::vector<Geometry> zones;
  QString distanceUnit;
};

QByteArray clusterReport(const ClusterFindings &findings, const QStringList &warnings);

}  // namespace curvekrige
