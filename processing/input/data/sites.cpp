#include "processing/input/data/sites.h"

namespace curvekrige {

std::vector<std::string> Slices::labels() const {
  std::vector<std::string> all;
  for (const double time : times) all.push_back(axis.label(time).toStdString());
  return all;
}

Sites selectSites(const Sites &sites, const Indices &rows) {
  Sites selected{{}, sites.xy(rows, Eigen::all), sites.crs, sites.fields};
  selected.names = sites.names;
  selected.waters = sites.waters;
  for (const Index row : rows) {
    if (const auto twins = sites.twins.find(row); twins != sites.twins.end())
      selected.twins[selected.ids.size()] = twins->second;
    selected.ids << sites.ids[static_cast<int>(row)];
    if (!sites.attributes.empty()) selected.attributes.push_back(sites.attributes[row]);
  }
  return selected;
}

CurveLayer selectSites(const CurveLayer &layer, const Indices &rows) {
  return {layer.name,     selectSites(layer.sites, rows),
          layer.slices,   layer.values(rows, Eigen::all),
          layer.variable, layer.broken};
}

}  // namespace curvekrige
