#pragma once

#include <optional>
#include <string>

namespace stipple {

/// How many threads this process can keep busy, as its affinity and its cgroups allow. At least 1.
[[nodiscard]] int usable_cores();

/// The least quota of processor time, rounded up to whole cores, of this process's cgroups and
/// their ancestors. Tests give a folder that stands for the root; else it is "".
[[nodiscard]] std::optional<int> cgroup_cores(const std::string& root);

}  // namespace stipple
