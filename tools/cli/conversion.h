#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/cli/options.h"
#include "tools/cli/report.h"
#include "tools/cli/session.h"

namespace stipple::cli {

/// One file to encode or decode.
struct Conversion {
  Session& session;
  const std::string& input;
  /// Claims the output. The extension is for a name that the user has not given.
  std::function<Output(std::string_view extension)> claim;
};

/// The files of `encode` and `decode`: IN and OUT, or many inputs and --out-dir.
class Conversions {
 public:
  using Convert = std::function<Report(const Conversion&)>;

  void declare_arguments(Options& options, std::string_view in_help, std::string_view out_help);
  void declare_options(Options& options);

  /// Empty unless the user named it. Throws UsageError for several inputs without --out-dir.
  [[nodiscard]] std::string named_output() const;

  /// With --out-dir, `convert` runs on several threads, and a file that fails stops no other.
  [[nodiscard]] Report run(Session& session, const Convert& convert) const;

 private:
  [[nodiscard]] Report run_many(Session& session, const Convert& convert) const;

  std::string first_;
  std::string second_;
  std::vector<std::string> further_;
  std::string folder_;
  bool force_ = false;
};

}  // namespace stipple::cli
