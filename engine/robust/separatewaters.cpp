#include "curvekrige/robust/separatewaters.h"

#include <map>

namespace curvekrige {

void clearSeparateWaters(const Waters &waters, const Matrix &xy, GrossErrors &suspects) {
  Indices bodies;
  std::map<Index, Index> stations, suspected;
  for (const auto &place : xy.rowwise()) {
    const Index piece = waters.pieceAt(place);
    ++stations[bodies.emplace_back(piece < 0 ? -1 : waters.bodyOf(piece))];
  }
  for (const Index i : suspects.stations) ++suspected[bodies[i]];
  std::erase_if(suspects.stations, [&](Index i) { return 2 * suspected[bodies[i]] >= stations[bodies[i]]; });
  for (std::vector<Cell> *cells : {&suspects.values, &suspects.unusual})
    std::erase_if(*cells, [&](const Cell &cell) { return stations[bodies[cell.station]] < 3; });
}

}  // namespace curvekrige
