// Every difference between the file systems of Linux, Windows and macOS. It uses no Qt, so that its tests
// also run where there is no QGIS.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace curvekrige::compat {

#if defined(_WIN32) || defined(__APPLE__)
inline constexpr bool kPathsIgnoreCase = true;
#else
inline constexpr bool kPathsIgnoreCase = false;
#endif

/// On the disk that holds `place`; nothing where the system cannot tell.
std::optional<std::uintmax_t> freeBytes(const std::filesystem::path &place);

/// Whether a limit on the process, such as `ulimit -f`, forbids a file of this length.
bool exceedsFileLimit(std::uintmax_t bytes);

/// Whether a program has the file open in a way that keeps it from being replaced. Only Windows has those.
bool isHeldOpen(const std::filesystem::path &file);

/// Renames in one step, over any file that is there. On Windows it waits a moment for a virus scanner to let
/// go.
std::error_code replace(const std::filesystem::path &from, const std::filesystem::path &to);

/// Hides a folder whose name starts with a dot on Windows too.
void hide(const std::filesystem::path &folder);

}  // namespace curvekrige::compat
