#include "processing/common/system.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/resource.h>
#endif

namespace curvekrige::compat {

std::optional<std::uintmax_t> freeBytes(const std::filesystem::path &place) {
  std::error_code error;
  // Windows answers only for a folder.
  const auto space = std::filesystem::space(
      std::filesystem::is_regular_file(place, error) ? place.parent_path() : place, error);
  if (error || space.capacity == 0) return std::nullopt;
  return space.available;
}

#ifdef _WIN32

bool exceedsFileLimit(std::uintmax_t /*bytes*/) { return false; }

bool isHeldOpen(const std::filesystem::path &file) {
  const HANDLE handle =
      CreateFileW(file.c_str(), DELETE, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                  OPEN_EXISTING, 0, nullptr);
  if (handle == INVALID_HANDLE_VALUE) return GetLastError() == ERROR_SHARING_VIOLATION;
  CloseHandle(handle);
  return false;
}

std::error_code replace(const std::filesystem::path &from, const std::filesystem::path &to) {
  constexpr int kAttempts = 20, kPauseInMilliseconds = 50;
  for (int attempt = 1; !MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING); ++attempt) {
    const DWORD error = GetLastError();
    if (attempt == kAttempts || (error != ERROR_SHARING_VIOLATION && error != ERROR_ACCESS_DENIED))
      return {static_cast<int>(error), std::system_category()};
    Sleep(kPauseInMilliseconds);
  }
  return {};
}

void hide(const std::filesystem::path &folder) { SetFileAttributesW(folder.c_str(), FILE_ATTRIBUTE_HIDDEN); }

#else

bool exceedsFileLimit(std::uintmax_t bytes) {
  rlimit limit{};
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY && bytes > limit.rlim_cur;
}

bool isHeldOpen(const std::filesystem::path & /*file*/) { return false; }

std::error_code replace(const std::filesystem::path &from, const std::filesystem::path &to) {
  std::error_code error;
  std::filesystem::rename(from, to, error);
  return error;
}

void hide(const std::filesystem::path & /*folder*/) {}

#endif

}  // namespace curvekrige::compat
