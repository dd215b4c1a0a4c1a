#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "stipple/runtime.h"
#include "tools/report/codec.h"
#include "tools/report/results.h"

namespace stipple::report {

struct Plan {
  /// The stipple program, which is run and timed like the others.
  std::filesystem::path program;
  std::string version;
  std::vector<Variant> variants;
  std::vector<Peer> peers;
  /// The sizes to ask of stipple: `bytes`, or if there are none `bpp`.
  std::vector<double> bpp;
  std::vector<std::uint64_t> bytes;
  /// Its progress may be called on any thread, one call at a time, and cannot cancel.
  Runtime runtime = {};
  /// Hears in the same way of each image that is done: its name, and how many of how many are.
  std::function<void(const std::string&, std::size_t, std::size_t)> on_image = nullptr;
};

/// The files in a folder and below it that may be images, by their paths inside it, sorted. Hidden
/// entries are left out. Throws Error, also if there are none.
[[nodiscard]] std::vector<std::string> find_images(const std::filesystem::path& folder);

/// Measures every codec on these images of `folder`. What it learns goes to `store_folder` at once,
/// and what is there is not measured again. Throws Error, also if no image can be used.
[[nodiscard]] Results run_bench(const Plan& plan, const std::filesystem::path& folder,
                                const std::vector<std::string>& names,
                                const std::filesystem::path& store_folder);

}  // namespace stipple::report
