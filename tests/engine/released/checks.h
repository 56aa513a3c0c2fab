// What the sources of this folder hold the released declarations to. They are compiled and linked, never run.
//
// These changes pass: a new overload, a new last parameter with a default, a new last member or enumerator,
// and a renamed type that leaves an alias.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdlib>
#include <initializer_list>
#include <type_traits>

// GCC and Clang give the offsets of any aggregate's members.
#pragma GCC diagnostic ignored "-Winvalid-offsetof"

namespace curvekrige {

template <typename T>
T given() {
  std::abort();
}

template <typename T>
struct Exact {
  template <std::same_as<T> Wanted>
  operator Wanted() const {
    std::abort();
  }
};

/// An argument. A number converts to no other kind of number, so that a changed parameter shows.
template <typename T>
std::conditional_t<std::is_arithmetic_v<T>, Exact<T>, T> exactly() {
  std::abort();
}

template <typename T>
void call(const T & /*result*/) {}

template <typename Enum>
constexpr bool countFromZero(std::initializer_list<Enum> values) {
  for (int next = 0; const Enum value : values)
    if (static_cast<int>(value) != next++) return false;
  return true;
}

/// Where a member starts if nothing lies between it and the one at `offset`.
template <typename Earlier, typename Later>
constexpr std::size_t offsetAfter(std::size_t offset) {
  // NOLINTNEXTLINE(bugprone-sizeof-expression): a member may be a pointer
  return (offset + sizeof(Earlier) + alignof(Later) - 1) / alignof(Later) * alignof(Later);
}

}  // namespace curvekrige

#define HAS_TYPE(name, ...) static_assert(std::same_as<decltype(name), __VA_ARGS__>)
#define RETURNS(expression, ...)     \
  HAS_TYPE(expression, __VA_ARGS__); \
  static_cast<void>(expression)
#define FIRST(Type, member) static_assert(offsetof(Type, member) == 0)
#define NEXT(Type, earlier, later)       \
  static_assert(offsetof(Type, later) == \
                offsetAfter<decltype(Type::earlier), decltype(Type::later)>(offsetof(Type, earlier)))
