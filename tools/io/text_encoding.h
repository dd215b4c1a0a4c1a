#pragma once

#include <string>
#include <string_view>

namespace stipple::io {

/// Text in any encoding that spreadsheets and editors save, as valid UTF-8 without a byte-order
/// mark: UTF-8, UTF-16 or UTF-32, and failing those Windows-1252. Throws Error for broken UTF-16
/// or UTF-32.
[[nodiscard]] std::string decode_text(std::string_view bytes);

[[nodiscard]] bool is_utf8(std::string_view bytes);

/// `bytes` if they are valid UTF-8, and otherwise their meaning in Windows-1252.
[[nodiscard]] std::string as_utf8(std::string_view bytes);

/// as_utf8(), escaped for an element or an attribute of HTML or XML.
[[nodiscard]] std::string as_markup(std::string_view bytes);

/// Replaces every `from`, which is not empty, by `to`.
[[nodiscard]] std::string replace_all(std::string_view text, std::string_view from,
                                      std::string_view to);

}  // namespace stipple::io
