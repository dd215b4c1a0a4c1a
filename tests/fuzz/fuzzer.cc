// What libFuzzer calls. The environment's STIPPLE_FUZZ names the target, and
// STIPPLE_FUZZ_SECONDS limits the CPU time.

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <vector>

#include "codec/base/random.h"
#include "format/container/envelope.h"
#include "format/entropy/stream.h"
#include "format/stack/packet.h"
#include "stipple/error.h"
#include "stipple/stack.h"
#include "tests/fuzz/targets.h"

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t max_size);

namespace stipple::fuzz {
namespace {

Target chosen_target() {
  const char* const name = std::getenv("STIPPLE_FUZZ");
  const Target target = target_named(name != nullptr ? name : "");
  if (target != nullptr) return target;
  std::fputs("STIPPLE_FUZZ must name a target of tests/fuzz/targets.cc\n", stderr);
  std::_Exit(2);
}

// libFuzzer's own limit is on the wall clock, which says little on a busy machine.
void stop_when_time_is_spent() {
  static const char* const limit = std::getenv("STIPPLE_FUZZ_SECONDS");
  if (limit != nullptr && std::clock() / CLOCKS_PER_SEC >= std::strtol(limit, nullptr, 10))
    std::raise(SIGUSR1);  // libFuzzer then ends in good order.
}

Streams copies_of(const SectionViews& views) {
  Streams sections;
  for (const auto section : views) sections.emplace_back(section.begin(), section.end());
  return sections;
}

Streams mutated_sections(Streams sections, Random& random) {
  constexpr int kOddsOfRestructuring = 16;
  constexpr std::size_t kMostGrowth = 64;
  const auto chosen = sections.begin() + random.below(static_cast<int>(sections.size()));
  const int action = random.below(kOddsOfRestructuring);
  if (action == 0) {
    sections.insert(chosen, Stream(*chosen));
  } else if (action == 1 && sections.size() > 1) {
    sections.erase(chosen);
  } else {
    const std::size_t size = chosen->size();
    chosen->resize(size + kMostGrowth);
    chosen->resize(LLVMFuzzerMutate(chosen->data(), size, chosen->size()));
  }
  return sections;
}

// Changes a packet's sections or its head, and mends the chain that follows it.
Stream mutated_packets(std::span<const std::uint8_t> file, Random& random) {
  Stream mutant;
  const std::size_t chosen = random.below(static_cast<int>(file.size()));
  for (std::size_t at = 0; at < file.size();) {
    std::optional<PacketHead> head = read_packet_head(file.subspan(at));
    require_sound_packet(head && head->bytes <= file.size() - at);
    Streams sections = copies_of(packet_sections(file.subspan(at, head->bytes), *head));
    if (chosen >= at && chosen < at + head->head_bytes) {
      *head = {.first_frame = head->first_frame + random.below(2),
               .frames = random.between(1, 4),
               .is_key = random.below(2) == 0,
               .is_fresh = random.below(2) == 0,
               .link = head->link,
               .bytes = head->bytes};
    } else if (chosen >= at && chosen < at + head->bytes) {
      sections = mutated_sections(sections, random);
    }
    if (!head->is_key && at > 0) head->link = packet_check(mutant);
    const Stream packet = write_packet(*head, sections);
    mutant.insert(mutant.end(), packet.begin(), packet.end());
    at += head->bytes;
  }
  return mutant;
}

// The mutant gets past the checksums, and a finding is a file that `stipple decode` takes as it is.
// Throws Error if `file` is not intact.
Stream mutated_inside(std::span<const std::uint8_t> file, Random& random) {
  return is_stack(file) ? mutated_packets(file, random)
                        : wrap(mutated_sections(copies_of(unwrap(file)), random));
}

}  // namespace
}  // namespace stipple::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const stipple::fuzz::Target target = stipple::fuzz::chosen_target();
  stipple::fuzz::run_target(target, {data, size});
  stipple::fuzz::stop_when_time_is_spent();
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed) {
  constexpr int kOddsOfMutatingTheEnvelope = 16;
  stipple::Random random(seed);
  if (stipple::starts_with_signature({data, size}) &&
      random.below(kOddsOfMutatingTheEnvelope) > 0) {
    try {
      const stipple::Stream file = stipple::fuzz::mutated_inside({data, size}, random);
      if (file.size() <= max_size) return std::copy(file.begin(), file.end(), data) - data;
    } catch (const stipple::Error&) {
      // The envelope is broken already, so it is mutated further.
    }
  }
  return LLVMFuzzerMutate(data, size, max_size);
}
