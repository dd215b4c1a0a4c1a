#include <map>

#include "tests/reference/edges.h"

namespace reference::edges {

// Colour axis

void Axis::learn(const Tone& t) {
  for (Int c = 0; c < 4; ++c) spread_[c] += t * t[c];
}

void Axis::update() {
  Int s = 0;
  for (Int c = 1; c < 4; ++c) {
    if (spread_[c][c] > spread_[s][s]) s = c;
  }
  const float scale = spread_[s][s];
  if (scale == 0.0F) return;
  Tone d{};
  for (Int c = 0; c < 4; ++c) d += (spread_[c] / scale) * (spread_[s][c] / scale);
  aim(d);
}

void Axis::aim(Tone d) {
  if (energy(d) < 1e-12F) return;
  d = d / std::sqrt(energy(d));
  d[0] += d[0] < 0.0F ? -1.0F : 1.0F;
  normal_ = d * std::sqrt(2.0F / energy(d));
}

namespace {

constexpr Group kShaded{1993, 12, 1};
constexpr Group kReuses{2005, 4, 1};
constexpr Group kReuseRank{2009, 3, 5};
constexpr Group kColour{2024, 20, 18};
constexpr Group kSlope{2384, 16, 18};
constexpr Group kOpenSize{2672, 24, 1};
constexpr Group kOpenAround{2696, 50, 1};
constexpr Group kOpenFamily{2746, 24, 1};
constexpr Group kOpenActivity{2770, 32, 1};
constexpr Group kDetailActivity{2802, 16, 5};
constexpr Group kDetailSize{2882, 48, 5};
constexpr Group kDetailBeside{3122, 16, 5};
constexpr Group kDetailSign{3202, 18, 1};
constexpr Group kGrain{3220, 16, 5};
constexpr Group kGrainChannel{3300, 16, 5};

// Tones

struct Gradient {
  Tone x{};
  Tone y{};
};
Gradient operator+(const Gradient& a, const Gradient& b) { return {a.x + b.x, a.y + b.y}; }
Tone along(const Gradient& g, Vector v) { return g.x * v.x + g.y * v.y; }
Gradient outer(const Tone& t, Vector v) { return {t * v.x, t * v.y}; }

Tone clamp_tone(const Tone& t, float low, float high) {
  return tone_of([&](int i) { return clamp(t[i], low, high); });
}

class Colours {
 public:
  explicit Colours(const Tile& tile) : white(to_float(tile.max_value)), unit(255.0F / white) {
    constexpr std::array<std::array<float, 3>, 3> kM{{{1.0F, 1.22474487F, -0.70710678F},
                                                      {1.0F, 0.0F, 2.0F * 0.70710678F},
                                                      {1.0F, -1.22474487F, -0.70710678F}}};
    for_each(4, 4, [&](Int i, Int j) {
      if (tile.channels >= 3 && i < 3 && j < 3) {
        out_[i][j] = kM[i][j] * (white / 255.0F);
        in_[i][j] = (kM[j][i] / 3.0F) * unit;
      } else if (i == j && i < tile.channels) {
        out_[i][j] = white / 255.0F;
        in_[i][j] = unit;
      }
    });
  }

  [[nodiscard]] Tone to_tone(const Tone& samples) const {
    return tone_of([&](int i) { return dot(in_[i], samples); });
  }
  [[nodiscard]] Tone shown(const Tone& tone) const {
    return tone_of([&](int i) {
      return (clamp(dot(out_[i], tone), 0.0F, white) + 12582912.0F) - 12582912.0F;
    });
  }

  float white;
  float unit;

 private:
  std::array<Tone, 4> out_{};
  std::array<Tone, 4> in_{};
};

Int size_class(Int n) {
  const Int b = bit_width(n) - 1;
  return min(b < 8 ? b : 4 + b / 2, 11);
}

// Patches

Vector centre_of(Pair sum, Int n) { return vector_of(sum) * (1.0F / to_float(n)); }

Int z_of(Pair block) {
  Int z = 0;
  for (Int k = 0; k < 16; ++k) z += ((block.x >> k) % 2 + 2 * ((block.y >> k) % 2)) << (2 * k);
  return z;
}

struct Patch {
  Pair block = {};
  /// Bit `4 * j + i` is the pixel `origin + (i, j)`.
  unsigned mask = 0;
  /// Of its pixels' coordinates.
  Pair sum = {};

