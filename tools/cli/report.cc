#include "tools/cli/report.h"

#include <nlohmann/json.hpp>

#include "tools/cli/text.h"

namespace stipple::cli {
namespace {

using Json = nlohmann::ordered_json;

Json as_json(const Report& report);

Json as_json(const std::vector<Report>& reports) {
  Json list = Json::array();
  for (const Report& report : reports) list.push_back(as_json(report));
  return list;
}

template <class Plain>
Json as_json(const Plain& value) {
  return value;
}

Json as_json(const Report& report) {
  Json object = Json::object();
  for (const Report::Field& field : report.fields()) {
    object[field.key] = std::visit([](const auto& value) { return as_json(value); }, field.value);
  }
  return object;
}

}  // namespace

Report& Report::say(std::string_view line) {
  remarks_ += printable(line) + "\n";
  return *this;
}

Report& Report::row(std::string_view label, std::string_view value) {
  constexpr std::size_t kLabelWidth = 16;
  table_ += padded(printable(label), kLabelWidth) + printable(value) + "\n";
  return *this;
}

std::string Report::json() const {
  // A file's name need not be UTF-8.
  return as_json(*this).dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace stipple::cli
