#include "tools/report/bench.h"

#include <algorithm>
#include <mutex>
#include <set>
#include <utility>

#include "tools/io/batch.h"
#include "tools/io/image_file.h"
#include "tools/report/picture.h"
#include "tools/report/sweep.h"

namespace stipple::report {
namespace {

std::vector<std::uint64_t> targets_for(const Plan& plan, const Image& image) {
  constexpr double kMostBytes = 1e15;
  std::set<std::uint64_t> targets(plan.bytes.begin(), plan.bytes.end());
  for (const double bpp : plan.bytes.empty() ? plan.bpp : std::vector<double>()) {
    const double bytes = bpp * image.height * image.width / 8;
    targets.insert(static_cast<std::uint64_t>(std::clamp(bytes, 1.0, kMostBytes)));
  }
  return {targets.begin(), targets.end()};
}

// Adds each usable image to the results, without series as yet.
void survey(const Plan& plan, const std::filesystem::path& folder,
            const std::vector<std::string>& names, Results& results) {
  std::vector<ImageResults> images(names.size());
  std::vector<std::string> faults(names.size());
  io::run_batch(names.size(), plan.runtime.threads, [&](std::size_t i) {
    try {
      const Image image = load_picture(folder / names[i], plan.runtime);
      images[i] = {names[i], image.width, image.height, targets_for(plan, image),
                   Cropper(image).png_of(image)};
    } catch (const Error& error) {
      // A folder of pictures may well have a README.
      if (error.code() != ErrorCode::foreign_file || io::is_named_like_an_image(names[i]))
        faults[i] = error.what();
    }
  });
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!faults[i].empty()) results.skipped.push_back({names[i], faults[i]});
    if (!images[i].name.empty()) results.images.push_back(std::move(images[i]));
  }
  if (!results.images.empty()) return;
  std::string message = folder.string() + ": holds no image that can be used";
  if (!results.skipped.empty())
    message += "; " + results.skipped[0].subject + ": " + results.skipped[0].reason;
  throw Error(ErrorCode::invalid_argument, message);
}

// Adds the entrants to the results, and the peers that are missing.
std::vector<Codec> gather_codecs(const Plan& plan, const Store& store, Results& results) {
  std::vector<Codec> codecs;
  for (const Variant& variant : plan.variants)
    codecs.push_back(own_codec(plan.program, plan.version, variant));
  const Store::WorkFolder folder(store);
  for (const Peer& peer : plan.peers) {
    if (std::optional<Codec> codec = find_peer(peer, folder.path())) {
      codecs.push_back(*std::move(codec));
      continue;
    }
    std::string reason = "not installed; it needs ";
    reason.append(peer.encoder).append(" and ").append(peer.decoder);
    reason.append(" (on Debian: ").append(peer.debian_package).append(")");
    results.missing.push_back({std::string(peer.title), reason});
  }
  for (const Codec& codec : codecs) {
    results.entrants.push_back(codec.entrant);
    if (codec.payload) results.entrants.push_back(*codec.payload);
  }
  return codecs;
}

// Turns the progress of all sweeps into that of the run. Sweep i is of image i / codecs.
class Tally {
 public:
  Tally(const Plan& plan, const std::vector<ImageResults>& images, std::size_t codecs)
      : plan_(plan),
        images_(images),
        codecs_(codecs),
        shares_(images.size() * codecs),
        sweeps_done_(images.size()) {
    for (const ImageResults& image : images) total_ += image.pixels() * static_cast<double>(codecs);
  }

  /// A sweep reports a share of 1 once, at its end.
  void advance(std::size_t sweep, double share) {
    const std::lock_guard lock(mutex_);
    const std::size_t image = sweep / codecs_;
    done_ += (share - std::exchange(shares_[sweep], share)) * images_[image].pixels();
    if (share == 1 && ++sweeps_done_[image] == codecs_ && plan_.on_image)
      plan_.on_image(images_[image].name, ++images_done_, images_.size());
    if (plan_.runtime.progress) plan_.runtime.progress(std::min(done_ / total_, 1.0));
  }

 private:
  const Plan& plan_;
  const std::vector<ImageResults>& images_;
  std::size_t codecs_;
  std::mutex mutex_;
  std::vector<double> shares_;
  std::vector<std::size_t> sweeps_done_;
  std::size_t images_done_ = 0;
  double done_ = 0;
  double total_ = 0;
};

Series without_containers(const Series& series) {
  Series bare{series.points};
  for (Point& point : bare.points) point.bytes -= std::exchange(point.container_bytes, 0);
  return bare;
}

}  // namespace

std::vector<std::string> find_images(const std::filesystem::path& folder) {
  using Walk = std::filesystem::recursive_directory_iterator;
  std::vector<std::string> names;
  std::error_code error;
  for (Walk entry(folder, std::filesystem::directory_options::skip_permission_denied, error);
       !error && entry != Walk(); entry.increment(error)) {
    std::error_code unknown;  // Such as a broken link, which is then reported as a bad image.
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (entry->is_regular_file(unknown) || unknown) {
      names.push_back(entry->path().lexically_relative(folder));
    }
  }
  if (error) io::naming(folder, [&] { io::fail_to("read", error.value()); });
  if (names.empty()) throw Error(ErrorCode::invalid_argument, folder.string() + ": holds no image");
  std::sort(names.begin(), names.end());
  return names;
}

Results run_bench(const Plan& plan, const std::filesystem::path& folder,
                  const std::vector<std::string>& names,
                  const std::filesystem::path& store_folder) {
  Results results{folder};
  survey(plan, folder, names, results);
  const Store store(store_folder);
  const std::vector<Codec> codecs = gather_codecs(plan, store, results);

  std::vector<Sweep> sweeps(results.images.size() * codecs.size());
  Tally tally(plan, results.images, codecs.size());
  io::run_batch(sweeps.size(), plan.runtime.threads, [&](std::size_t i) {
    const ImageResults& about = results.images[i / codecs.size()];
    const std::string path = folder / about.name;
    const Image image = io::naming(path, [&] { return load_picture(path, plan.runtime); });
    sweeps[i] = sweep(image, about, codecs[i % codecs.size()], store,
                      [&](double share) { tally.advance(i, share); });
    tally.advance(i, 1);
  });

  for (std::size_t i = 0; i < sweeps.size(); ++i) {
    ImageResults& image = results.images[i / codecs.size()];
    const Sweep& done = sweeps[i];
    image.series.push_back(done.series);
    if (codecs[i % codecs.size()].payload) image.series.push_back(without_containers(done.series));
    if (!done.gap.empty()) results.gaps.push_back({image.name, done.gap});
    results.measured += done.measured;
    results.reused += static_cast<int>(done.series.points.size()) - done.measured;
  }
  return results;
}

}  // namespace stipple::report