  [[nodiscard]] Pair origin() const { return 4 * block; }
};

/// By z.
using Patches = std::map<Int, Patch>;

Patches patches_of(const Segment& segment) {
  Patches patches;
  for (const Pair pixel : segment) {
    const Pair block{pixel.x / 4, pixel.y / 4};
    Patch& patch = patches[z_of(block)];
    patch.block = block;
    patch.mask += 1U << (4 * (pixel.y % 4) + pixel.x % 4);
    patch.sum = patch.sum + pixel;
  }
  return patches;
}

void paint(Tile& tile, const Patch& patch, Tone start, const Gradient& gradient) {
  for (Int j = 0; j < 4; ++j) {
    Tone t = start;
    for (Int i = 0; i < 4; ++i) {
      if ((patch.mask >> (4 * j + i)) % 2 == 1) tile.tone_at(patch.origin() + Pair{i, j}) = t;
      t += gradient.x;
    }
    start += gradient.y;
  }
}

struct Ramp {
  Tone mean;
  Vector centre;
  Gradient slope = {};

  [[nodiscard]] Tone at(Pair origin) const {
    return mean + along(slope, vector_of(origin) - centre);
  }
};

// Tree

struct Node {
  Pair cell = {};
  Int pixels = 0;
  Pair sum = {};
  /// Each is null for none. A node with one child has it as `first`.
  Node* parent = nullptr;
  Node* first = nullptr;
  Node* second = nullptr;
  std::array<Node*, 4> beside = {};
  /// Only of a leaf.
  const Patch* patch = nullptr;

  bool open = false;
  Int activity = 0;
  Levels levels = {};
  std::vector<Levels> grain = {};
  Tone value = {};

