// Every difference between the systems and standard libraries that the engine builds with.
#pragma once

#include <charconv>

namespace curvekrige::compat {

/// Those that this process may use. Slurm, taskset and Windows's affinity grant fewer than the machine has.
int availableCores();

/// What std::from_chars does, for the standard libraries whose own reads only whole numbers.
std::from_chars_result readNumberSlowly(const char *first, const char *last, double &value);

/// Reads a number at the start of the text, in any locale.
inline std::from_chars_result readNumber(const char *first, const char *last, double &value) {
#ifdef __cpp_lib_to_chars
  return std::from_chars(first, last, value);
#else
  return readNumberSlowly(first, last, value);
#endif
}

}  // namespace curvekrige::compat
