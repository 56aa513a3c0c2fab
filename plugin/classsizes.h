// Whether the running QGIS lays its classes out as the headers of this build did.
//
// QGIS promises no binary interface, and about one class in 500 grows between patch releases. So QGIS's own
// constructors are run in marked memory: one that writes past the size that was compiled in has grown.
#pragma once

#include <QString>
#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

namespace curvekrige {

/// Whether the object that `make` constructs at an address reaches past `size` bytes.
template <typename Make>
bool outgrows(size_t size, const Make &make) {
  constexpr size_t kSpare = 4096;
  constexpr auto kMark = std::byte{0xA5};
  std::vector<std::byte> room(size + kSpare, kMark);
  auto *object = make(room.data());
  const bool hasGrown = std::any_of(room.begin() + static_cast<std::ptrdiff_t>(size), room.end(),
                                    [](std::byte byte) { return byte != kMark; });
  std::destroy_at(object);
  return hasGrown;
}

/// The first of the classes that the plugin makes or derives from which has grown; empty if none has.
/// Widgets are tried only `withWidgets`.
QString grownClass(bool withWidgets);

}  // namespace curvekrige
