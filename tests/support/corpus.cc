#include "tests/support/corpus.h"

#include <unistd.h>

#include "tools/io/image_file.h"

namespace stipple::testing {

bool has_corpus() { return ::access(STIPPLE_CORPUS, R_OK) == 0; }

std::string corpus_path(const std::string& name) { return STIPPLE_CORPUS "/" + name; }

Image corpus_image(const std::string& name) { return io::read_image(corpus_path(name)); }

}  // namespace stipple::testing
