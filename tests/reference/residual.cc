#include <string_view>

#include "tests/reference/hashed.h"
#include "tests/reference/parts.h"

namespace reference::residual {
namespace {

// Plans

enum class Method { correction, photograph, terrain, drawing };

struct Zone {
  Interval pixels;
  Int bound;
  Method method = Method::correction;
  std::array<std::vector<Int>, 4> levels = {};
};

std::vector<Int> read_levels(RangeDecoder& decoder, Int max_value) {
  const Int n = min(plain_number(decoder), max_value + 1);
  DifferenceModel model(decoder, 2, 8, 30000);
  std::vector<Int> list(n);
  Int last = -1;
  Int gap = 1;
  Int change = 0;
  for (Int i = 0; i < n; ++i) {
    const Int widest = max_value - last - (n - 1 - i);
    gap = min(gap, widest);
    const Int trend = hash(clamp(change, -2, 2), min(gap, 3));
    change = model.read(gap - 1, widest - gap, 0, {0, trend}, {0, trend});
    gap += change;
    last += gap;
    list[i] = last;
  }
  return list;
}

std::vector<Zone> read_plans(RangeDecoder& decoder, const Header& header, bool has_base) {
  const Int pixels = header.width * header.height;
  const Int max_error = plain_number(decoder);
  if (max_error > 65535) refuse(Reason::damaged, "an error bound above 65535");
  const Int tight = max_error > 0 ? min(plain_number(decoder), pixels) : 0;
  std::vector<Zone> zones;
  if (tight > 0) zones.push_back({{0, tight}, max_error - 1});
  if (tight < pixels) zones.push_back({{tight, pixels}, max_error});
  for (Zone& zone : zones) {
    if (has_base && decoder.flag()) continue;
    if (decoder.flag()) {
      zone.method = Method::photograph;
    } else {
      zone.method = decoder.flag() ? Method::terrain : Method::drawing;
    }
    for (Int c = 0; c < header.channels; ++c) {
      zone.levels.at(c) = read_levels(decoder, header.max_value);
    }
  }
  return zones;
}

// Sheets

struct Sheets {
  Grid<std::uint8_t> skip;
  Grid<Int> b;
  Grid<Int> e;
  Grid<Int> s;
};

struct Position {
  Int i;
  Int j;
};
constexpr std::array<Position, 12> kNear{{{-1, 0},
                                          {0, -1},
                                          {-1, -1},
                                          {1, -1},
                                          {-2, 0},
                                          {0, -2},
                                          {-2, -1},
                                          {2, -1},
                                          {-1, -2},
                                          {1, -2},
                                          {-2, -2},
                                          {2, -2}}};

Int whole(Int p) { return (p + 8) >> 4; }

/// One channel of one strip, and the position that is being read.
struct Channel {
  RangeDecoder& decoder;
  const Map& holes;
  const std::vector<Sheets>& guides;
  Sheets& own;
  bool is_alpha;
  bool based;
  Int top;
  Int error;

  Int x = 0;
  Int y = 0;
  Int left = 0;
  /// Entry i is `lent[i - kLentMargin]`.
  static constexpr Int kLentMargin = 16;
  std::vector<Int> lent = std::vector<Int>(own.s.w() + 2 * kLentMargin);

  [[nodiscard]] Int step() const { return 2 * error + 1; }

  /// `S(i, j)`
  [[nodiscard]] Int value_at(Int i, Int j) const {
    if (own.s.has(i, j)) return own.s(i, j);
    if (y > 0) return j == y ? own.s(0, y - 1) : own.s.clamped(i, j);
    return j == -1 || j == -2 ? lent.at(i + kLentMargin) : 0;
  }

