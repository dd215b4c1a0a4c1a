#include "tests/reference/hashed.h"
#include "tests/reference/parts.h"

namespace reference::holes {
namespace {

/// The kinds of one channel in one band.
using Kinds = Grid<Int>;

std::vector<Int> read_values(RangeDecoder& decoder, Int max_value) {
  const Int count = plain_number(decoder);
  if (count > 255) refuse(Reason::damaged, "too many no-data values");
  std::vector<Int> values(count);
  Int next = 0;
  for (Int& value : values) {
    value = decoder.flag() ? max_value : next + plain_number(decoder);
    if (value < next || value > max_value) refuse(Reason::damaged, "a no-data value out of range");
    next = value + 1;
  }
  return values;
}

// Outlines

Int span(const Kinds& kind, Int a, Int b, Int y) {
  Int sum = 0;
  for (Int i = a; i <= b; ++i) sum += kind.zero(i, y) << (i - a);
  return sum;
}

Int flat_run(const Kinds& kind, Int x, Int y, Int last) {
  if (kind.zero(x - 2, y) != last || kind.zero(x - 3, y) != last) return 0;
  Int n = 0;
  while (n < 36 && kind.zero(x - 3 + n, y - 1) == last && kind.zero(x - 3 + n, y - 2) == last) ++n;
  return min(n - 6, kind.w() - x);
}

bool read_single(HashedModel& singles, const Kinds& kind, Int x, Int y, Int until) {
  const auto at = [&](Int up, Int reach) { return span(kind, x - reach, x + reach, y - up); };
  const Int near = hash(at(0, 1), at(1, 1));
  return singles.read({hash(at(0, 1), at(1, 0)), hash(near, bit_width(max(until - x, 0))),
                       hash(at(0, 2), at(1, 2), at(2, 1)),
                       hash(near, span(kind, x + 2, x + 6, y - 1), span(kind, x + 2, x + 3, y - 2)),
                       hash(near, at(2, 1), at(3, 1), at(4, 1), at(5, 0), at(6, 0)),
                       hash(near, at(2, 3), at(3, 3))});
}

Kinds read_outlines(RangeDecoder& decoder, Int w, Int h) {
  Kinds kind(w, h);
  HashedModel singles(decoder, 6, 11, 30000);
  HashedModel runs(decoder, 2, 6, 30000);
  for (Int y = 0; y < h; ++y) {
    Int x = 0;
    Int until = 0;
    while (x < w) {
      const Int last = kind.zero(x - 1, y);
      const Int run = x < until ? 0 : flat_run(kind, x, y, last);
      if (run > 0) {
        const bool clear = span(kind, x, x + 2 * (run / 2), y - 3) == 0;
        if (runs.read({hash(last, bit_width(run)), hash(last, clear)})) {
          for (Int i = x; i < x + run; ++i) kind(i, y) = last;
          x += run;
          continue;
        }
        until = x + run;
      }
      kind(x, y) = one_if(read_single(singles, kind, x, y, until));
      if (kind(x, y) != last) until = 0;
      ++x;
    }
  }
  return kind;
}

// Kinds

void read_kinds(RangeDecoder& decoder, Int count, Kinds& kind) {
  HashedModel model(decoder, 2, 10, 30000);
  Int last = 0;
  for_each(kind.w(), kind.h(), [&](Int x, Int y) {
    if (kind(x, y) == 0) return;
    Int low = 1;
    Int high = count;
    while (low < high) {
      const Int m = (low + high) / 2;
      if (model.read({hash(m, last), hash(m, kind.zero(x - 1, y), kind.zero(x, y - 1))})) {
        low = m + 1;
      } else {
        high = m;
      }
    }
    kind(x, y) = low;
    last = low;
  });
}

Int nearest_free(Int s, const Map& map, Int max_value) {
  for (Int d = 1; d <= max_value; ++d) {
    if (s + d <= max_value && !map.has_value(s + d)) return s + d;
    if (s - d >= 0 && !map.has_value(s - d)) return s - d;
  }
  return s;
}

}  // namespace

Map decode(const Header& header, Int channels, const Streams& streams) {
  const std::vector<Interval> rows = bands(header.width, header.height, power(21));
  if (streams.size() != rows.size()) refuse(Reason::damaged, "miscounted streams of holes");
  std::vector<RangeDecoder> decoders(streams.begin(), streams.end());
  Map map{read_values(decoders.front(), header.max_value), {}};
  const Int count = std::ssize(map.values);
  if (count == 0) return map;

  map.kinds.assign(channels, {header.width, header.height});
  for (Int band = 0; band < std::ssize(rows); ++band) {
    const Int top = rows[band].first;
    Kinds kind;
    for (Int c = 0; c < channels; ++c) {
      if (c == 0 || !decoders[band].flag()) {
        kind = read_outlines(decoders[band], header.width, rows[band].end - top);
        if (count > 1) read_kinds(decoders[band], count, kind);
      }
      for_each(kind.w(), kind.h(), [&](Int x, Int y) { map.kinds[c](x, top + y) = kind(x, y); });
    }
  }
  return map;
}

// Applying a map

void apply(Grid<Int>& samples, Int channel, const Map& map, Int max_value) {
  for_each(samples.w(), samples.h(), [&](Int x, Int y) {
    Int& s = samples(x, y);
    if (const Int kind = map.kind(channel, x, y); kind != 0) {
      s = map.values.at(kind - 1);
    } else if (map.has_value(s)) {
      s = nearest_free(s, map, max_value);
    }
  });
}

}  // namespace reference::holes
