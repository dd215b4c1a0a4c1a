#include "tools/cli/conversion.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <mutex>
#include <set>

#include "tools/cli/progress_bar.h"
#include "tools/io/batch.h"
#include "tools/io/interrupts.h"

namespace stipple::cli {
namespace {

// Names the outputs of a batch, so that none replaces an input or another output.
class OutputNames {
 public:
  OutputNames(const std::vector<std::string>& inputs, std::filesystem::path folder)
      : inputs_(inputs), folder_(std::move(folder)) {
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      stems_.push_back(std::filesystem::path(without_ending(inputs[i])).filename());
      first_with_stem_.try_emplace(stems_.back(), i);
      real_inputs_.insert(real_path(inputs[i]));
    }
  }

  [[nodiscard]] std::string path_for(std::size_t index, std::string_view extension) const {
    const std::string& stem = stems_[index];
    if (const std::size_t first = first_with_stem_.at(stem); first != index) {
      throw Error(ErrorCode::invalid_argument, inputs_[index] +
                                                   ": its output would be named like that of " +
                                                   inputs_[first] + "; give it another --out-dir");
    }
    std::string path = folder_ / with_ending(stem, extension);
    if (real_inputs_.contains(real_path(path)))
      throw Error(ErrorCode::invalid_argument, path + ": is also an input; name another --out-dir");
    return path;
  }

 private:
  static std::string real_path(const std::string& path) {
    std::error_code error;
    const std::string real = std::filesystem::canonical(path, error);
    return error ? path : real;
  }

  const std::vector<std::string>& inputs_;
  std::filesystem::path folder_;
  std::vector<std::string> stems_;
  std::map<std::string, std::size_t> first_with_stem_;
  std::set<std::string> real_inputs_;
};

// Tells of each file of a batch when it is done, from any thread.
class BatchLog {
 public:
  BatchLog(const Session& session, std::size_t count) : session_(session), reports_(count) {}

  void succeed(std::size_t index, const Session& session, Report report) {
    const std::lock_guard lock(mutex_);
    bar_.erase();
    if (session_.wants_json()) {
      session.tell_warnings(report);
    } else {
      session.print(report);
    }
    finish(index, std::move(report));
  }

  void fail(std::size_t index, const std::string& input, const std::string& message) {
    const std::lock_guard lock(mutex_);
    bar_.erase();
    print_error(message);
    ++failed_;
    finish(index, Report().add("input", input).add("error", message));
  }

  [[nodiscard]] Report summary() const {
    Report report;
    report.add("files", reports_).add("failed", failed_).add("seconds", session_.seconds());
    report.say("Wrote " + std::to_string(done_ - failed_) + " of " + std::to_string(done_) +
               (done_ == 1 ? " file in " : " files in ") + fixed(session_.seconds(), 2) + " s");
    if (failed_ > 0) report.mark_as_failed();
    return report;
  }

 private:
  void finish(std::size_t index, Report report) {
    reports_[index] = std::move(report);
    ++done_;
    if (!session_.is_quiet())
      bar_.show(static_cast<double>(done_) / static_cast<double>(reports_.size()));
  }

  const Session& session_;
  std::mutex mutex_;
  ProgressBar bar_{"Files"};
  std::vector<Report> reports_;
  std::size_t done_ = 0;
  std::size_t failed_ = 0;
};

}  // namespace

void Conversions::declare_arguments(Options& options, std::string_view in_help,
                                    std::string_view out_help) {
  options.argument("IN", first_, in_help).required();
  options.argument("OUT", second_, out_help);
  options.further_arguments(further_);
}

void Conversions::declare_options(Options& options) {
  options.file("--out-dir", "DIR", folder_,
               "Take every argument for an input, and write the outputs into this folder");
  options.flag("--force", force_, "Replace a file that has the default name");
}

std::string Conversions::named_output() const {
  if (!folder_.empty()) return "";
  if (!further_.empty())
    throw UsageError("unexpected argument '" + further_[0] + "'; several inputs need --out-dir");
  return second_;
}

Report Conversions::run(Session& session, const Convert& convert) const {
  if (!folder_.empty()) return run_many(session, convert);
  const std::string output = named_output();
  return convert({session, first_, [&](std::string_view extension) {
                    return session.claim_or_default(output, first_, extension, force_);
                  }});
}

Report Conversions::run_many(Session& session, const Convert& convert) const {
  std::vector<std::string> inputs{first_};
  if (!second_.empty()) inputs.push_back(second_);
  inputs.insert(inputs.end(), further_.begin(), further_.end());
  if (std::count(inputs.begin(), inputs.end(), io::kStandardStream) > 0)
    throw UsageError("--out-dir needs files with names, not standard input");
  io::make_folder(folder_);

  // Whole files keep the cores busier than parts of one do.
  const int threads = io::thread_count(session.runtime().threads);
  const int files_at_once = std::min(threads, static_cast<int>(inputs.size()));
  const OutputNames names(inputs, folder_);
  const io::Existing existing = force_ ? io::Existing::replace : io::Existing::keep;
  BatchLog log(session, inputs.size());
  io::run_batch(inputs.size(), files_at_once, [&](std::size_t i) {
    Session own = session.for_one_of_many((threads + files_at_once - 1) / files_at_once);
    Report report;
    try {
      report = convert({own, inputs[i], [&](std::string_view extension) {
                          return own.claim_as(names.path_for(i, extension), extension, existing);
                        }});
    } catch (const std::exception& error) {
      io::throw_if_interrupted();
      log.fail(i, inputs[i], error.what());
      return;
    }
    log.succeed(i, own, std::move(report));
  });
  return log.summary();
}

}  // namespace stipple::cli