  // Relative to the position that is being read.
  [[nodiscard]] Int s(Int i, Int j) const { return value_at(x + i, y + j); }
  [[nodiscard]] Int s(Position q) const { return s(q.i, q.j); }
  [[nodiscard]] Int b(Int i, Int j) const { return own.b.clamped(x + i, y + j); }
  [[nodiscard]] Int e(Int i, Int j) const { return own.e.zero(x + i, y + j); }
  [[nodiscard]] bool skip(Int i, Int j) const { return own.skip.zero(x + i, y + j) == 1; }
  [[nodiscard]] Int west() const { return s(-1, 0); }
  [[nodiscard]] Int north() const { return s(0, -1); }
  [[nodiscard]] Int corner() const { return s(-1, -1); }
  [[nodiscard]] Int east() const { return s(1, -1); }
  /// `g.S[q] - g.S[0, 0]`
  [[nodiscard]] Int rise(const Sheets& g, Position q) const {
    return g.s.clamped(x + q.i, y + q.j) - g.s(x, y);
  }
};

// Scan

Int curvature(const Grid<Int>& b, Int i, Int j) {
  return abs(b.clamped(i - 1, j) + b.clamped(i + 1, j) - 2 * b(i, j)) +
         abs(b.clamped(i, j - 1) + b.clamped(i, j + 1) - 2 * b(i, j));
}

bool activity(const Channel& c, Int i) {
  if (i < 0 || i >= c.own.s.w()) return false;
  const Int y = c.y;
  const auto some_guide = [&](const auto& has) {
    return std::any_of(c.guides.begin(), c.guides.end(), has);
  };
  if (c.based) {
    return curvature(c.own.b, i, y) > c.step() ||
           (y > 0 && c.value_at(i, y - 1) != c.own.b(i, y - 1)) ||
           some_guide([&](const Sheets& g) { return g.s(i, y) != g.b(i, y); });
  }
  return y > 0 && (c.value_at(i, y - 1) != c.value_at(i - 1, y - 1) ||
                   c.value_at(i, y - 1) != c.value_at(i, y - 2) ||
                   some_guide([&](const Sheets& g) { return g.s(i, y) != g.s(i, y - 1); }));
}

Int flat_run(const Channel& c) {
  for (Int i = -3; i <= -1; ++i) {
    if (c.s(i, 0) != (c.based ? c.b(i, 0) : c.north())) return 0;
  }
  Int n = 0;
  while (n < min(32, c.own.s.w() - c.x) + 6 && !activity(c, c.x - 3 + n)) ++n;
  return n - 6;
}

/// The value that a run gives to the position [i, 0].
Int flat_value(const Channel& c, Int i) { return c.based ? c.b(i, 0) : c.west(); }

Int skipped_value(const Channel& c) {
  return !c.based && c.skip(-1, 0) && !c.skip(0, -1) ? c.north() : flat_value(c, 0);
}

template <class Reader>
void scan_row(Channel& c, Reader& reader, HashedModel& runs, Int& history) {
  Int until = 0;
  for (c.x = 0; c.x < c.own.s.w();) {
    if (c.y == 0) std::fill_n(&c.lent.at(c.x - 2 + Channel::kLentMargin), 6, c.west());
    if (c.skip(0, 0)) {
      c.own.s(c.x, c.y) = skipped_value(c);
      ++c.x;
      continue;
    }
    const Int run = c.x < until ? 0 : flat_run(c);
    if (run > 0) {
      const bool holds = runs.read({bit_width(run), history, c.based ? 0 : c.west()});
      history = (2 * history + (holds ? 0 : 1)) % 16;
      if (holds) {
        for (Int i = 0; i < run; ++i) c.own.s(c.x + i, c.y) = flat_value(c, i);
        c.x += run;
        continue;
      }
      until = c.x + run;
    }
    c.left = bit_width(max(until - c.x, 0));
    c.own.s(c.x, c.y) = reader.read_value();
    if (c.s(0, 0) != flat_value(c, 0)) until = 0;
    ++c.x;
  }
}

template <class Reader>
void scan(Channel& c) {
  Reader reader{c};
  HashedModel runs(c.decoder, 3, 8, 30000);
  Int history = 0;
  for (c.y = 0; c.y < c.own.s.h(); ++c.y) scan_row(c, reader, runs, history);
}

// Steps

struct Steps {
  Channel& c;
  DifferenceModel differences{c.decoder, 4, 11, 6000};
  HashedModel ends{c.decoder, 1, 6, 30000};
  Int usual = 0;

