#include "format/code.h"

namespace stipple {

std::vector<Role> roles_of(int channels) {
  std::vector<Role> roles{Role::luma};
  if (channels >= 3) roles.push_back(Role::chroma);
  if (channels % 2 == 0) roles.push_back(Role::alpha);
  return roles;
}

float Quantiser::step() const {
  // 128 / 2^(i / 8), rounded to halves so that every step is exact in binary.
  constexpr std::array<float, kPerOctave> kOctave{128, 117.5, 107.5, 98.5, 90.5, 83, 76, 70};
  return kOctave[fineness % kPerOctave] / static_cast<float>(1 << (fineness / kPerOctave));
}

}  // namespace stipple
