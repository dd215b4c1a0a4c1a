// A file has a section for each stream of each part. The first section starts with the header and
// the list of the parts.

#include "format/file.h"

#include <string>

#include "codec/checks.h"
#include "codec/sample_type.h"
#include "format/container.h"
#include "format/header_syntax.h"
#include "format/plain_bits.h"
#include "format/point_layers.h"

namespace stipple {
namespace {

// In the order of the file. A list can name kPartNumbers, so later versions may add parts.
enum {
  kMeansPart,
  kEdgesPart,
  kPointsPart,
  kHolesPart,
  kOpacityPart,
  kResidualPart,
  kMetadataPart,
  kValuesPart,
  kParts
};
constexpr int kPartNumbers = 16;

using StreamCounts = std::array<std::size_t, kParts>;

template <class MaybeConstCode, class MaybeConstStreams>
auto parts_of(MaybeConstCode& code, MaybeConstStreams& points) {
  return std::array{&code.means,   &code.edges,    &points,        &code.holes,
                    &code.opacity, &code.residual, &code.metadata, &code.values};
}

[[noreturn]] void refuse_parts() {
  throw Error(ErrorCode::damaged_file, "the file is damaged: its list of parts is invalid");
}

// A count of 1 or more: as many ones as it has bits below its highest, a zero, and those bits.
template <class Coder>
std::size_t code_stream_count(Coder& coder, std::size_t count) {
  constexpr int kMaxBits = 24;
  int bits = 0;
  while (bits < kMaxBits && code_flag(coder, count >> (bits + 1) != 0)) ++bits;
  return (std::size_t{1} << bits) + code_bits(coder, static_cast<std::uint32_t>(count), bits);
}

template <class Coder>
MappedType code_mapped_type(Coder& coder, MappedType mapped) {
  constexpr int kTypeNumbers = 16;
  const int number = code_choice(coder, static_cast<int>(mapped.type), kTypeNumbers);
  if (number >= std::ssize(kSampleTypeNames)) {
    throw Error(ErrorCode::unsupported, "the file has samples of type " + std::to_string(number) +
                                            " and needs a newer stipple");
  }
  mapped.type = static_cast<SampleType>(number);
  if (!is_plain(mapped.type)) return {mapped.type};
  const int highest = facts_of(mapped.type).white;
  const int lowest = highest > UINT8_MAX ? UINT8_MAX + 1 : 1;
  if (code_flag(coder, mapped.white == highest)) return {mapped.type, highest};
  return {mapped.type, lowest + code_choice(coder, mapped.white - lowest, highest - lowest)};
}

// Most files are one of the first three parts alone, and say so in two bits.
template <class Coder>
StreamCounts code_parts(Coder& coder, Header& header, const StreamCounts& counts,
                        std::size_t sections) {
  constexpr int kListed = 3;
  const auto whole = std::find(counts.begin(), counts.begin() + kListed, sections) - counts.begin();
  StreamCounts result{};
  if (const int alone = code_choice(coder, static_cast<int>(whole), kListed + 1); alone < kListed) {
    result[alone] = sections;
    return result;
  }
  for (int least = 0;;) {
    int part = least;
    while (part < kParts && counts[part] == 0) ++part;
    if (!code_flag(coder, part < kParts)) return result;
    part = code_choice(coder, part, kPartNumbers);
    if (part >= kParts) {
      throw Error(ErrorCode::unsupported, "the file has a part of kind " + std::to_string(part) +
                                              " and needs a newer stipple");
    }
    if (part < least) refuse_parts();
    result[part] = code_stream_count(coder, counts[part]);
    least = part + 1;
    if (part != kValuesPart) continue;
    // It is here so that a file's first bytes tell its type.
    header.mapped = code_mapped_type(coder, header.mapped.value_or(MappedType()));
    if (header.is_float) refuse_parts();
  }
}

}  // namespace

std::vector<std::uint8_t> write_code(const Code& code, ThreadPool& pool) {
  const Streams points =
      code.layers.empty() ? Streams() : write_point_layers(code.header.size, code.layers, pool);
  Streams sections;
  StreamCounts counts{};
  auto* count = counts.begin();
  for (const Streams* part : parts_of(code, points)) {
    *count++ = part->size();
    sections.insert(sections.end(), part->begin(), part->end());
  }
  if (sections.empty()) sections.emplace_back();
  PlainBitWriter header;
  Header written = code_header(header, code.header);
  code_parts(header, written, counts, sections.size());
  sections[0].insert(sections[0].begin(), header.bytes().begin(), header.bytes().end());
  return wrap(sections);
}

Header peek_header(std::span<const std::uint8_t> start, const Runtime& runtime) {
  PlainBitReader reader(peek_first_section(start));
  Header header = code_header(reader, {});
  check_size(header.size.width, header.size.height, runtime);
  code_parts(reader, header, {}, 1);
  return header;
}

Code read_code(std::span<const std::uint8_t> file, const Runtime& runtime) {
  std::vector<std::span<const std::uint8_t>> sections = unwrap(file);
  PlainBitReader header(sections[0]);
  Code code{code_header(header, {})};
  check_size(code.header.size.width, code.header.size.height, runtime);
  const StreamCounts counts = code_parts(header, code.header, {}, sections.size());
  sections[0] = header.rest();

  Streams points;
  std::size_t taken = 0;
  const auto* count = counts.begin();
  for (Streams* part : parts_of(code, points)) {
    if (taken + *count > sections.size()) refuse_parts();
    for (const auto& section : std::span(sections).subspan(taken, *count))
      part->emplace_back(section.begin(), section.end());
    taken += *count++;
  }
  const bool is_bare = sections.size() == 1 && sections[0].empty();
  if ((taken < sections.size() && !is_bare) || (!points.empty() && !code.means.empty()))
    refuse_parts();
  if ((!code.opacity.empty() && code.header.channels % 2 == 1) || code.metadata.size() > 1)
    refuse_parts();
  if (!points.empty()) {
    ThreadPool pool(runtime.threads);
    code.layers = read_point_layers(code.header, points, pool);
  }
  return code;
}

}  // namespace stipple