  Int read(Int predicted, Int activity) {
    const Int step = c.step();
    const Int centre = whole(predicted);
    const Int signed_lean = (predicted - 16 * centre) / step;
    const Int side = signed_lean < 0 ? -1 : 1;
    const Int lean = abs(signed_lean);

    const Int near = 2 * (abs(c.e(-1, 0)) + abs(c.e(0, -1))) + abs(c.e(-1, -1)) + abs(c.e(1, -1));
    const Int far = abs(c.e(-2, 0)) + abs(c.e(-3, 0)) + abs(c.e(-2, -1)) + abs(c.e(2, -1)) +
                    abs(c.e(3, -1)) + abs(c.e(-1, -2)) + abs(c.e(0, -2)) + abs(c.e(1, -2));
    Int guided = 0;
    Int guide_error = 0;
    for (const Sheets& g : c.guides) {
      guide_error = g.e(c.x, c.y);
      guided += 2 * abs(guide_error) + abs(g.e.zero(c.x + 1, c.y)) + abs(g.e.zero(c.x, c.y + 1));
    }
    usual = (near + far) / 16;
    const Int spread = usual / step;
    const Int scale = max(0, bit_width(spread) - 5);
    const Int coarse = min(scale, 2);
    const Int level = log_steps(spread >> scale, 2);
    const auto scaled = [&](Int v) { return (v / step) >> scale; };
    const auto leaning = [&](Int e) { return clamp((scaled(side * e) + 4) >> 3, -2, 2); };

    const Contexts size{hash(level, coarse, scale == 0 ? lean / 2 : 0),
                        hash(log_steps(scaled(near) / 16, 1), coarse, c.left),
                        hash(log_steps(scaled(guided) / 8, 1), coarse),
                        hash(log_steps(scaled(4 * activity), 1), coarse)};
    const Contexts sign{hash(level / 2, coarse, lean),
                        hash(leaning(c.e(-1, 0)), leaning(c.e(0, -1))), leaning(guide_error), side};
    const Int down = (centre + c.error) / step;
    const Int up = (c.top - centre + c.error) / step;
    const Int n = side > 0 ? differences.read(down, up, scale, size, sign)
                           : -differences.read(up, down, scale, size, sign);
    Int v = clamp(centre + n * step, 0, c.top);
    if (step > 1) v = step_off_reserved(v);
    c.own.e(c.x, c.y) = 16 * v - predicted;
    return v;
  }

  [[nodiscard]] bool reserved(Int v) const {
    return c.holes.has_value(v) || (c.is_alpha && (v == 0 || v == c.top));
  }

  Int step_off_reserved(Int v) {
    if (c.is_alpha) {
      for (const Int end : {Int{0}, c.top}) {
        if (abs(v - end) <= c.error && ends.read({hash(one_if(v == end), c.west() == end,
                                                       c.north() == end, c.east() == end)})) {
          return end;
        }
      }
    }
    if (!reserved(v)) return v;
    const Int way = v == 0 || (v < c.top && c.decoder.flag()) ? 1 : -1;
    v += way;
    while (0 < v && v < c.top && reserved(v)) v += way;
    return v;
  }
};

// Correction

struct Correction {
  Channel& c;
  Steps steps{c};

  Int read_value() { return steps.read(16 * c.b(0, 0), curvature(c.own.b, c.x, c.y)); }
};

// Photograph

struct LinearPredictor {
  std::vector<Int> taps;
  std::vector<Int> w;

  Int predict() {
    w.resize(taps.size());
    Int sum = 0;
    for (Int i = 0; i < std::ssize(w); ++i) sum += taps[i] * w[i];
    return clamp(sum >> 20, -power(21), power(21));
  }

  void learn(Int e) {
    Int energy = 48;
    for (const Int tap : taps) energy += tap * tap;
    const Int gain = (e * power(31)) / energy;
    for (Int i = 0; i < std::ssize(w); ++i) w[i] = wrap(w[i] + ((gain * taps[i]) >> 16), 32);
  }
};

struct Photograph {
  Channel& c;
  Steps steps{c};
  LinearPredictor linear = {};

  Int read_value() {
    constexpr std::array<Position, 6> kAround{
        {{-1, 0}, {0, -1}, {-1, -1}, {1, -1}, {1, 0}, {0, 1}}};
    std::array<Int, 12> n{};
    for (Int i = 0; i < 12; ++i) {
      n[i] = c.s(kNear[i]) - (c.guides.empty() ? 0 : c.rise(c.guides.back(), kNear[i]));
    }
    const Int twice = n[0] + n[1];
    linear.taps = {c.e(-1, 0) / 4, c.e(0, -1) / 4};
    for (const Int value : n) linear.taps.push_back(2 * value - twice);
    std::array<Int, 6> t{};
    for (const Sheets& g : c.guides) {
      for (Int i = 0; i < 6; ++i) {
        t[i] = c.rise(g, kAround[i]) - t[i];
        linear.taps.push_back(t[i]);
      }
    }
    const Int predicted = clamp(8 * twice + linear.predict(), 0, 16 * c.top);
    const Int v = steps.read(predicted, abs(c.west() - c.corner()) + abs(c.north() - c.corner()) +
                                            abs(c.north() - c.east()));
    linear.learn(clamp(c.e(0, 0), -(steps.usual + 8), steps.usual + 8));
    return v;
  }
};

// Offers and patterns

struct Offers {
  Int top;
  /// Rising.
  std::vector<Int> wrong = {};

