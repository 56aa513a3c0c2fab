# The offline manual that the plugin's Help opens.
site_name: CurveKrige
use_directory_urls: false
plugins: [] # the search needs a web server
theme:
  name: null
  custom_dir: manual
nav:
  - index.md
  - Starting: [install.md, tutorial.md, desktop.md, choosing.md]
  - Data in and out: [inputs.md, spans.md, grids.md, outputs.md, model-file.md, cluster.md]
  - Mapping: [automatic.md, covariates.md, barriers.md, areas.md, indices.md, rain.md, gaps.md, breaks.md]
  - Patterns and plans: [clustering.md, zones.md, outliers.md, classification.md, design.md, simulation.md]
  - Reference: [reference.md, methods.md, accuracy.md, performance.md, architecture.md]
