// A file has a section for each stream of each part. The first section starts with the header and
// the list of the parts.

#include "format/container/file.h"

#include <string>

#include "codec/base/checks.h"
#include "codec/base/sample_type.h"
#include "format/container/header_syntax.h"
#include "format/entropy/plain_bits.h"
#include "format/values/value_syntax.h"

namespace stipple {
namespace {

using StreamCounts = std::array<std::size_t, kPartNumbers>;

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
                        std::size_t sections, KnownParts known) {
  constexpr int kListed = 3;
  constexpr int kCountBits = 25;
  const auto whole = std::find(counts.begin(), counts.begin() + kListed, sections) - counts.begin();
  StreamCounts result{};
  if (const int alone = code_choice(coder, static_cast<int>(whole), kListed + 1); alone < kListed) {
    result[alone] = sections;
    return result;
  }
  for (int least = 0;;) {
    int part = least;
    while (part < kPartNumbers && counts[part] == 0) ++part;
    if (!code_flag(coder, part < kPartNumbers)) return result;
    part = code_choice(coder, part, kPartNumbers);
    if (!known[part]) {
      throw Error(ErrorCode::unsupported, "the file has a part of kind " + std::to_string(part) +
                                              " and needs a newer stipple");
    }
    if (part < least) refuse_parts();
    result[part] = 1 + code_gamma(coder, std::uint64_t{counts[part]} - 1, kCountBits);
    least = part + 1;
    if (PartNumber{part} != kValuesPart) continue;
    // It is here so that a file's first bytes tell its type.
    header.mapped = code_mapped_type(coder, header.mapped.value_or(MappedType()));
    if (header.is_float) refuse_parts();
  }
}

}  // namespace

void refuse_parts() {
  throw Error(ErrorCode::damaged_file, "the file is damaged: its list of parts is invalid");
}

Streams code_sections(const Code& code) {
  Streams sections;
  StreamCounts counts{};
  auto* count = counts.begin();
  for (const Streams& part : code.parts) {
    *count++ = part.size();
    sections.insert(sections.end(), part.begin(), part.end());
  }
  if (sections.empty()) sections.emplace_back();
  PlainBitWriter header;
  Header written = code_header(header, code.header);
  code_parts(header, written, counts, sections.size(), KnownParts().set());
  sections[0].insert(sections[0].begin(), header.bytes().begin(), header.bytes().end());
  return sections;
}

Header peek_header(std::span<const std::uint8_t> start, KnownParts known, const Runtime& runtime) {
  PlainBitReader reader(peek_first_section(start));
  Header header = code_header(reader, {});
  check_size(header.size.width, header.size.height, runtime);
  code_parts(reader, header, {}, 1, known);
  return header;
}

Code read_streams(SectionViews sections, KnownParts known, const Runtime& runtime) {
  PlainBitReader header(sections[0]);
  Code code{code_header(header, {})};
  check_size(code.header.size.width, code.header.size.height, runtime);
  const StreamCounts counts = code_parts(header, code.header, {}, sections.size(), known);
  sections[0] = header.rest();

  std::size_t taken = 0;
  const auto* count = counts.begin();
  for (Streams& part : code.parts) {
    if (taken + *count > sections.size()) refuse_parts();
    for (const auto& section : std::span(sections).subspan(taken, *count))
      part.emplace_back(section.begin(), section.end());
    taken += *count++;
  }
  const bool is_bare = sections.size() == 1 && sections[0].empty();
  if (taken < sections.size() && !is_bare) refuse_parts();
  return code;
}

}  // namespace stipple
