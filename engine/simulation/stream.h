// Random numbers that depend on what they are for, and not on the order in which they are asked for.
//
// The generator is from Steele, Lea and Flood (2014, "Fast splittable pseudorandom number generators"). Its
// step is 2^64 over the golden ratio, and its mixer is Stafford's variant 13.
#pragma once

#include <boost/random/normal_distribution.hpp>
#include <cstdint>

namespace curvekrige {

/// The SplitMix64 generator, whose state is small enough to start anew for every cell.
class RandomStream {
public:
  using result_type = std::uint64_t;

  explicit RandomStream(std::uint64_t seed) : mState(seed) {}
  /// An independent stream for each key.
  RandomStream branch(std::uint64_t key) const { return RandomStream(mix(mix(mState + kStep) ^ key)); }

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return UINT64_MAX; }
  result_type operator()() { return mix(mState += kStep); }
  double uniform() { return static_cast<double>((*this)() >> 11) * 0x1p-53; }
  double normal() { return boost::random::normal_distribution<double>()(*this); }

private:
  static constexpr std::uint64_t kStep = 0x9e3779b97f4a7c15;

  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  std::uint64_t mState;
};

}  // namespace curvekrige
