// Decodes the golden files on every SIMD target that this CPU has, and compares with expected.txt.

#include <hwy/targets.h>

#include <bit>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>

#include "codec/base/simd_targets.h"
#include "stipple/decode.h"
#include "stipple/error.h"

namespace stipple {
namespace {

// FNV-1a over whole numbers.
class Digest {
 public:
  void add(std::uint32_t number) { state_ = (state_ ^ number) * 16777619U; }
  void add(float sample) { add(std::bit_cast<std::uint32_t>(sample)); }
  void add(std::uint16_t number) { add(std::uint32_t{number}); }
  void add(std::uint8_t number) { add(std::uint32_t{number}); }
  void add(RenderingIntent intent) { add(static_cast<std::uint32_t>(intent)); }

  template <class Value>
  void add(const std::optional<Value>& value) {
    add(std::uint32_t{value.has_value()});
    if (value) add(*value);
  }

  template <class List>
  void add(const List& list) {
    for (const auto& item : list) add(item);
  }

  [[nodiscard]] std::uint32_t value() const { return state_; }

 private:
  std::uint32_t state_ = 2166136261U;
};

std::string outcome_of(const std::filesystem::path& path, int threads) try {
  std::ifstream stream(path, std::ios::binary);
  const std::vector<std::uint8_t> file(std::istreambuf_iterator<char>(stream), {});
  const Image image = decode(file, {.threads = threads});
  Digest samples;
  std::visit([&](const auto& all) { samples.add(all); }, image.samples);
  std::ostringstream text;
  text << image.width << 'x' << image.height << 'x' << image.channels << '/'
       << (image.is_float() ? "float" : std::to_string(image.max_value)) << ' ' << samples.value();
  if (const Metadata& metadata = image.metadata; !metadata.empty()) {
    Digest digest;
    digest.add(metadata.cicp);
    digest.add(metadata.icc_profile);
    digest.add(metadata.srgb);
    digest.add(metadata.gamma);
    digest.add(metadata.chromaticities);
    text << ' ' << digest.value();
  }
  return text.str();
} catch (const Error& error) {
  const std::map<ErrorCode, const char*> words{{ErrorCode::foreign_file, "foreign"},
                                               {ErrorCode::damaged_file, "damaged"},
                                               {ErrorCode::unsupported, "unsupported"},
                                               {ErrorCode::limit_exceeded, "limit"}};
  return words.contains(error.code()) ? words.at(error.code()) : error.what();
}

// Returns the number of faults. A file without a line, or a line without a file, is one.
int check_golden(const std::filesystem::path& folder) {
  std::map<std::string, std::string> expected;
  for (const auto& entry : std::filesystem::directory_iterator(folder / "files"))
    expected[entry.path().stem().string()] = "nothing";
  std::ifstream list(folder / "expected.txt");
  for (std::string name; list >> name;) std::getline(list >> std::ws, expected[name]);

  int faults = expected.empty() ? 1 : 0;
  int threads = 3;
  for (const std::int64_t target : stipple::simd_targets()) {
    stipple::use_simd_target(target);
    for (const auto& [name, wanted] : expected) {
      const std::filesystem::path path = folder / "files" / (name + ".stip");
      const std::string outcome = exists(path) ? outcome_of(path, threads) : "missing";
      if (outcome == wanted) continue;
      ++faults;
      std::printf("%s %s  (expected %s)\n", name.c_str(), outcome.c_str(), wanted.c_str());
    }
    std::printf("%s: %zu files, %d faults so far\n", hwy::TargetName(target), expected.size(),
                faults);
    threads = 1;
  }
  return faults;
}

}  // namespace
}  // namespace stipple

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::puts("usage: golden_check tests/golden");
    return 2;
  }
  return stipple::check_golden(argv[1]) == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
