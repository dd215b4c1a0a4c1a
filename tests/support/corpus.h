#pragma once

#include <gtest/gtest.h>

#include <string>

#include "stipple/image.h"

// Test images that are not the project's to distribute. They are looked for in ../shared/corpus,
// relative to the source tree.

namespace stipple::testing {

[[nodiscard]] bool has_corpus();

/// Where a file or folder such as "grey/trui.png" is.
[[nodiscard]] std::string corpus_path(const std::string& name);

[[nodiscard]] Image corpus_image(const std::string& name);

}  // namespace stipple::testing

/// Begins each test that needs the corpus.
#define SKIP_WITHOUT_CORPUS()            \
  if (!::stipple::testing::has_corpus()) \
  GTEST_SKIP() << "no test images in " << ::stipple::testing::corpus_path("")
