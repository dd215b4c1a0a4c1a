#include "codec/base/cores.h"

#include <algorithm>
#include <climits>
#include <cstdint>
#include <fstream>
#include <thread>

#ifdef __linux__
#include <sched.h>
#endif

namespace stipple {
namespace {

int affinity_cores() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return static_cast<int>(std::thread::hardware_concurrency());
}

// Version 2 has both numbers in one file, and "max" for no quota; version 1 has -1.
std::optional<int> quota_in(const std::string& group) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (!(std::ifstream(group + "/cpu.max") >> quota >> period)) {
    std::ifstream(group + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(group + "/cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<int>(std::min<std::int64_t>((quota - 1) / period + 1, INT_MAX));
}

}  // namespace

std::optional<int> cgroup_cores(const std::string& root) {
  std::optional<int> least;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {  // number:controllers:path
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos)
      continue;
    std::string mount = root + "/sys/fs/cgroup/";
    mount += controllers;
    // In a container, the path may be the host's, and the container's own group the mount's root.
    for (std::string path = line.substr(second + 1);; path.erase(path.rfind('/'))) {
      if (const std::optional<int> cores = quota_in(mount + path))
        least = std::min(*cores, least.value_or(INT_MAX));
      if (path.find('/') == std::string::npos) break;
    }
  }
  return least;
}

int usable_cores() {
  // Read once: opening these files would double the time of a small decode.
  static const std::optional<int> kQuota = cgroup_cores("");
  return std::clamp(affinity_cores(), 1, kQuota.value_or(INT_MAX));
}

}  // namespace stipple
