#include "tools/report/codec.h"

#include <sstream>

#include "tools/report/process.h"

namespace stipple::report {
namespace {

// The first word that has the form 1.2.3, with or without a "v".
std::string version_in(const std::string& text) {
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (word.starts_with('v')) word.erase(0, 1);
    if (word.ends_with('.')) word.pop_back();
    if (word.find_first_not_of("0123456789.") == std::string::npos &&
        word.find('.') != word.rfind('.')) {
      return word;
    }
  }
  return "";
}

}  // namespace

std::string Codec::identity() const {
  std::string text = entrant.version;
  for (const std::filesystem::path& program : {encoder, decoder}) {
    const auto changed = std::filesystem::last_write_time(program).time_since_epoch().count();
    text += " " + std::to_string(std::filesystem::file_size(program));
    text += " " + std::to_string(changed);
  }
  return text;
}

Codec own_codec(const std::filesystem::path& program, const std::string& version,
                const Variant& variant) {
  const auto named = [&](const char* separator) {
    return variant.name.empty() ? "stipple" : "stipple" + (separator + variant.name);
  };
  return {{named("-"), named(" "), Role::own, version},
          program,
          program,
          [options = variant.options](const Image& image, const ImageResults& results) {
            return stipple_recipe(image, options, results.targets);
          }};
}

std::optional<Codec> find_peer(const Peer& peer, const std::filesystem::path& work_folder) {
  const auto encoder = find_program(peer.encoder);
  const auto decoder = find_program(peer.decoder);
  if (!encoder || !decoder) return std::nullopt;
  const std::string version =
      version_in(run_program(*encoder, {std::string(peer.version_option)}, work_folder).output);
  Codec codec{{std::string(peer.name), std::string(peer.title), Role::peer, version},
              *encoder,
              *decoder,
              [peer](const Image& image, const ImageResults& /*results*/) {
                return peer.recipe(image, {peer.effort});
              }};
  if (!peer.payload_name.empty()) {
    codec.payload = {std::string(peer.payload_name), std::string(peer.payload_title), Role::payload,
                     version};
  }
  return codec;
}

}  // namespace stipple::report
