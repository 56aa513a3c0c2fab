// The numbers and texts that an algorithm returns beside its outputs.
#pragma once

#include <QVariantMap>
#include <optional>
#include <type_traits>

namespace curvekrige {

/// A constant, declared like a parameter. `T` is QString, or a number that QVariant takes.
template <typename T>
struct Result {
  constexpr Result(const char *name, const char *label) : name(name), label(label) {}
  const char *name, *label;
};

class Results {
public:
  /// A result without a value is left out.
  template <typename T>
  Results &set(const Result<T> &result, const std::optional<std::type_identity_t<T>> &value) {
    if (value) mValues.insert(result.name, *value);
    return *this;
  }
  const QVariantMap &values() const { return mValues; }

private:
  QVariantMap mValues;
};

}  // namespace curvekrige
