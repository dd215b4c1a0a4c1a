#include "codec/base/cores.h"

#include <gtest/gtest.h>

#include <filesystem>
#include <map>
#include <thread>

#include "tests/support/scratch_folder.h"

#ifdef __linux__
#include <sched.h>
#endif

namespace stipple::testing {
namespace {

std::optional<int> cores_with(const std::string& groups, std::map<std::string, std::string> files) {
  const ScratchFolder root;
  files["../../../proc/self/cgroup"] = groups;
  for (const auto& [name, content] : files) {
    const auto path = std::filesystem::path("sys/fs/cgroup/" + name).lexically_normal();
    std::filesystem::create_directories(root.path(path.parent_path()));
    root.write(path, content);
  }
  return cgroup_cores(root.path(""));
}

TEST(Cores, AreTheLeastQuotaOfAGroupAndItsAncestors) {
  EXPECT_EQ(cores_with("0::/a/b\n", {{"a/b/cpu.max", "max 100000"}}), std::nullopt);
  EXPECT_EQ(
      cores_with("0::/a/b\n", {{"a/b/cpu.max", "800000 100000"}, {"a/cpu.max", "250000 100000"}}),
      3);
  EXPECT_EQ(cores_with("0::/\n", {{"cpu.max", "1000 100000"}}), 1);
  const std::string first_version = "5:cpuset:/host\n4:cpu,cpuacct:/host/container\n";
  EXPECT_EQ(cores_with(first_version, {{"cpu,cpuacct/cpu.cfs_quota_us", "200000"},
                                       {"cpu,cpuacct/cpu.cfs_period_us", "100000"}}),
            2);
  EXPECT_EQ(cores_with(first_version, {{"cpu,cpuacct/cpu.cfs_quota_us", "-1"},
                                       {"cpu,cpuacct/cpu.cfs_period_us", "100000"}}),
            std::nullopt);
}

#ifdef __linux__
TEST(Cores, FollowTheAffinity) {
  std::thread([] {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    ASSERT_EQ(sched_setaffinity(0, sizeof one, &one), 0);
    EXPECT_EQ(usable_cores(), 1);
  }).join();
}
#endif

}  // namespace
}  // namespace stipple::testing
