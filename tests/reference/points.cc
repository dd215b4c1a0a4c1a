#include "tests/reference/entropy.h"
#include "tests/reference/kernels.h"
#include "tests/reference/parts.h"

namespace reference::points {
namespace {

struct Point {
  Int column;
  /// The pixel of the layer's grid.
  Int x;
  Int y;
  std::array<Int, 2> level = {};
};

// Layers

struct PointLayer {
  Layer kind = Layer::luma;
  bool is_empty = false;
  bool halved = false;
  Int lattice = 0;
  Int fineness = 0;
  Int contrast = 0;
  Int release = 0;
  Int w = 0;
  Int h = 0;
  std::vector<Point> points = {};

  [[nodiscard]] Int shift() const { return lattice / 2; }
  [[nodiscard]] Int line_at(Int pixel) const { return (pixel + power(shift()) - 1) >> shift(); }
  [[nodiscard]] Int columns() const { return line_at(w - 1) + 1; }
  [[nodiscard]] Int lines() const { return line_at(h - 1) + 1; }
  [[nodiscard]] Int max_level() const { return to_int(256.0F / quantiser_step(fineness)); }
  [[nodiscard]] float value(const Point& point, Int p) const {
    return middle_of(kind) + quantiser_step(fineness) * to_float(point.level.at(p));
  }
  [[nodiscard]] float gradient() const {
    return to_float((2 + contrast % 2) << (contrast / 2)) / 4.0F;
  }
};

/// The first line of each strip, and then the number of lines.
std::vector<Int> strip_lines(const PointLayer& layer) {
  const Int rows = 16 * max(4, power(19) / layer.w / 16);
  std::vector<Int> lines{0};
  for (Int top = rows; top + rows / 2 < layer.h; top += rows) lines.push_back(layer.line_at(top));
  lines.push_back(layer.lines());
  return lines;
}

// Priors

struct Priors {
  std::array<std::array<std::int16_t, 199>, 2> mask;
  std::array<std::array<std::int16_t, 160>, 2> level;
};
constexpr Priors kPriors{
#include "format/points/priors.inc"
};

// Mask

using Rings = std::array<Int, 4>;

bool read_site(RangeDecoder& decoder, LogisticModel& model, const Rings& rings) {
  const auto [r0, r1, r2, r3] = rings;
  const Int third = r2 < 8 ? r2 : min(8 + (r2 - 8) / 5, 11);
  const Int fourth = r3 < 4 ? r3 : (r3 < 12 ? 2 + r3 / 2 : min(6 + r3 / 6, 13));
  return model.read(decoder, 0, {0, 1 + 6 * r0 + min(r1, 5), 31 + 14 * third + fourth});
}

/// Counts a new point in the rings of the sites around it.
void count_point(Grid<Rings>& rings, Int i, Int j) {
  constexpr Rings kOuter{2, 8, 25, 121};
  for (Int down = 0; down <= 11; ++down) {
    for (Int across = -11; across <= 11; ++across) {
      const Int d2 = across * across + down * down;
      if (d2 > kOuter.back() || !rings.has(i + across, j + down)) continue;
      Int ring = 0;
      while (d2 > kOuter.at(ring)) ++ring;
      ++rings(i + across, j + down).at(ring);
    }
  }
}

std::vector<Point> read_mask(RangeDecoder& decoder, const PointLayer& layer, Int first, Int end) {
  LogisticModel model(kPriors.mask.at(layer.lattice % 2), 16);
  model.set_firmness(0, 2);
  std::vector<Point> points;
  Grid<Rings> rings(layer.columns(), end - first);
  for_each(rings.w(), rings.h(), [&](Int i, Int line) {
    const Int j = first + line;
    if (layer.lattice % 2 == 1 && (i + j) % 2 == 1) return;
    if (!read_site(decoder, model, rings(i, line))) return;
    points.push_back(
        {i, min(i << layer.shift(), layer.w - 1), min(j << layer.shift(), layer.h - 1)});
    count_point(rings, i, line);
  });
  return points;
}

// Neighbours

struct Neighbour {
  Int d2;
  Int number;
};

/// `columns` has the numbers of each column's points before this one.
std::vector<Neighbour> neighbours(const std::vector<Point>& points, Int number,
                                  const std::vector<std::vector<Int>>& columns, Int shift) {
  const Point& point = points[number];
  const auto neighbour = [&](Int other) {
    const Int dx = points[other].x - point.x;
    const Int dy = points[other].y - point.y;
    return Neighbour{dx * dx + dy * dy, other};
  };
  std::vector<Neighbour> near;
  const auto search = [&](Int i) {
    if (i < 0 || i >= std::ssize(columns)) return;
    for (Int n = max(std::ssize(columns[i]) - 2, 0); n < std::ssize(columns[i]); ++n) {
      const Neighbour found = neighbour(columns[i][n]);
      if (found.d2 >= power(30)) continue;
      const auto follows = [&](const Neighbour& other) {
        return other.d2 == found.d2 ? other.number > found.number : other.d2 > found.d2;
      };
      near.insert(std::find_if(near.begin(), near.end(), follows), found);
      if (near.size() > 6) near.pop_back();
    }
  };
  for (Int away = 0; away <= 48; ++away) {
    if (near.size() == 6 && (away << shift) * (away << shift) >= near[5].d2) break;
    search(point.column - away);
    if (away > 0) search(point.column + away);
  }
  if (near.empty() && number > 0) near.push_back(neighbour(number - 1));
  return near;
}

// Forecast

struct Component {
  Int position;
  Int weight;
  Int scale;
};

struct Forecast {
  Int spread = 48;
  Int centre = 0;
  Int total = 0;
  std::vector<Component> components;