  [[nodiscard]] Int tried() const { return std::ssize(wrong); }
  [[nodiscard]] bool is_wrong(Int v) const {
    return std::binary_search(wrong.begin(), wrong.end(), v);
  }

  template <class Asker>
  std::optional<Int> offer(Asker& method, std::initializer_list<Int> list) {
    wrong.clear();
    for (Int source = 0; source < std::ssize(list); ++source) {
      const Int v = std::data(list)[source];
      if (v < 0 || v > top || is_wrong(v)) continue;
      if (method.ask(v, source)) return v;
      wrong.insert(std::lower_bound(wrong.begin(), wrong.end(), v), v);
    }
    return std::nullopt;
  }

  Int read_other(DifferenceModel& model, Int centre, Int scale, Contexts size,
                 Contexts sign) const {
    const Int last = max(0, top - tried());
    const Int wrong_below = std::lower_bound(wrong.begin(), wrong.end(), centre) - wrong.begin();
    const Int middle = min(centre - wrong_below, last);
    Int v = middle + model.read(middle, last - middle, scale, size, sign);
    for (const Int u : wrong) {
      if (u <= v) ++v;
    }
    return min(v, top);
  }
};

constexpr Position window_position(Int lane, Int row) {
  return {row == 0 ? lane - 8 : lane - 3, -row};
}

/// The marks of the whole window, each at the bit `8 * lane + 2 * row`.
template <class Marks>
constexpr std::uint64_t window_of(const Marks& marks) {
  std::uint64_t p = 0;
  for (Int row = 0; row < 4; ++row) {
    for (Int lane = 0; lane < 8; ++lane) {
      p += static_cast<std::uint64_t>(marks(lane, row)) << (8 * lane + 2 * row);
    }
  }
  return p;
}

consteval std::uint64_t shape(std::string_view text) {
  return window_of([&](Int lane, Int row) {
    const char mark = text.at(9 * (3 - row) + lane);
    return mark == '.' ? 0 : mark - '0';
  });
}

Int shaped(Int state, std::uint64_t p) {
  const std::uint64_t scrambled = (p ^ (p >> 29)) * 0x9E3779B97F4A7C15U;
  return mod_power(state * 0x632BE5AB + static_cast<Int>(scrambled >> 32), 32);
}

// Drawing

struct Drawing {
  struct Entry {
    Int value = 0;
    Int hits = 0;
    Int check = 0;
  };

  Channel& c;
  HashedModel choices{c.decoder, 9, 13, 30000};
  DifferenceModel others{c.decoder, 4, 12, 12000};
  LinearPredictor linear = {};
  Grid<Entry> memory{power(15), 3};
  Int last_miss = 0;
  Offers offers{c.top};

  // Of the value that is being read.
  Int key = 0;
  Int near = 0;
  std::array<Entry*, 3> entry = {};
  std::array<Int, 3> recalled = {};
  Int predicted = 0;
  Int gap = 0;

  /// `K[q]`
  [[nodiscard]] Int key_at(Position q) const {
    Int k = 0;
    for (const Sheets& g : c.guides) k = (k * 40503 + g.s.clamped(c.x + q.i, c.y + q.j)) % 65536;
    return k;
  }

  Int read_value() {
    key = key_at({0, 0});
    near = hash(key, c.west(), c.north());
    const Int four = hash(near, c.corner(), c.east());
    Int twelve = four;
    for (Int i = 4; i < 12; ++i) twelve = hash(twelve, c.s(kNear[i]));
    const std::array contexts{twelve, four, c.guides.empty() ? near : key};
    for (Int k = 0; k < 3; ++k) {
      const Int s = slot(contexts[k], 23);
      entry[k] = &memory(s >> 8, k);
      if (entry[k]->check != s % 256) *entry[k] = {0, 0, s % 256};
      recalled[k] = entry[k]->hits > 0 ? entry[k]->value : -1;
    }
    const Int v = c.guides.empty() ? read_alone() : read_guided();
    for (Entry* e : entry) {
      e->hits = e->value == v ? min(e->hits + 1, 3) : 1;
      e->value = v;
    }
    return v;
  }

