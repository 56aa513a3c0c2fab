#include "curvekrige/laws/monotonelaw.h"

#include "curvekrige/core/statistics.h"

namespace curvekrige {

Indices risingOrder(const Vector &slices, Monotony monotony) {
  Indices order = allIndices(slices.size());
  std::ranges::stable_sort(order, {},
                           [&](Index t) { return monotony == Monotony::Falling ? -slices[t] : slices[t]; });
  return order;
}

Matrix rearranged(Matrix values, const Indices &order) {
  std::vector<double> sorted;
  for (auto curve : values.rowwise()) {
    sorted.clear();
    for (const Index t : order)
      if (!std::isnan(curve[t])) sorted.push_back(curve[t]);
    std::ranges::sort(sorted);
    for (auto next = sorted.begin(); const Index t : order)
      if (!std::isnan(curve[t])) curve[t] = *next++;
  }
  return values;
}

}  // namespace curvekrige