  [[nodiscard]] Int below(Int level) const {
    Int sum = 0;
    for (const auto [position, weight, scale] : components) {
      const Int logit = (16 * level - 8 - position) * max(1, 65536 / scale);
      sum += weight * squash(clamp(logit, -power(20), power(20)));
    }
    return sum;
  }
};

Forecast forecast_of(const std::vector<Point>& points, const std::vector<Neighbour>& near, Int p) {
  const auto share = [&](const Neighbour& n) { return 1 + 256 * near[0].d2 / n.d2; };
  const auto value = [&](const Neighbour& n) { return 16 * points[n.number].level.at(p); };
  Forecast f;
  Int mean = 0;
  if (!near.empty()) {
    Int shares = 0;
    for (const Neighbour& n : near) shares += share(n);
    for (const Neighbour& n : near) mean += share(n) * value(n);
    mean /= shares;
    f.spread = 0;
    for (const Neighbour& n : near) f.spread += share(n) * abs(value(n) - mean);
    f.spread /= shares;
    for (const Neighbour& n : near) {
      f.components.push_back({value(n), 300 * share(n) / shares, 4 + 2 * f.spread / 16});
    }
  }
  f.centre = (mean + 8) >> 4;
  f.components.push_back({mean, 300, 17 + 4 * f.spread / 16});
  f.components.push_back({mean, 35, 32 + 12 * f.spread / 16});
  for (const Component& component : f.components) f.total += 65536 * component.weight;
  return f;
}

// Levels

Int read_level(RangeDecoder& decoder, LogisticModel& model, const Forecast& f, Int distance,
               Int surprise, Int max_level) {
  const auto ask = [&](Int question, Int yes, Int either) {
    return model.read(decoder, stretch((yes + 64) * 65536 / (either + 128)),
                      {8 * question + min(bit_width(f.spread / 2), 7), 64 + 8 * question + distance,
                       128 + 4 * question + surprise});
  };
  const Int lower = f.below(f.centre);
  const Int upper = f.total - f.below(f.centre + 1);
  if (ask(0, f.total - lower - upper, f.total)) return f.centre;
  const bool is_above = ask(1, upper, lower + upper);
  const auto beyond = [&](Int n) {
    return is_above ? f.total - f.below(f.centre + n + 1) : f.below(f.centre - n);
  };
  Int inner = 0;
  Int outer = 1;
  Int question = 2;
  while (outer < 2 * max_level && ask(question, beyond(outer), beyond(inner))) {
    inner = outer;
    outer = 2 * outer;
    question = min(question + 1, 6);
  }
  while (outer - inner > 1) {
    const Int half = (inner + outer) / 2;
    if (ask(7, beyond(half) - beyond(outer), beyond(inner) - beyond(outer))) {
      inner = half;
    } else {
      outer = half;
    }
  }
  return is_above ? f.centre + outer : f.centre - outer;
}

// Strips

void read_strip(RangeDecoder& decoder, PointLayer& layer, Int first, Int end) {
  std::vector<Point> points = read_mask(decoder, layer, first, end);
  LogisticModel model(kPriors.level.at(layer.kind == Layer::chroma ? 1 : 0), 48);
  std::vector<std::vector<Int>> columns(layer.columns());
  for (Int number = 0; number < std::ssize(points); ++number) {
    const std::vector<Neighbour> near = neighbours(points, number, columns, layer.shift());
    const Int distance = near.empty() ? 7 : min(bit_width(near[0].d2 / 2), 7);
    Int surprise = 0;
    for (Int p = 0; p < planes_in(layer.kind); ++p) {
      const Forecast forecast = forecast_of(points, near, p);
      const Int level = read_level(decoder, model, forecast, distance, surprise, layer.max_level());
      if (abs(level) > layer.max_level()) refuse(Reason::damaged, "a level beyond max_level");
      surprise = 1 + min(bit_width(abs(level - forecast.centre)), 2);
      points[number].level.at(p) = level;
    }
    columns.at(points[number].column).push_back(number);
  }
  layer.points.insert(layer.points.end(), points.begin(), points.end());
}

std::vector<PointLayer> read_layers(const Header& header, const Streams& streams) {
  RangeDecoder decoder(streams.front());
  Int used = 1;
  std::vector<PointLayer> layers;
  for (const Layer kind : layers_of(header.channels)) {
    PointLayer& layer = layers.emplace_back(PointLayer{kind});
    layer.is_empty = decoder.flag();
    if (layer.is_empty) continue;
    layer.halved = decoder.flag();
    layer.lattice = decoder.bits(3);
    layer.fineness = read_fineness(decoder);
    layer.contrast = decoder.bits(4);
    layer.release = decoder.bits(2);
    layer.w = layer.halved ? header.width / 2 + 1 : header.width;
    layer.h = layer.halved ? header.height / 2 + 1 : header.height;
    const std::vector<Int> lines = strip_lines(layer);
    const Int strips = std::ssize(lines) - 1;
    for (Int strip = 0; strip < strips; ++strip) {
      if (strips == 1) {
        read_strip(decoder, layer, lines[0], lines[1]);
      } else if (decoder.flag()) {
        if (used == std::ssize(streams)) refuse(Reason::damaged, "too few streams of points");
        RangeDecoder own(streams[used++]);
        read_strip(own, layer, lines[strip], lines[strip + 1]);
      }
    }
  }
  if (used != std::ssize(streams)) refuse(Reason::damaged, "too many streams of points");
  return layers;
}

// Between grids

Plane prolong(const Plane& c, Int w, Int h) {
  return plane_of(w, h, [&](Int x, Int y) {
    const auto column = [&](Int i) { return 0.5F * (c(i, y / 2) + c(i, (y + 1) / 2)); };
    return x % 2 == 0 ? column(x / 2) : 0.5F * (column(x / 2) + column(x / 2 + 1));
  });
}

Plane gather(const Plane& f) {
  return plane_of(f.w() / 2 + 1, f.h() / 2 + 1, [&](Int x, Int y) {
    const auto column = [&](Int i) {
      return f.zero(i, 2 * y) + 0.5F * (f.zero(i, 2 * y - 1) + f.zero(i, 2 * y + 1));
    };
    return column(2 * x) + 0.5F * (column(2 * x - 1) + column(2 * x + 1));
  });
}

float cover(Int i, Int side) {
  return (i > 0 ? 0.5F : 0.0F) + (2 * i < side ? 1.0F : 0.0F) + (2 * i + 1 < side ? 0.5F : 0.0F);
}

Plane reduce(const Plane& f) {
  const Plane sums = gather(f);
  return plane_of(sums.w(), sums.h(),
                  [&](Int x, Int y) { return sums(x, y) / (cover(y, f.h()) * cover(x, f.w())); });
}

Plane times(float factor, const Plane& f) {
  return plane_of(f.w(), f.h(), [&](Int x, Int y) { return factor * f(x, y); });
}

// Cascade

struct Schedule {
  float pull;
  float growth;
  Int cycles;
  Int coarse_steps;
  Int fine_steps;
};
constexpr std::array<Schedule, 3> kSchedules{
    {{32.0F, 1.0F, 1, 7, 2}, {16.0F, 1.5F, 1, 10, 6}, {10.0F, 1.125F, 2, 5, 6}}};

/// One grid of the cascade. Grid 0 has no sink and no source, and only chroma has a guide.
struct Stage {
  Int w;
  Int h;
  float contrast;
  Plane guide;
  Plane sink = {};
  Planes source = {};
};

void pull_to_points(const PointLayer& layer, float pull, Stage& stage) {
  stage.sink = {stage.w, stage.h};
  stage.source.assign(planes_in(layer.kind), stage.sink);
  for (const Point& point : layer.points) {
    for (const Int j : {point.y / 2, (point.y + 1) / 2}) {
      for (const Int i : {point.x / 2, (point.x + 1) / 2}) {
        stage.sink(i, j) += 0.25F * pull;
        for (Int p = 0; p < planes_in(layer.kind); ++p) {
          stage.source[p](i, j) += (0.25F * pull) * layer.value(point, p);
        }
      }
    }
  }
}

std::vector<Stage> stages_of(const PointLayer& layer, const Plane& guide,
                             const Schedule& schedule) {
  std::vector<Stage> stages{{layer.w, layer.h, layer.gradient(), times(0.875F, guide)}};
  do {
    const Stage& finer = stages.back();
    Stage stage{finer.w / 2 + 1, finer.h / 2 + 1, finer.contrast * 1.5F,
                guide.w() > 0 ? reduce(finer.guide) : Plane{}};
    if (stages.size() == 1) {
      pull_to_points(layer, schedule.pull, stage);
    } else {
      stage.sink = times(schedule.growth, gather(finer.sink));
      for (const Plane& f : finer.source) stage.source.push_back(times(schedule.growth, gather(f)));
    }
    stages.push_back(stage);
  } while (stages.back().w > 2 || stages.back().h > 2);
  return stages;
}

float mean_value(const PointLayer& layer, Int p) {
  if (layer.points.empty()) return middle_of(layer.kind);
  double sum = 0;
  for (const Point& point : layer.points) sum += static_cast<double>(layer.value(point, p));
  return static_cast<float>(sum / static_cast<double>(layer.points.size()));
}

Operator operator_at(const Stage& stage, Mode mode, Planes planes, const Corners& boosted) {
  if (mode == Mode::homogeneous) return Operator::laplace();
  if (mode == Mode::biharmonic) return Operator::biharmonic();
  if (stage.guide.w() > 0) planes.push_back(stage.guide);
  return Operator::edge_enhancing(planes, stage.contrast, boosted);
}

void put_points(const PointLayer& layer, Int p, Plane& u) {
  for (const Point& point : layer.points) u(point.x, point.y) = layer.value(point, p);
}

Planes cascade(const PointLayer& layer, const Plane& guide, Mode mode, Int release) {
  const Schedule& schedule = kSchedules.at(static_cast<int>(mode));
  const std::vector<Stage> stages = stages_of(layer, guide, schedule);
  Planes u(planes_in(layer.kind));
  for (Int p = 0; p < std::ssize(u); ++p) {
    u[p] = {stages.back().w, stages.back().h, mean_value(layer, p)};
  }

  for (Int depth = std::ssize(stages) - 1; depth >= 1; --depth) {
    const Stage& stage = stages[depth];
    for (Int n = 0; n < schedule.cycles; ++n) {
      const Operator op = operator_at(stage, mode, u, {});
      const Plane gain = op.gain(stage.w, stage.h, stage.sink);
      for (Int p = 0; p < std::ssize(u); ++p) {
        u[p] = cycle(op, stage.sink, stage.source[p], gain, schedule.coarse_steps, u[p]);
      }
    }
    for (Plane& plane : u) plane = prolong(plane, stages[depth - 1].w, stages[depth - 1].h);
  }

  Corners boosted(layer.w + 1, layer.h + 1);
  for (const Point& point : layer.points) {
    for_each(2, 2, [&](Int i, Int j) { boosted(point.x + i, point.y + j) = 1; });
  }
  const Operator op = operator_at(stages[0], mode, u, boosted);
  const Plane gain = op.gain(layer.w, layer.h, {});
  Plane pinned = gain;
  for (const Point& point : layer.points) pinned(point.x, point.y) = 0.0F;
  for (Int p = 0; p < std::ssize(u); ++p) {
    put_points(layer, p, u[p]);
    u[p] = cycle(op, {}, {}, pinned, schedule.fine_steps, u[p]);
    if (release == 0) continue;
    const Plane f = op.flux(u[p]);
    for_each(layer.w, layer.h, [&](Int x, Int y) {
      u[p](x, y) += ((0.25F * to_float(release)) * gain(x, y)) * f(x, y);
    });
  }
  return u;
}

// Refinement

Planes refine(const PointLayer& layer, const Plane& guide, Mode mode) {
  Planes u = cascade(layer, guide, Mode::biharmonic, 0);
  for (Int p = 0; p < std::ssize(u); ++p) {
    Grid<Rule> rule = mode == Mode::wavelet ? orient(wavelet_rule(4.0F, 0.625F * layer.gradient()),
                                                     guide.w() > 0 ? guide : u[p])
                                            : orient(spline_rule(0.625F * layer.gradient()), u[p]);
    for (int n = 0; n < 4; ++n) {
      u[p] = shrink(rule, u[p]);
      put_points(layer, p, u[p]);
    }
    if (layer.release == 0) continue;
    const float r = to_float(layer.release) / 3.0F;
    const Plane next = shrink(rule, u[p]);
    for_each(layer.w, layer.h,
             [&](Int x, Int y) { u[p](x, y) = r * next(x, y) + (1.0F - r) * u[p](x, y); });
  }
  return u;
}

}  // namespace

// Reconstruction

Planes decode(const Header& header, const Streams& streams) {
  Planes planes;
  for (const PointLayer& layer : read_layers(header, streams)) {
    if (layer.is_empty) {
      const Plane middle(header.width, header.height, middle_of(layer.kind));
      planes.insert(planes.end(), planes_in(layer.kind), middle);
      continue;
    }
    Plane guide;
    if (layer.kind == Layer::chroma) guide = layer.halved ? reduce(planes[0]) : planes[0];
    const bool shrinks = header.mode == Mode::wavelet || header.mode == Mode::spline;
    for (const Plane& u : shrinks ? refine(layer, guide, header.mode)
                                  : cascade(layer, guide, header.mode, layer.release)) {
      planes.push_back(layer.halved ? prolong(u, header.width, header.height) : u);
    }
  }
  return planes;
}

}  // namespace reference::points