  Int read_alone() {
    const Int west = c.west();
    const Int north = c.north();
    const Int corner = c.corner();
    const Int east = c.east();
    gap = 0;
    predicted = 16 * clamp(west + north - corner, min(west, north), max(west, north));
    const Int first = west == corner ? north : west;
    const bool gentle = abs(west - north) + abs(north - east) < 8;
    if (const auto v =
            offers.offer(*this, {recalled[0], first, west, north, east, gentle ? first + 1 : -1,
                                 gentle ? first - 1 : -1, c.s(2, -1)})) {
      return *v;
    }
    const Int mean = (west + north) / 2;
    linear.taps.clear();
    for (const Position q : kNear) linear.taps.push_back(c.s(q) - mean);
    predicted = clamp(16 * mean + linear.predict(), 0, 16 * c.top);
    const auto [least, most] = std::minmax({west, north, east, corner});
    const Int v = read_new(hash(signed_steps(west - corner, 0), signed_steps(north - corner, 0)),
                           (most - least) / 32);
    linear.learn(16 * v - predicted);
    return v;
  }

  Int read_guided() {
    Int span = 0;
    Int distance = 0;
    for (const Sheets& g : c.guides) {
      const auto d = [&](Int i) { return c.rise(g, kNear[i]); };
      Int like = 0;
      Int low = 0;
      Int high = 0;
      for (Int i = 1; i < 12; ++i) {
        if (i / 4 + abs(d(i)) < like / 4 + abs(d(like))) like = i;
        if (4 * (i / 4) + d(i) < 4 * (low / 4) + d(low)) low = i;
        if (4 * (i / 4) - d(i) < 4 * (high / 4) - d(high)) high = i;
      }
      const Int s = max(0, d(high) - d(low));
      if (2 * s < span) continue;
      span = s;
      distance = abs(d(like));
      Int rise = -16 * d(like);
      if (span >= 3) rise = (rise * (c.s(kNear[high]) - c.s(kNear[low]))) / span;
      predicted = clamp(16 * c.s(kNear[like]) + rise, 0, 16 * c.top);
    }
    gap = bit_width(distance);
    const auto v = offers.offer(*this, {recalled[1], recalled[2], whole(predicted),
                                        span < 8 ? c.west() : -1, span < 8 ? c.north() : -1});
    return v ? *v : read_new(hash(gap, bit_width(span)), distance / 64);
  }

  bool ask(Int v, Int source) {
    const std::uint64_t marks = window_of([&](Int lane, Int row) {
      const Position q = window_position(lane, row);
      const Int u = c.s(q);
      return (u == v ? 1 : 0) + ((c.guides.empty() ? u > v : key_at(q) == key) ? 2 : 0);
    });
    const Int rank = min(offers.tried(), 3);
    const auto rel = [&](Int u) { return (signed_steps(u - v, 0) + 1) >> 1; };
    const auto vote = [&](Int k) {
      if (recalled[k] == v) return entry[k]->hits;
      return offers.is_wrong(recalled[k]) ? 0 : -entry[k]->hits;
    };
    return choices.read({hash(source, offers.tried(), c.left),
                         shaped(rank, marks & shape("........ ...3.... ..333... ......33")),
                         shaped(rank, marks & shape("..333... .33333.. .33333.. ......33")),
                         shaped(rank, marks & shape("........ ..111... 11111111 ...11111")),
                         hash(rank, signed_steps(predicted - 16 * v, 1), gap),
                         hash(rank, rel(c.west()), rel(c.north()), rel(c.corner()), rel(c.east())),
                         hash(rank, vote(0), vote(1), vote(2)), hash(rank, key, v), hash(near, v)});
  }

