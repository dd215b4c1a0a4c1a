#include "tests/reference/hashed.h"

namespace reference {

Int plain_number(RangeDecoder& decoder) {
  Int n = 0;
  while (n < 40 && decoder.flag()) ++n;
  return power(n) + decoder.bits(n) - 1;
}

bool HashedModel::read(Contexts contexts, Int plus) {
  const auto cell = [&](Int i) -> Cell& {
    return tables_(slot(std::data(contexts)[i] + plus, size_), i);
  };
  Int logit = 0;
  Int total = 0;
  for (Int i = 0; i < std::ssize(contexts); ++i) {
    logit += cell(i).weight;
    total += cell(i).variance;
  }
  const Int p = squash(min(wrap(logit, 32), 16 * 65536));
  const bool bit = decoder_.decode(p);
  const Int spread = (p * ((65536 - p) >> 2)) >> 14;
  const Int damping = power(24) / (4096 + ((spread * (total >> 4)) >> 16));
  const Int error = (((bit ? 65536 : 0) - p) * damping) >> 12;
  const Int news = (spread * damping) >> 12;
  for (Int i = 0; i < std::ssize(contexts); ++i) {
    auto& [weight, d] = cell(i);
    weight = wrap(weight + ((error * d + 32768) >> 16), 32);
    d -= (((d * d) >> 14) * news) >> 18;
  }
  return bit;
}

Int DifferenceModel::read(Int below, Int above, Int scale, Contexts size_contexts,
                          Contexts sign_contexts) {
  if (below + above == 0) return 0;
  if (sizes_.read(size_contexts)) return 0;
  const bool negative = above == 0 || (below > 0 && signs_.read(sign_contexts));
  const Int limit = negative ? below : above;
  Int m = 1;
  Int width = scale;
  Int index = 0;
  while (m + power(width) <= limit) {
    if (!sizes_.read(size_contexts, (index + 1) * 0x632BE5AB)) break;
    m += power(width);
    if (index >= 2) ++width;
    ++index;
  }
  for (Int b = width - 1; b >= 0; --b) {
    if (m + power(b) > limit) continue;
    if (b == width - 1 ? halves_.read({index}) : decoder_.flag()) m += power(b);
  }
  return negative ? -m : m;
}

std::vector<Interval> bands(Int width, Int height, Int pixels) {
  Int n = (width * height + pixels - 1) / pixels;
  if (n > 1) n += n % 2;
  n = max(1, min(n, height / 16));
  std::vector<Interval> rows(n);
  for (Int i = 0; i < n; ++i) rows[i] = {height * i / n, height * (i + 1) / n};
  return rows;
}

}  // namespace reference
