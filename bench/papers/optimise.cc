// Prints the tables of docs/optimise.md: spatial and tonal optimisation against Hoeltgen et al.

#include <array>
#include <cstdio>
#include <ctime>
#include <exception>
#include <string>
#include <string_view>

#include "stipple/optimise.h"
#include "tools/io/image_file.h"

namespace stipple {
namespace {

constexpr double kUnpublished = 0;

/// The paper's errors for one operator.
struct Published {
  Mode mode;
  double grid;
  double grid_tonal;
  double sparsified;
  double sparsified_tonal;
  double exchanged;
  double exchanged_tonal;
};

constexpr std::array<Published, 3> kPublished{{
    {Mode::homogeneous, 181.72, 101.62, 66.11, 36.04, 41.92, 27.24},
    {Mode::biharmonic, 107.96, kUnpublished, 79.26, kUnpublished, 20.89, 16.73},
    {Mode::eed, 102.85, kUnpublished, 24.20, kUnpublished, 12.62, 10.79},
}};

template <class Work>
double cpu_seconds(const Work& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

struct Run : Optimised {
  Run(const Image& image, const OptimiseOptions& options) {
    seconds = cpu_seconds([&] { Optimised::operator=(optimise(image, options, {.threads = 1})); });
  }
  double seconds = 0;
};

void print_head(std::string_view columns) {
  std::printf("\n%s\n|", std::string(columns).c_str());
  for (const char letter : columns.substr(1)) {
    if (letter == '|') std::fputs("---|", stdout);
  }
  std::puts("");
}

void print_pair(double paper, double ours) {
  paper == kUnpublished ? std::printf(" |") : std::printf(" %.2f |", paper);
  std::printf(" %.2f |", ours);
}

// Returns the mask.
Image print_row(const Image& image, const char* label, const OptimiseOptions& options, double paper,
                double paper_tonal) {
  const Run run(image, options);
  std::printf("| %s | %s |", name_of(options.mode).data(), label);
  print_pair(paper, run.mse_exchanged);
  print_pair(paper_tonal, run.mse);
  std::printf(" %.1f |\n", run.seconds);
  std::fflush(stdout);
  return run.mask;
}

void print_masks(const Image& image) {
  print_head("| Operator | Quick mask | Paper | Ours | Paper, tonal | Ours, tonal | Seconds |");
  for (const Published& paper : kPublished) {
    print_row(image, "grid", {.mode = paper.mode, .selection = Selection::grid}, paper.grid,
              paper.grid_tonal);
  }
  const auto analytic = [](AnalyticParameters parameters) {
    return OptimiseOptions{.selection = Selection::analytic, .analytic = parameters};
  };
  const auto sparsified = [](double q) {
    return OptimiseOptions{.selection = Selection::sparsify, .sparsify = {.q = q}};
  };
  print_row(image, "random", {.selection = Selection::random}, 273.10, 151.25);
  print_row(image, "Floyd–Steinberg, σ = s = 1", analytic({1, 1, Halftone::floyd_steinberg}),
            138.98, kUnpublished);
  print_row(image, "electrostatic, σ = s = 1", analytic({1, 1}), 101.14, kUnpublished);
  print_row(image, "electrostatic, σ = 1.6, s = 0.8", analytic({1.6, 0.8}), 84.04, 42.00);
  print_row(image, "sparsified, q = 0.1", sparsified(0.1), 83.9, kUnpublished);
  print_row(image, "sparsified, q = 0.01", sparsified(0.01), 68.9, kUnpublished);
  print_row(image, "sparsified, q = 0.001", sparsified(0.001), 66.3, kUnpublished);
  for (const Published& paper : kPublished) {
    print_row(image, "densified", {.mode = paper.mode, .selection = Selection::densify},
              kUnpublished, kUnpublished);
  }
}

void print_searches(const Image& image) {
  print_head("| Operator | Long search | Paper | Ours | Paper, tonal | Ours, tonal | Seconds |");
  for (const Published& paper : kPublished) {
    const Image mask =
        print_row(image, "sparsified, q = 10⁻⁶",
                  {.mode = paper.mode, .selection = Selection::sparsify, .sparsify = {.q = 1e-6}},
                  paper.sparsified, paper.sparsified_tonal);
    print_row(
        image, "then 500,000 nonlocal exchanges",
        {.mode = paper.mode, .mask = mask, .exchanges = 500'000, .exchange = Exchange::nonlocal},
        paper.exchanged, paper.exchanged_tonal);
  }
}

void print_defaults(const Image& image) {
  print_head("| Operator | Paper's best | Defaults | Lower by | Seconds |");
  for (const Published& paper : kPublished) {
    const Run run(image, {.mode = paper.mode});
    std::printf("| %s | %.2f | %.2f | %.0f %% | %.0f |\n", name_of(paper.mode).data(),
                paper.exchanged_tonal, run.mse, 100 * (1 - run.mse / paper.exchanged_tonal),
                run.seconds);
    std::fflush(stdout);
  }
}

void print_tonal(const Image& image) {
  constexpr int kRepeats = 20;
  const Image mask = Run(image, {.selection = Selection::sparsify, .tonal = Tonal::none}).mask;
  const double inpainting = cpu_seconds([&] {
                              for (int i = 0; i < kRepeats; ++i) {
                                static_cast<void>(inpaint(image, mask, {}, {.threads = 1}));
                              }
                            }) /
                            kRepeats;
  print_head("| Tonal solver | ε | Paper's seconds | Steps | MSE | Seconds | In inpaintings |");
  const auto row = [&](Tonal tonal, double tolerance, const char* paper) {
    const Run run(image, {.mask = mask, .tonal = tonal, .tonal_tolerance = tolerance});
    std::printf("| %s | %g | %s | %d | %.2f | %.2f | %.0f |\n",
                kTonalNames.at(static_cast<std::size_t>(tonal)).data(), tolerance, paper,
                run.tonal_steps, run.mse, run.seconds, run.seconds / inpainting);
  };
  row(Tonal::descent, 1e-3, "458");
  row(Tonal::fed, 1e-3, "77");
  row(Tonal::cg, 1e-3, "");
  row(Tonal::cg, OptimiseOptions().tonal_tolerance, "");
}

struct Table {
  std::string_view name;
  void (*print)(const Image&);
};

constexpr std::array<Table, 4> kTables{{{"defaults", print_defaults},
                                        {"masks", print_masks},
                                        {"searches", print_searches},
                                        {"tonal", print_tonal}}};

}  // namespace
}  // namespace stipple

int main(int argc, char** argv) {
  for (const auto& [name, print] : stipple::kTables) {
    if (argc != 3 || name != argv[2]) continue;
    try {
      print(stipple::io::read_image(std::string(argv[1]) + "/grey/trui.png"));
      return 0;
    } catch (const std::exception& error) {
      std::fprintf(stderr, "paper_optimise: %s\n", error.what());
      return 1;
    }
  }
  std::fputs("usage: paper_optimise CORPUS defaults|masks|searches|tonal\n", stderr);
  return 2;
}