  Int read_new(Int own, Int guess) {
    const Int centre = whole(predicted);
    const Int scale = bit_width(guess);
    const auto rel = [&](Int u) { return signed_steps(u - centre, 0) / 2; };
    const auto [least, most] = std::minmax({centre, c.west(), c.north(), c.corner(), c.east()});
    const Int range = hash(scale, bit_width(most - centre), bit_width(centre - least));
    const Int form = hash(scale, rel(c.west()), rel(c.north()), rel(c.east()));
    const Int past = hash(scale, bit_width(last_miss), offers.is_wrong(centre));
    const Int v = offers.read_other(others, centre, scale, {range, hash(scale, own), form, past},
                                    {range, predicted - 16 * centre, form, own});
    last_miss = abs(v - centre);
    return v;
  }
};

// Terrain

constexpr std::array<Position, 48> kTerrainPositions = [] {
  std::array<Position, 48> positions{};
  for (Int n = 0; n < 32; ++n) positions[n] = window_position(n % 8, n / 8);
  for (Int n = 0; n < 8; ++n) {
    positions[32 + n] = {5 + n, -1};
    positions[40 + n] = {-11 + n, -1};
  }
  return positions;
}();

struct Terrain {
  Channel& c;
  HashedModel choices{c.decoder, 10, 12, 12000};
  DifferenceModel others{c.decoder, 3, 10, 30000};
  std::array<Int, 48> w = {};
  Int seen = 0;
  Offers offers{c.top};
  Int predicted = 0;

  Int read_value() {
    const Int anchor = c.west() == c.corner() ? c.north() : c.west();
    std::array<Int, 48> tap{};
    Int sum = 0;
    for (Int q = 0; q < 48; ++q) {
      tap[q] = wrap(c.s(kTerrainPositions[q]) - anchor, 16);
      if (abs(tap[q]) > 4) tap[q] = 0;
      sum += tap[q] * (w[q] >> 5);
    }
    sum = wrap(sum, 16);
    predicted = 16 * anchor + ((16 * sum + 512) >> 10);
    const Int v = read_near(clamp(whole(predicted), 0, c.top));
    if (abs(v - anchor) <= 2) {
      const Int rate = 4 + 51200 / (1024 + seen);
      ++seen;
      const Int gain = ((1024 * (v - anchor) - sum) * rate + 512) >> 10;
      for (Int q = 0; q < 48; ++q) w[q] = wrap(w[q] + tap[q] * gain, 16);
    }
    return v;
  }

  Int read_near(Int first) {
    const Int side = predicted < 16 * first ? -1 : 1;
    Int far = c.west();
    for (const Int u : {c.north(), c.east()}) {
      if (abs(u - first) > abs(far - first)) far = u;
    }
    if (const auto v = offers.offer(*this, {first, c.west(), c.north(), c.east(), first + side,
                                            first - side, far + 1, far - 1, c.s(2, -1)})) {
      return *v;
    }
    const auto [least, most] = std::minmax(
        {first, c.west(), c.north(), c.east(), c.corner(), c.s(2, -1), c.s(0, -2), c.s(-2, 0)});
    const Contexts contexts{0, hash(bit_width(most - first), bit_width(first - least)),
                            log_steps(first, 1)};
    return offers.read_other(others, first, 0, contexts, contexts);
  }

