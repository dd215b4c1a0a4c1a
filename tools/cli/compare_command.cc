#include <cmath>

#include "stipple/compare.h"
#include "tools/cli/command.h"
#include "tools/cli/text.h"

namespace stipple::cli {
namespace {

class Compare : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Measure how much two images of the same size differ: PSNR, mean squared error, SSIM, "
        "MS-SSIM and largest error, over all samples.");
    options.argument("A", first_, "The original, whose units the errors are in").required();
    options.argument("B", second_, "The other image; its depth may differ").required();
    options.example("photo.png copy.png");
  }

  Report run(Session& session) override {
    const Raster first = without_palette(session.read_raster(first_, Session::Wanted::samples));
    const Raster second = without_palette(session.read_raster(second_, Session::Wanted::samples));
    const Comparison result =
        io::naming(io::input_name(first_) + " and " + io::input_name(second_),
                   [&] { return compare_rasters(first, second, session.runtime()); });
    const bool is_exact = std::isinf(result.psnr);
    Report report;
    report.add("psnr", result.psnr)
        .add("mse", result.mean_squared_error)
        .add("ssim", result.ssim)
        .add("ms_ssim", result.ms_ssim)
        .add("max_error", result.largest_error)
        .add("exact", is_exact);
    report.row("PSNR", is_exact ? "infinite: the images are equal" : fixed(result.psnr, 2) + " dB")
        .row("MSE", significant(result.mean_squared_error))
        .row("SSIM", fixed(result.ssim, 4))
        .row("MS-SSIM", fixed(result.ms_ssim, 4))
        .row("Largest error", significant(result.largest_error));
    return report;
  }

 private:
  std::string first_;
  std::string second_;
};

}  // namespace

std::unique_ptr<Command> make_compare() { return std::make_unique<Compare>(); }

}  // namespace stipple::cli
