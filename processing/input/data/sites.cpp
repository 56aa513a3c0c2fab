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
  CurveLayer selected{layer.name,     selectSites(layer.sites, rows),
                      layer.slices,   layer.values(rows, Eigen::all),
                      layer.variable, layer.broken};
  for (size_t k = 0; k < rows.size() && !layer.shared.empty(); ++k)
    selected.shared.push_back(layer.shared[rows[k]]);
  return selected;
}

Matrix CurveLayer::sharedErrors() const {
  Matrix errors;
  for (Index site = 0; site < std::ssize(shared); ++site) {
    for (const SharedValue &value : shared[site]) {
      const Index slice = std::ranges::lower_bound(slices.times, value.time) - slices.times.begin();
      if (slice == slices.times.size() || slices.times[slice] != value.time ||
          std::isnan(values(site, slice)))
        continue;
      if (errors.size() == 0) errors.setZero(values.rows(), values.cols());
      errors(site, slice) = value.sd;
    }
  }
  return errors;
}

}  // namespace curvekrige
