#include "processing/output/files/destination.h"

namespace curvekrige {

void writeFile(const Destination &destination, const QByteArray &contents) {
  StagedOutput *output = destination.open();
  if (!output) return;
  output->writeWhole(output->stagedPath(), contents);
  output->finish();
}

}  // namespace curvekrige
