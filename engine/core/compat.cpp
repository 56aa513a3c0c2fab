#include "curvekrige/core/compat.h"

#include <algorithm>
#include <bit>
#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <string>
#include <thread>

#if defined(_WIN32)
#include <windows.h>
#elif defined(__APPLE__)
#include <xlocale.h>
#elif defined(__linux__)
#include <sched.h>
#endif

namespace curvekrige::compat {

int availableCores() {
#if defined(_WIN32)
  DWORD_PTR allowed = 0, all = 0;
  if (GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all) && allowed != all && allowed != 0)
    return std::popcount(allowed);
#elif defined(__linux__)
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

std::from_chars_result readNumberSlowly(const char *first, const char *last, double &value) {
  // strtod would also take spaces, a plus sign and hexadecimal digits.
  if (first == last || *first == '+') return {first, std::errc::invalid_argument};
  const std::string text(
      first, std::find_if(first, last, [](char c) { return c <= ' ' || c == 'x' || c == 'X' || c == ','; }));
  char *end = nullptr;
#ifdef _WIN32
  static const _locale_t classic = _create_locale(LC_ALL, "C");
  errno = 0;
  const double number = _strtod_l(text.c_str(), &end, classic);
#else
  static auto *const classic = newlocale(LC_ALL_MASK, "C", nullptr);
  errno = 0;
  const double number = strtod_l(text.c_str(), &end, classic);
#endif
  const char *stop = first + (end - text.c_str());
  if (stop == first) return {first, std::errc::invalid_argument};
  if (errno == ERANGE && (number == 0 || std::isinf(number))) return {stop, std::errc::result_out_of_range};
  value = number;
  return {stop, std::errc()};
}

}  // namespace curvekrige::compat
