// A project and a map canvas, wired as the desktop wires them.
#pragma once

#include <qgsmapcanvas.h>
#include <qgsrasterlayer.h>
#include <qgstemporalnavigationobject.h>

#include "plugin/time/timeline.h"
#include "tests/support/harness.h"

namespace curvekrige {

class DesktopTest : public AlgorithmTest {
protected:
  DesktopTest() { mCanvas.setTemporalController(&mClock); }

  /// Kriges five stations whose four fields have these names, on a grid of 10 × 10 unit cells.
  void krige(const QByteArray &times, const QVariantMap &parameters) const {
    const QByteArray rows =
        "\n=a,0.5,0.5,1,2,3,4\nb,9.5,0.5,2,,5,1\nc,0.5,9.5,4,6,2,2\nd,9.5,9.5,7,3,8,5\ne,4.5,5.5,3,3,6,9\n";
    run("krige", QVariantMap{{"INPUT", write("stations.csv", "id,x,y," + times + rows)},
                             {"VARIOGRAM", "1 Nug + 9 Exp(6)"},
                             {"BASIS", "none"},
                             {"EXTENT", "0,10,0,10"},
                             {"PIXEL_SIZE", 1}} |
                     parameters);
  }

  QgsRasterLayer &load(const QString &name) {
    auto *layer = new QgsRasterLayer(path(name), name);
    mProject.addMapLayer(layer);
    settle();
    return *layer;
  }

  static void settle() {
    for (int round = 0; round < 4; ++round) QCoreApplication::processEvents();
  }

  QgsProject mProject;
  QgsTemporalNavigationObject mClock;
  QgsMapCanvas mCanvas;
  Timeline mTimeline{mProject, mCanvas};
};

}  // namespace curvekrige
