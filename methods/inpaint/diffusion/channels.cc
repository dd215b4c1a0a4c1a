#include "methods/inpaint/diffusion/channels.h"

#include <algorithm>

namespace stipple {

void copy(const Planes& from, Planes& to) {
  for (std::size_t channel = 0; channel < to.size(); ++channel)
    to[channel].copy_from(from[channel]);
}

void combine(float a, const Planes& x, float b, const Planes& y, Planes& out, ThreadPool& pool) {
  for (std::size_t channel = 0; channel < out.size(); ++channel) {
    combine(a, x[channel], b, y[channel], out[channel], pool);
  }
}

void multiply(const Planes& x, const Plane& y, Planes& out, ThreadPool& pool) {
  for (std::size_t channel = 0; channel < out.size(); ++channel) {
    multiply(x[channel], y, out[channel], pool);
  }
}

double dot(const Planes& x, const Planes& y, ThreadPool& pool) {
  double sum = 0;
  for (std::size_t channel = 0; channel < x.size(); ++channel) {
    sum += dot(x[channel], y[channel], pool);
  }
  return sum;
}

float largest_magnitude(const Planes& planes, ThreadPool& pool) {
  float largest = 0;
  for (const Plane& plane : planes) largest = std::max(largest, largest_magnitude(plane, pool));
  return largest;
}

}  // namespace stipple
