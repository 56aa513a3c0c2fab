// Asks Linux for huge pages under this library's large allocations, as NumPy does for its arrays.
//
// The first touch of each 4 KB page is a fault, and on a long record those take a third of the time. The
// linker sends the library's own calls of malloc() and calloc() here, which is how Eigen allocates. The
// memory still comes from the C library and is freed there, so nothing changes for the rest of QGIS.
#ifdef __linux__
#include <sys/mman.h>

#include <cstddef>
#include <cstdint>

namespace {

void *withHugePages(void *memory, std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  if (!memory || bytes < 2 * kHugePage) return memory;
  const std::size_t skipped = (kHugePage - reinterpret_cast<std::uintptr_t>(memory) % kHugePage) % kHugePage;
  // A system that has none refuses, which does no harm.
  madvise(static_cast<char *>(memory) + skipped, (bytes - skipped) / kHugePage * kHugePage, MADV_HUGEPAGE);
  return memory;
}

}  // namespace

void *systemMalloc(std::size_t bytes) __asm__("__real_malloc");
void *systemCalloc(std::size_t count, std::size_t bytes) __asm__("__real_calloc");
void *ownMalloc(std::size_t bytes) __asm__("__wrap_malloc");
void *ownCalloc(std::size_t count, std::size_t bytes) __asm__("__wrap_calloc");

void *ownMalloc(std::size_t bytes) { return withHugePages(systemMalloc(bytes), bytes); }

void *ownCalloc(std::size_t count, std::size_t bytes) {
  return withHugePages(systemCalloc(count, bytes), count * bytes);
}
#endif
