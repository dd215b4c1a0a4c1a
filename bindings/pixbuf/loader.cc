// The module through which gdk-pixbuf, and so most desktop viewers, open .stip files.

#define GDK_PIXBUF_ENABLE_BACKEND
#include <gdk-pixbuf/gdk-pixbuf.h>

#include <array>
#include <memory>
#include <new>
#include <vector>

#include "stipple/decode.h"
#include "stipple/error.h"
#include "stipple/preview.h"

namespace stipple::pixbuf {
namespace {

/// A file decodes only as a whole, so its bytes gather here.
struct Load {
  GdkPixbufModuleSizeFunc on_size;
  GdkPixbufModulePreparedFunc on_prepared;
  GdkPixbufModuleUpdatedFunc on_updated;
  gpointer user;
  std::vector<std::uint8_t> file = {};
};

GdkPixbufError pixbuf_code(ErrorCode code) {
  if (code == ErrorCode::limit_exceeded) return GDK_PIXBUF_ERROR_INSUFFICIENT_MEMORY;
  if (code == ErrorCode::unsupported) return GDK_PIXBUF_ERROR_UNKNOWN_TYPE;
  return GDK_PIXBUF_ERROR_CORRUPT_IMAGE;
}

// No exception may reach gdk-pixbuf, which is C.
template <class Work>
gboolean attempt(GError** error, const Work& work) {
  try {
    work();
    return TRUE;
  } catch (const Error& failure) {
    g_set_error_literal(error, GDK_PIXBUF_ERROR, pixbuf_code(failure.code()), failure.what());
  } catch (const std::bad_alloc&) {
    g_set_error_literal(error, GDK_PIXBUF_ERROR, GDK_PIXBUF_ERROR_INSUFFICIENT_MEMORY,
                        "out of memory");
  } catch (const std::exception& failure) {
    g_set_error_literal(error, GDK_PIXBUF_ERROR, GDK_PIXBUF_ERROR_FAILED, failure.what());
  }
  return FALSE;
}

// Whether the caller wants the pixels too. It scales them itself, if it asks for another size.
bool tell_size(const Load& load, PixelLayout layout) {
  if (load.on_size != nullptr) load.on_size(&layout.width, &layout.height, load.user);
  return layout.width != 0 && layout.height != 0;
}

void attach_profile(GdkPixbuf* pixbuf, const std::vector<std::uint8_t>& profile) {
  if (profile.empty()) return;
  gchar* const text = g_base64_encode(profile.data(), profile.size());
  gdk_pixbuf_set_option(pixbuf, "icc-profile", text);
  g_free(text);
}

void deliver(const Load& load) {
  const PixelLayout stored = probe(load.file);
  if (!tell_size(load, stored)) return;
  const Raster image = decode_raster(load.file);
  const Metadata& metadata = image.metadata;
  const bool is_picture =
      stored.max_value > 0 && metadata.palette.empty() && !metadata.has_data_bands;
  const Raster preview = is_picture ? Raster() : draw_preview(image, inspect(load.file).no_data);
  const Raster& shown = is_picture ? image : preview;
  const bool has_alpha = shown.layout.channels % 2 == 0;
  const std::unique_ptr<GdkPixbuf, void (*)(gpointer)> pixbuf(
      gdk_pixbuf_new(GDK_COLORSPACE_RGB, has_alpha ? TRUE : FALSE, 8, stored.width, stored.height),
      g_object_unref);
  if (!pixbuf) throw std::bad_alloc();
  const std::span memory(gdk_pixbuf_get_pixels(pixbuf.get()),
                         gdk_pixbuf_get_byte_length(pixbuf.get()));
  write_raster(shown, std::as_writable_bytes(memory),
               {.width = stored.width,
                .height = stored.height,
                .channels = has_alpha ? 4 : 3,
                .stride = static_cast<std::size_t>(gdk_pixbuf_get_rowstride(pixbuf.get()))});
  // A grey profile does not describe the RGB that a pixbuf holds.
  if (stored.channels >= 3 || !metadata.palette.empty())
    attach_profile(pixbuf.get(), metadata.icc_profile);
  if (load.on_prepared != nullptr) load.on_prepared(pixbuf.get(), nullptr, load.user);
  if (load.on_updated != nullptr)
    load.on_updated(pixbuf.get(), 0, 0, stored.width, stored.height, load.user);
}

gpointer begin_load(GdkPixbufModuleSizeFunc on_size, GdkPixbufModulePreparedFunc on_prepared,
                    GdkPixbufModuleUpdatedFunc on_updated, gpointer user, GError** error) {
  Load* load = nullptr;
  attempt(error, [&] { load = new Load{on_size, on_prepared, on_updated, user}; });
  return load;
}

gboolean load_increment(gpointer context, const guchar* bytes, guint size, GError** error) {
  std::vector<std::uint8_t>& file = static_cast<Load*>(context)->file;
  return attempt(error, [&] { file.insert(file.end(), bytes, bytes + size); });
}

gboolean stop_load(gpointer context, GError** error) {
  const std::unique_ptr<Load> load(static_cast<Load*>(context));
  return attempt(error, [&] { deliver(*load); });
}

// gdk-pixbuf's structs lack const, but it writes to none of these strings.
gchar* text(const char* literal) { return const_cast<gchar*>(literal); }

}  // namespace
}  // namespace stipple::pixbuf

extern "C" [[gnu::visibility("default")]] void fill_vtable(GdkPixbufModule* module) {
  module->begin_load = stipple::pixbuf::begin_load;
  module->load_increment = stipple::pixbuf::load_increment;
  module->stop_load = stipple::pixbuf::stop_load;
}

extern "C" [[gnu::visibility("default")]] void fill_info(GdkPixbufFormat* info) {
  using stipple::pixbuf::text;
  // The second byte holds the format's version. A stack is claimed too, to say why it is refused.
  static std::array<GdkPixbufModulePattern, 3> signatures{
      {{text("\xB7\x51"), nullptr, 100}, {text("\xB7\x52"), nullptr, 100}, {}}};
  static std::array<gchar*, 2> mime_types{text("image/x-stipple")};
  static std::array<gchar*, 2> extensions{text("stip")};
  info->name = text("stipple");
  info->description = text("stipple");
  info->signature = signatures.data();
  info->mime_types = mime_types.data();
  info->extensions = extensions.data();
  info->flags = GDK_PIXBUF_FORMAT_THREADSAFE;
}
