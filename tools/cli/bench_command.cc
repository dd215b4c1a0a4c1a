#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <utility>

#include "stipple/encode.h"
#include "tools/cli/bench_summary.h"
#include "tools/cli/command.h"
#include "tools/cli/progress_bar.h"
#include "tools/report/bench.h"
#include "tools/report/csv.h"
#include "tools/report/html.h"
#include "tools/report/process.h"

namespace stipple::cli {
namespace {

std::filesystem::path this_program() {
  constexpr const char* kLink = "/proc/self/exe";  // It holds even if the file is replaced.
  if (std::filesystem::exists(kLink)) return kLink;
  if (const auto found = report::find_program("stipple")) return *found;
  throw Error(ErrorCode::io_failure, "cannot find the stipple program; add its folder to PATH");
}

// Each of the words in a list, once. Throws UsageError for one that is not among the choices.
std::vector<std::string> chosen_from(const std::vector<std::string_view>& choices,
                                     const std::string& list) {
  std::vector<std::string> chosen;
  for (const std::string& word : split_list(list)) {
    if (std::count(choices.begin(), choices.end(), word) == 0)
      throw UsageError("a list of " + alternatives(choices));
    if (std::count(chosen.begin(), chosen.end(), word) == 0) chosen.push_back(word);
  }
  return chosen;
}

std::vector<std::string_view> or_auto(Choices choices) {
  std::vector<std::string_view> words{"auto"};
  words.insert(words.end(), choices.begin(), choices.end());
  return words;
}

std::vector<std::string_view> peer_choices() {
  std::vector<std::string_view> names(report::kPeers.size() + 1, "none");
  std::transform(report::kPeers.begin(), report::kPeers.end(), names.begin(),
                 [](const report::Peer& peer) { return peer.name; });
  return names;
}

class Bench : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Encode a folder of images at several sizes, beside whichever of JPEG, JPEG 2000, WebP, "
        "JPEG XL and AVIF are installed. The same command resumes an interrupted run.");
    options.argument("DIR", folder_, "The folder of images; its sub-folders count too").required();
    options.file("--out", "REPORT_DIR", out_, "The folder for report.html, JSON and CSV")
        .required();
    declare_sizes(options);
    declare_list(options, "--peers", "NAME[,NAME...]", "The other codecs", peer_choices(), peers_)
        .with_default("all");
    options.number("--effort", "N", effort_, {kMinEffort, kMaxEffort}, "As for encode");

    options.heading("Ways to encode; each combination gets a curve");
    declare_list(options, "--mode", "MODE[,MODE...]", "How pixels are filled in",
                 or_auto(kCodecModeNames), modes_);
    declare_list(options, "--samples", "KIND[,KIND...]", "Stored pixels, or means of regions",
                 or_auto(kSamplesNames), samples_);
    declare_list(options, "--edges", "WHEN[,WHEN...]", "Stored edges", {"auto", "off", "on"},
                 edges_);