  bool ask(Int v, Int source) {
    const std::uint64_t marks = window_of([&](Int lane, Int row) {
      const Position q = window_position(lane, row);
      if (!c.holes.values.empty() && c.skip(q.i, q.j)) return 0;
      const Int u = c.s(q);
      return (u == v ? 1 : 0) + (u > v ? 2 : 0);
    });
    const Int state = min(offers.tried(), 3) + (offers.is_wrong(v - 1) ? 4 : 0) +
                      (offers.is_wrong(v + 1) ? 8 : 0);
    const auto rel = [&](Int i, Int j) {
      constexpr std::array kClass{0, 1, 1, 1, 1, 2, 2, 3, 4, 5, 6, 6, 7, 7, 7, 7, 8};
      return kClass[8 + clamp(c.s(i, j) - v, -8, 8)];
    };
    const Int steps = hash(state, rel(-1, 0), rel(0, -1), rel(1, -1));
    const Int distance = hash(state, signed_steps(predicted - 16 * v, 2));
    const Int column = hash(state, rel(0, -2), rel(0, -3), rel(0, -4), rel(0, -5));
    return choices.read({hash(source, offers.tried(), c.left), hash(steps, rel(-1, -1)),
                         hash(steps, rel(-8, 0), rel(-9, 0), rel(-8, -1), rel(8, -1)),
                         shaped(distance, marks & shape("........ ........ ...11... .......1")),
                         shaped(column, marks & shape("........ ........ ...33... .......3")),
                         shaped(state, marks & shape("........ ..333... .33333.. ......33")),
                         shaped(state, marks & shape("..333... ..333... ..333... .......3")),
                         shaped(state, marks & shape("........ ........ 33333333 ....3333")),
                         shaped(state, marks & shape("........ 11111111 ...11... .......1")),
                         hash(steps, v)});
  }
};

// Strips

struct Strip {
  const Zone& zone;
  Interval pixels;
};

std::vector<Strip> strips_of(const Header& header, const std::vector<Zone>& zones) {
  const Int w = header.width;
  std::vector<Strip> strips;
  for (const Zone& zone : zones) {
    for (const Interval rows : bands(w, header.height, (640000 / header.channels) * w / (w + 24))) {
      const Interval shared{max(rows.first * w, zone.pixels.first),
                            min(rows.end * w, zone.pixels.end)};
      if (shared.first < shared.end) strips.push_back({zone, shared});
    }
  }
  return strips;
}

std::vector<Int> channel_order(Int channels) {
  if (channels == 1) return {0};
  if (channels == 2) return {1, 0};
  if (channels == 3) return {1, 0, 2};
  return {3, 1, 0, 2};
}

void read_channel(Channel channel, Method method) {
  if (method == Method::correction) scan<Correction>(channel);
  if (method == Method::photograph) scan<Photograph>(channel);
  if (method == Method::drawing) scan<Drawing>(channel);
  if (method == Method::terrain) scan<Terrain>(channel);
}

void read_strip(RangeDecoder& decoder, const Header& header, const Strip& strip, const Map& holes,
                const Image& base, Image& image) {
  const Int w = header.width;
  const Int first_row = strip.pixels.first / w;
  const Int h = (strip.pixels.end - 1) / w + 1 - first_row;
  const auto for_each_in_strip = [&](const auto& visit) {
    for (Int n = strip.pixels.first; n < strip.pixels.end; ++n) visit(n % w, n / w);
  };
  const Method method = strip.zone.method;
  const bool based = method == Method::correction;
  std::vector<Sheets> guides;
  for (const Int c : channel_order(header.channels)) {
    Sheets sheets{{w, h, 1}, {w, h}, {w, h}, {w, h}};
    for_each_in_strip([&](Int x, Int y) {
      sheets.skip(x, y - first_row) = holes.kind(c, x, y) != 0 ? 1 : 0;
      if (based) sheets.b(x, y - first_row) = base[c](x, y);
    });
    const std::vector<Int>& levels = strip.zone.levels.at(c);
    const bool is_alpha = header.channels % 2 == 0 && c == header.channels - 1;
    read_channel({.decoder = decoder,
                  .holes = holes,
                  .guides = guides,
                  .own = sheets,
                  .is_alpha = is_alpha,
                  .based = based,
                  .top = levels.empty() ? header.max_value : std::ssize(levels) - 1,
                  .error = levels.empty() ? min(strip.zone.bound, header.max_value) : 0},
                 method);
    for_each_in_strip([&](Int x, Int y) {
      const Int v = sheets.s(x, y - first_row);
      if (const Int kind = holes.kind(c, x, y); kind != 0) {
        image[c](x, y) = holes.values.at(kind - 1);
      } else {
        image[c](x, y) = levels.empty() ? v : levels.at(v);
      }
    });
    if (method != Method::terrain && (!is_alpha || method == Method::drawing)) {
      guides.push_back(std::move(sheets));
    }
  }
}

}  // namespace

Image decode(const Header& header, const Streams& streams, const Map& holes, const Image& base) {
  std::vector<RangeDecoder> decoders(streams.begin(), streams.end());
  const std::vector<Zone> zones = read_plans(decoders.front(), header, !base.empty());
  const std::vector<Strip> strips = strips_of(header, zones);
  if (strips.size() != streams.size()) refuse(Reason::damaged, "miscounted streams of a residual");
  Image image(header.channels, {header.width, header.height});
  for (Int n = 0; n < std::ssize(strips); ++n) {
    read_strip(decoders[n], header, strips[n], holes, base, image);
  }
  return image;
}

}  // namespace reference::residual
