#include "processing/report/palette.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace curvekrige {
namespace {

QString colourName(unsigned rgb) { return '#' + QString::number(rgb, 16).rightJustified(6, '0'); }

unsigned blend(unsigned from, unsigned to, double share) {
  unsigned rgb = 0;
  for (const unsigned shift : {16U, 8U, 0U}) {
    const double channel = std::lerp(1.0 * (from >> shift & 255U), 1.0 * (to >> shift & 255U), share);
    rgb |= static_cast<unsigned>(std::lround(channel)) << shift;
  }
  return rgb;
}

}  // namespace

QString rampColour(Ramp ramp, double share) {
  // Viridis (van der Walt and Smith), then Brewer's purple-red, yellow-red and blue-red, approximately. Rain
  // runs from white through green and blue to purple, and directions go round the hues.
  static const std::array<std::vector<unsigned>, 6> ramps{{
      {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725},
      {0xf7f4f9, 0xd4b9da, 0xdf65b0, 0xce1256, 0x67001f},
      {0xffffcc, 0xfed976, 0xfd8d3c, 0xe31a1c, 0x800026},
      {0x2166ac, 0x92c5de, 0xf7f7f7, 0xf4a582, 0xb2182b},
      {0xffffff, 0xc7e9b4, 0x7fcdbb, 0x41b6c4, 0x1d91c0, 0x225ea8, 0x253494, 0x6a1b9a, 0xc2185b},
      {0x3f6fd1, 0x2fa8b8, 0x4caf50, 0xb5b52a, 0xf0a030, 0xe8603c, 0xd1448c, 0x8e55c9, 0x3f6fd1},
  }};
  if (std::isnan(share)) return categoryColour(-1);
  if (ramp == Ramp::DivergingToBlue) return rampColour(Ramp::Diverging, 1 - share);
  if (ramp == Ramp::Rain && share > 0)
    share = std::lerp(0.125, 1, std::sqrt(share));  // so that drizzle shows
  const std::vector<unsigned> &stops = ramps.at(static_cast<size_t>(ramp));
  const double position = std::clamp(share, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
  const size_t below = std::min(static_cast<size_t>(position), stops.size() - 2);
  return colourName(blend(stops[below], stops[below + 1], position - static_cast<double>(below)));
}

QString categoryColour(int index) {
  // The first six are Okabe and Ito's, which stay apart under colour blindness.
  static constexpr std::array<unsigned, 10> colours{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00,
                                                    0x56b4e9, 0x6a3d9a, 0x8c564b, 0x999933, 0x222222};
  if (index < 0) return "#b0b0b0";
  const size_t round = index / colours.size();  // later rounds are paler and darker in turn
  const double share = round == 0 ? 0 : std::fmod(0.45 + 0.17 * static_cast<double>(round - 1), 0.7);
  return colourName(blend(colours[index % colours.size()], round % 2 == 1 ? 0xffffff : 0, share));
}

}  // namespace curvekrige