    options.example("photos --out report");
    options.example("previews --out report --bytes 250,500,1000 --peers webp,avif");
    options.example("scans --out report --mode homogeneous,eed --samples points");
  }

  Report run(Session& session) override {
    if (!bpp_.empty() && !bytes_.empty()) throw UsageError("give only one of --bpp and --bytes");
    const std::vector<std::string> names = report::find_images(folder_);
    io::make_folder(out_);
    const std::filesystem::path out = out_;
    const Output html = session.claim(out / "report.html");
    const Output json = session.claim(out / "report.json");
    const Output points = session.claim(out / "points.csv");
    const Output scores = session.claim(out / "scores.csv");

    const report::Results results = measure(names, out / ".measurements", session);
    html.write(io::bytes_of(report::html_report(results)));
    json.write(io::bytes_of(whole_benchmark(results).json()));
    points.write(io::bytes_of(report::points_csv(results)));
    scores.write(io::bytes_of(report::scores_csv(results)));

    for (const auto* omissions : {&results.missing, &results.gaps}) {
      for (const auto& [subject, reason] : *omissions) session.warn(subject, reason);
    }
    for (const auto& [name, reason] : results.skipped) session.warn(name, "skipped: " + reason);
    Report summary = benchmark_summary(results);
    summary.add("report", html.path).add("seconds", session.seconds()).say("Wrote " + html.path);
    return summary;
  }

 private:
  static constexpr const char* kDefaultRates = "0.1,0.2,0.4,0.8";

  void declare_sizes(Options& options) {
    options
        .add("--bpp", "X[,X...]", "The sizes to ask of stipple, in bits per pixel",
             [this](const std::string& text) { bpp_ = parse_rates(text); })
        .with_default(kDefaultRates);
    options.add("--bytes", "N[,N...]", "Or in bytes", [this](const std::string& text) {
      bytes_ = Options::parse_list<std::uint64_t>(text, {1, 1e15});
    });
  }

  static std::vector<double> parse_rates(const std::string& text) {
    return Options::parse_list<double>(text, Range::positive());
  }

  static Option& declare_list(Options& options, std::string_view name, std::string_view value_name,
                              const std::string& help, const std::vector<std::string_view>& choices,
                              std::vector<std::string>& words) {
    return options
        .add(name, value_name, help + ": " + alternatives(choices),
             [choices, &words](const std::string& text) { words = chosen_from(choices, text); })
        .with_default(choices.front());
  }

  [[nodiscard]] std::vector<report::Variant> variants() const {
    std::vector<report::Variant> all{{"", "--effort " + std::to_string(effort_)}};
    const auto combine = [&](const std::string& option, const std::string& prefix,
                             const std::vector<std::string>& words) {
      for (const report::Variant& before : std::exchange(all, {})) {
        for (const std::string& word : words) {
          report::Variant& variant = all.emplace_back(before);
          if (word == "auto") continue;
          variant.name.append(before.name.empty() ? "" : "-").append(prefix).append(word);
          variant.options.append(" ").append(option).append(" ").append(word);
        }
      }
    };
    combine("--mode", "", modes_);
    combine("--samples", "", samples_);
    combine("--edges", "edges-", edges_);
    return all;
  }

  [[nodiscard]] report::Results measure(const std::vector<std::string>& names,
                                        const std::filesystem::path& store,
                                        const Session& session) const {
    report::Plan plan{.program = this_program(),
                      .version = STIPPLE_VERSION,
                      .variants = variants(),
                      .peers = {},
                      .bpp = bpp_.empty() ? parse_rates(kDefaultRates) : bpp_,
                      .bytes = bytes_,
                      .runtime = session.runtime()};
    for (const report::Peer& peer : report::kPeers) {
      if (peers_.empty() || std::count(peers_.begin(), peers_.end(), peer.name) > 0)
        plan.peers.push_back(peer);
    }
    ProgressBar bar("Measuring");
    if (!session.is_quiet()) {
      plan.runtime.progress = [&](double done) {
        bar.show(done);
        return true;
      };
      // A log file gets these lines too, if not the bar.
      plan.on_image = [&](const std::string& name, std::size_t done, std::size_t count) {
        bar.erase();
        std::fprintf(stderr, "[%zu/%zu] %s\n", done, count, printable(name).c_str());
      };
    }
    return report::run_bench(plan, folder_, names, store);
  }

  std::string folder_;
  std::string out_;
  std::vector<double> bpp_;
  std::vector<std::uint64_t> bytes_;
  /// Empty for all.
  std::vector<std::string> peers_;
  int effort_ = EncodeOptions().effort;
  std::vector<std::string> modes_{"auto"};
  std::vector<std::string> samples_{"auto"};
  std::vector<std::string> edges_{"auto"};
};

}  // namespace

std::unique_ptr<Command> make_bench() { return std::make_unique<Bench>(); }

}  // namespace stipple::cli
