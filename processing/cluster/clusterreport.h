// The report of curvekrige:cluster.
#pragma once

#include "curvekrige/cluster/cluster.h"
#include "processing/input/data/geometry.h"
#include "processing/input/data/sites.h"

namespace curvekrige {

class Page;

struct ClusterFindings {
  const CurveLayer &layer;
  const Clustering &clustering;
  ClusterMethod method;
  Matrix means;  ///< Clusters by times
  std::vector<Geometry> zones;
  QString distanceUnit;
};

/// A section with the method's criterion for each number that was tried.
void addNumberOfClusters(Page &page, const Vector &counts, const Vector &criteria, Index used,
                         ClusterMethod method);

QByteArray clusterReport(const ClusterFindings &findings, const QStringList &warnings);

}  // namespace curvekrige
