#include "methods/optimise/task.h"

#include <algorithm>
#include <utility>

namespace stipple {

Task::Task(Planes original, const DiffusionSettings& settings, std::uint64_t seed,
           ThreadPool& threads)
    : image(std::move(original)),
      mode(settings.mode),
      pool(threads),
      diffusion(make_diffusion(settings, size(), static_cast<int>(image.size()), threads)),
      random(seed),
      difference_(new_planes()) {}

Planes Task::new_planes() const { return make_planes(size(), static_cast<int>(image.size())); }

Point Task::random_pixel() { return {random.below(size().width), random.below(size().height)}; }

double Task::error_of(const Planes& u) {
  combine(1, u, -1, image, difference_, pool);
  return dot(difference_, difference_, pool);
}

Sketch::Sketch(const Task& task) : known(task.size()), u(task.new_planes()) { copy(task.image, u); }

void Sketch::add(const Point& point, const Task& task) {
  points.push_back(point);
  known.at(point.x, point.y) = 1;
  for (std::size_t channel = 0; channel < u.size(); ++channel) {
    u[channel].at(point.x, point.y) = task.image[channel].at(point.x, point.y);
  }
}

void Sketch::remove(std::size_t index) {
  known.at(points[index].x, points[index].y) = 0;
  points[index] = points.back();
  points.pop_back();
}

void Sketch::copy_from(const Sketch& other) {
  points = other.points;
  known.copy_from(other.known);
  copy(other.u, u);
}

float spacing2(const PointIndex& index, const Point& place, Size size) {
  const std::int64_t diagonal2 = distance2({0, 0}, {size.width, size.height});
  return static_cast<float>(std::min(index.nearest(place.x, place.y, -1).bound(), diagonal2));
}

float squared_distance(const Planes& a, const Planes& b, const Point& at) {
  float sum = 0;
  for (std::size_t channel = 0; channel < a.size(); ++channel) {
    const float difference = a[channel].at(at.x, at.y) - b[channel].at(at.x, at.y);
    sum += difference * difference;
  }
  return sum;
}

}  // namespace stipple
