// The exceptions that the engine throws, and the helper that words their messages.
//
// Supported: part of curvekrige.h.
#pragma once

#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>

namespace curvekrige {

/// The data or the options cannot be used. The message (UTF-8) names the cause and the remedy.
class InputError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// Feedback::isCancelled() became true.
class Cancelled : public std::runtime_error {
public:
  Cancelled() : std::runtime_error("Cancelled.") {}
};

/// Joins words and numbers, the latter with four significant digits whatever the locale.
template <typename... Parts>
std::string concat(const Parts &...parts) {
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  stream.precision(4);
  (stream << ... << parts);
  return stream.str();
}

}  // namespace curvekrige