  [[nodiscard]] Vector centre() const { return centre_of(sum, pixels); }
  [[nodiscard]] bool splits() const { return second != nullptr; }
  [[nodiscard]] const Node* east() const { return beside[0]; }
  [[nodiscard]] const Node* south() const { return beside[1]; }
  [[nodiscard]] const Node* west() const { return beside[2]; }
  [[nodiscard]] const Node* north() const { return beside[3]; }
};

/// For each depth, its nodes by `z >> k`.
using Tree = std::vector<std::map<Int, Node>>;

void link_beside(std::map<Int, Node>& nodes, Int k) {
  for (auto& [key, node] : nodes) {
    for (Int heading = 0; heading < 4; ++heading) {
      const Pair cell = node.cell + way(heading);
      if (cell.x < 0 || cell.y < 0) continue;
      const auto other = nodes.find(z_of({cell.x << ((k + 1) / 2), cell.y << (k / 2)}) >> k);
      if (other != nodes.end()) node.beside[heading] = &other->second;
    }
  }
}

Tree tree_of(const Patches& patches) {
  const Int height = bit_width(patches.begin()->first ^ patches.rbegin()->first);
  Tree tree(height + 1);
  for (Int d = 0; d <= height; ++d) {
    const Int k = height - d;
    for (const auto& [z, patch] : patches) {
      Node& node = tree[d][z >> k];
      node.cell = {patch.block.x >> ((k + 1) / 2), patch.block.y >> (k / 2)};
      node.pixels += std::popcount(patch.mask);
      node.sum = node.sum + patch.sum;
      if (k == 0) node.patch = &patch;
    }
    link_beside(tree[d], k);
    if (d == 0) continue;
    for (auto& [key, node] : tree[d]) {
      node.parent = &tree[d - 1].at(key >> 1);
      (node.parent->first == nullptr ? node.parent->first : node.parent->second) = &node;
    }
  }
  return tree;
}

Int activity_of(const Node* node) { return node == nullptr ? 0 : node->activity; }
Int level_of(const Node* node, Int c) { return node == nullptr ? 0 : node->levels[c]; }

Int busy(const Node& node) {
  Int s = 2 * (activity_of(node.west()) + activity_of(node.north()));
  if (const Node* p = node.parent; p != nullptr) {
    s +=
        p->activity + 2 * activity_of(p->parent) + activity_of(p->east()) + activity_of(p->south());
  }
  return s < 3 ? s : min(7, 1 + bit_width(2 * s / 3));
}

bool read_open(Reader& reader, const Node& node) {
  const Node& p = *node.parent;
  if (!p.open || !p.splits()) return p.open;
  const auto vote = [](const Node* other) { return other == nullptr ? 0 : (other->open ? 1 : -1); };
  const Int around =
      5 * (2 + vote(node.west()) + vote(node.north())) + (2 + vote(p.east()) + vote(p.south()));
  const Int sibling = &node == p.first ? 2 : one_if(p.first->open);
  const Int leaf = one_if(node.patch != nullptr);
  return reader.bit(kOpenSize[size_class(node.pixels)], kOpenAround[2 * around + leaf],
                    kOpenFamily[(3 * octave(p.activity, 4) + sibling) * 2 + leaf],
                    kOpenActivity[4 * busy(node) + min(2, 4 * node.pixels / p.pixels)]);
}

/// `k` is the tree's height less the node's depth.
void read_detail(Tile& tile, Node& node, Int k) {
  const Int size = 4 * size_class(node.pixels) +
                   min(3, 7 * min(node.first->pixels, node.second->pixels) / node.pixels);
  Int sum = 0;
  for (Int c = 0; c < tile.channels; ++c) {
    Int a = level_of(node.west(), c);
    Int b = level_of(node.north(), c);
    if (k % 2 == 0) std::swap(a, b);
    const Int minor = min(c, 1);
    const Int v =
        tile.reader.count(kDetailActivity[8 * minor + busy(node)], kDetailSize[c == 0 ? size : 0],
                          kDetailBeside[4 * octave(abs(a), 4) + octave(abs(b), 4)]);
    const bool negative =
        v != 0 && tile.reader.bit(kDetailSign[(3 * sign_class(a) + sign_class(b)) * 2 + minor]);
    node.levels[c] = negative ? -v : v;
    sum += v;
  }
  node.activity = min(15, sum);
}

constexpr std::array<unsigned, 15> kHalf0{0x00FF, 0x0033, 0x3300, 0x0003, 0x000C,
                                          0x0300, 0x0C00, 0x0001, 0x0010, 0x0004,
                                          0x0040, 0x0100, 0x1000, 0x0400, 0x4000};
constexpr std::array<unsigned, 15> kHalf1{0xFF00, 0x00CC, 0xCC00, 0x0030, 0x00C0,
                                          0x3000, 0xC000, 0x0002, 0x0020, 0x0008,
                                          0x0080, 0x0200, 0x2000, 0x0800, 0x8000};

void read_grain(Tile& tile, Node& leaf) {
  leaf.grain.resize(15);
  Int total = 0;
  for (Int s = 0; s < 15; ++s) {
    if ((leaf.patch->mask & kHalf0[s]) == 0 || (leaf.patch->mask & kHalf1[s]) == 0) continue;
    Int sum = 0;
    for (Int c = 0; c < tile.channels; ++c) {
      leaf.grain[s][c] = tile.reader.number(kGrain[4 * (bit_width(s + 1) - 1) + octave(total, 4)],
                                            kGrainChannel[4 * c + octave(sum, 4)]);
      sum += abs(leaf.grain[s][c]);
    }
    total += min(sum, 2);
  }
}

void read_tree(Tile& tile, Tree& tree) {
  const Int height = std::ssize(tree) - 1;
  for (Int d = 0; d <= height; ++d) {
    for (auto& [key, node] : tree[d]) {
      node.open = d == 0 || read_open(tile.reader, node);
      if (!node.open) continue;
      if (node.splits()) {
        read_detail(tile, node, height - d);
      } else {
        node.activity = activity_of(node.parent);
      }
      if (d == height) read_grain(tile, node);
    }
  }
}

// Painting a tree

Gradient gradient_of(const Node& node) {
  const auto other = [&](Int k) -> const Node& {
    return node.beside[k] != nullptr ? *node.beside[k] : node;
  };
  Tone x{};
  Tone y{};
  Tone weight{};
  Tone px{};
  Tone py{};
  for (Int k = 0; k < 4; ++k) {
    const Vector apart = other(k).centre() - node.centre();
    x[k] = apart.x;
    y[k] = apart.y;
    const float theirs = to_float(other(k).pixels);
    const float squared = x[k] * x[k] + y[k] * y[k];
    weight[k] = theirs / ((theirs + to_float(node.pixels)) * (squared > 0.0F ? squared : theirs));
    px[k] = x[k] * weight[k];
    py[k] = y[k] * weight[k];
  }
  float xx = dot(px, x);
  float yy = dot(py, y);
  const float xy = dot(px, y);
  const float trace = xx + yy;
  if (trace != 0.0F) {
    const float damping = max(0.0F, 0.1F * trace - (xx * yy - xy * xy) / trace);
    xx += damping;
    yy += damping;
    for (Int k = 0; k < 4; ++k) {
      const float scaled = weight[k] * (1.0F / (xx * yy - xy * xy));
      px[k] = (x[k] * yy - y[k] * xy) * scaled;
      py[k] = (y[k] * xx - x[k] * xy) * scaled;
    }
  }
  Gradient g;
  for (Int k = 0; k < 4; ++k) g = g + outer(other(k).value - node.value, {px[k], py[k]});
  return g;
}

void hand_down(const Node& node, Axis& axis, float step) {
  if (!node.splits()) {
    node.first->value = node.value;
    return;
  }
  const float share = to_float(node.second->pixels) / to_float(node.pixels);
  Tone difference = along(gradient_of(node), node.second->centre() - node.first->centre());
  if (node.levels != Levels{}) {
    const Tone t = axis.mirror(floats_of(node.levels));
    axis.learn(t);
    difference += t * (step / std::sqrt(to_float(node.first->pixels) * share));
  }
  difference = clamp_tone(difference, -4096.0F, 4096.0F);
  node.first->value = node.value - difference * share;
  node.second->value = node.first->value + difference;
}

void paint_grain(Tile& tile, const Node& leaf, const Axis& axis) {
  const Patch& patch = *leaf.patch;
  for (Int s = 0; s < std::ssize(leaf.grain); ++s) {
    if (leaf.grain[s] == Levels{}) continue;
    const Tone t = axis.mirror(floats_of(leaf.grain[s])) * tile.step;
    const float a = to_float(std::popcount(patch.mask & kHalf0[s]));
    const float b = to_float(std::popcount(patch.mask & kHalf1[s]));
    const float scale = 1.0F / std::sqrt((a * b) * (a + b));
    for_each(4, 4, [&](Int i, Int j) {
      const unsigned bit = patch.mask & (1U << (4 * j + i));
      if ((bit & kHalf0[s]) != 0) tile.tone_at(patch.origin() + Pair{i, j}) += t * (-b * scale);
      if ((bit & kHalf1[s]) != 0) tile.tone_at(patch.origin() + Pair{i, j}) += t * (a * scale);
    });
  }
}

void paint_tree(Tile& tile, const Tree& tree, const Ramp& ramp, Axis axis) {
  for (Int d = 0; d < std::ssize(tree) - 1; ++d) {
    for (const auto& [key, node] : tree[d]) hand_down(node, axis, tile.step);
    axis.update();
  }
  for (const auto& [key, leaf] : tree.back()) {
    const Gradient g = gradient_of(leaf);
    const Pair origin = leaf.patch->origin();
    paint(tile, *leaf.patch,
          (ramp.at(origin) + leaf.value) + along(g, vector_of(origin) - leaf.centre()),
          ramp.slope + g);
    paint_grain(tile, leaf, axis);
  }
}

// Shading

Pair sum_of(const Segment& segment) {
  Pair sum{};
  for (const Pair pixel : segment) sum = sum + pixel;
  return sum;
}

std::array<Vector, 2> tilts_of(const Segment& segment) {
  const Int n = std::ssize(segment);
  const auto [sx, sy] = sum_of(segment);
  Int sxx = 0;
  Int sxy = 0;
  Int syy = 0;
  for (const auto [x, y] : segment) {
    sxx += x * x;
    sxy += x * y;
    syy += y * y;
  }
  const auto central = [&](Int s, Int a, Int b) {
    return static_cast<double>(s * n - a * b) / static_cast<double>(n);
  };
  const auto inverse = [](double v) { return v < 0.1 ? 0.0 : 1.0 / std::sqrt(v); };
  const double ax = inverse(central(sxx, sx, sx));
  const double shared = central(sxy, sx, sy) * ax;
  const double ay = inverse(central(syy, sy, sy) - shared * shared);
  return {{{static_cast<float>(ax), 0.0F},
           {static_cast<float>((-shared * ax) * ay), static_cast<float>(ay)}}};
}

void read_shading(Tile& tile, const Segment& segment, const Tone& mean) {
  const Int n = std::ssize(segment);
  const std::array tilt = tilts_of(segment);
  Axis axis;
  Ramp ramp{mean, centre_of(sum_of(segment), n)};
  Int before = 0;
  Int total = 0;
  for (Int k = 0; k < 2; ++k) {
    Levels levels{};
    for (Int c = 0; c < tile.channels; ++c) {
      const Int row = k == 0 && c == 0 ? 7 : (k == 1 && c > 0 ? 8 : 0) + octave(before, 7);
      levels[c] = tile.reader.number(kSlope[row]);
      before = abs(levels[c]);
      total += before;
    }
    const Tone t = axis.mirror(floats_of(levels));
    ramp.slope = ramp.slope + outer(t * tile.step, tilt[k]);
    axis.learn(t);
    axis.update();
  }
  const Patches patches = patches_of(segment);
  if (tile.reader.bit(kOpenSize[12 + size_class(n)], kOpenActivity[4 * octave(total, 8) + 3])) {
    Tree tree = tree_of(patches);
    read_tree(tile, tree);
    paint_tree(tile, tree, ramp, axis);
  } else {
    for (const auto& [z, patch] : patches) paint(tile, patch, ramp.at(patch.origin()), ramp.slope);
  }
}

// Fills

Tone read_colour(Tile& tile, const Colours& colours, const Segment& segment, bool shaded,
                 const Tone& last_new) {
  const auto [x, y] = segment.front();
  Tone guess = colours.shown(last_new);
  if (y > 0 && !tile.is_hole({x, y - 1})) {
    guess = colours.shown(tile.canvas(x, y - 1));
  } else if (x > 0 && !tile.is_hole({x - 1, y})) {
    guess = colours.shown(tile.canvas(x - 1, y));
  }
  const float n = to_float(std::ssize(segment));
  const float q = (tile.step * std::sqrt((tile.channels >= 3 ? 3.0F : 1.0F) / n)) / colours.unit;
  const float flat = max(to_float(to_int(q)), 1.0F);
  const Int fineness = bit_width(to_int(colours.white / flat) / 4);
  Levels levels{};
  for (Int c = 0; c < tile.channels; ++c) {
    levels[c] = tile.reader.number(
        kColour[c == 0 ? min(fineness, 9) : 10 + octave(abs(levels[c - 1]), 10)]);
  }
  if (tile.channels >= 3) {
    levels[1] += levels[0];
    levels[2] += levels[1];
  }
  const Tone samples = guess + floats_of(levels) * (shaded ? max(q, 0.0625F) : flat);
  return colours.to_tone(clamp_tone(samples, 0.0F, colours.white));
}

}  // namespace

void read_fills(Tile& tile, const std::vector<Segment>& segments) {
  const Colours colours(tile);
  std::vector<Tone> palette{Tone{}, colours.to_tone(tone_of([&](int) { return colours.white; }))};
  Tone last_new = palette[1] / 2.0F;
  Int reuses = 0;
  Int last_rank = 0;
  for (const Segment& segment : segments) {
    const Int n = std::ssize(segment);
    const bool shaded = n > 1 && tile.reader.bit(kShaded[size_class(n)]);
    const bool reused = !shaded && tile.reader.bit(kReuses[reuses]);
    reuses = (2 * reuses + one_if(reused)) % 4;
    if (reused) {
      last_rank = tile.reader.count(kReuseRank[octave(last_rank, 3)]);
      if (last_rank >= std::ssize(palette)) refuse(Reason::damaged, "a colour beyond the palette");
    } else {
      last_new = read_colour(tile, colours, segment, shaded, last_new);
    }
    const Tone mean = reused ? palette[last_rank] : last_new;
    if (shaded) {
      read_shading(tile, segment, mean);
    } else {
      for (const Pair pixel : segment) tile.tone_at(pixel) = mean;
      std::erase_if(palette, [&](const Tone& t) { return energy(t - mean) == 0.0F; });
      if (palette.size() == 48) palette.pop_back();
      palette.insert(palette.begin(), mean);
    }
  }
}

}  // namespace reference::edges
