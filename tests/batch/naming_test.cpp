#include <tbb/global_control.h>

#include "batch/frame_list.h"
#include "support.h"
#include "system/name_pattern.h"
#include "system/threads.h"

namespace beltrace {
namespace {

using Threads = InScratch;
using testing::ElementsAre;

TEST(FrameList, ReadsTheFarmsForms) {
  EXPECT_THAT(parse_frames("1-10x4, 010,3..4,1"), ElementsAre(1, 5, 9, 10, 3, 4));
  EXPECT_THAT(parse_frames("3-1x-1,-3--2"), ElementsAre(3, 2, 1, -3, -2));
  EXPECT_THAT([] { parse_frames("1-10:2"); }, testing::ThrowsMessage<InputError>(HasSubstr("1-10x2")));
  for (const char* bad : {"", "1,", "a", "1-", "1-9x0", "9-1x2", "1.5", "1-99999999", "99999999999999999999"})
    EXPECT_THROW(parse_frames(bad), InputError) << bad;
}

TEST(FrameList, FormatsWhatItReadsBackAndChunksWithoutLoss) {
  EXPECT_EQ(format_frames(std::vector{1, 2, 3, 7, 9, 11, 20}), "1-3,7-11x2,20");
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<int> frames;
    for (int frame = -20; frame < 20; ++frame) {
      if (frames.empty() || random.below(3) > 0) frames.push_back(trial % 2 == 0 ? frame : -frame);
    }
    ASSERT_EQ(parse_frames(format_frames(frames)), frames);
    std::vector<int> joined;
    for (int i = 1; i <= trial + 1; ++i)
      std::ranges::copy(chunk_of(frames, std::to_string(i) + "/" + std::to_string(trial + 1)),
                        std::back_inserter(joined));
    ASSERT_EQ(joined, frames);
  }
  EXPECT_THROW(chunk_of({}, "0/3"), InputError);
}

TEST(NamePattern, PadsAsTheFarmsDo) {
  for (const char* pattern : {"a.####.png", "a.%04d.png", "a.$F4.png"}) {
    EXPECT_EQ(NamePattern(pattern).for_frame(7), "a.0007.png");
    EXPECT_EQ(NamePattern(pattern).for_frame(-3), "a.-003.png");
    EXPECT_EQ(NamePattern(pattern).for_frame(12345), "a.12345.png");
  }
  EXPECT_EQ(NamePattern("#1 %d/50%done {} $FOO_##.png").for_frame(2), "#1 %d/50%done {} $FOO_02.png");
  EXPECT_FALSE(NamePattern("####/100% $Fee %s.png").has_token());
}

TEST_F(Threads, FollowTheTightestCgroupQuota) {
  write_file("v2/proc/self/cgroup", "0::/job/step\n");
  write_file("v2/sys/fs/cgroup/job/cpu.max", "150000 100000\n");
  write_file("v2/sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
  EXPECT_EQ(cgroup_quota("v2"), 1.5);
  write_file("v1/proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/job\n");
  write_file("v1/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  write_file("v1/sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_quota_us", "300000\n");
  write_file("v1/sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cgroup_quota("v1"), 3);
  EXPECT_EQ(cgroup_quota("none"), std::nullopt);

  write_file("v1/proc/self/cgroup", "4:cpuacct,cpu:/job\n");
  write_file("v1/proc/self/mountinfo",
             "25 18 0:22 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n"
             "26 18 0:23 / /sys/fs/cgroup/cpu,cpuacct rw shared:9 - cgroup cgroup rw,cpuacct,cpu\n");
  EXPECT_EQ(cgroup_quota("v1"), 3);
  write_file("box/proc/self/cgroup", "0::/pod/a/step\n");
  write_file("box/proc/self/mountinfo", "30 20 0:26 /pod/a /my\\040groups rw - cgroup2 none rw\n");
  write_file("box/my groups/step/cpu.max", "50000 100000\n");
  EXPECT_EQ(cgroup_quota("box"), 0.5);
}

TEST_F(Threads, OursDoNotLimitThoseOfTheProgramAroundUs) {
  const auto allowed = [] {
    return tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  };
  const tbb::global_control roomy(tbb::global_control::max_allowed_parallelism, 6);
  Scene scene = Scene::parse("objects: [{type: arrow, to: [1, 0, 0]}]");
  scene.render(1, {.width = 8, .height = 8, .threads = 1});
  EXPECT_EQ(allowed(), 6);
}

TEST_F(Threads, FollowAffinityAndTheFarmsVariables) {
  write_file("s.yaml", "image: {size: [8, 8]}\nobjects: [{type: box}]");
  for (const std::string limit :
       {"SLURM_CPUS_PER_TASK=1", "CUE_THREADS=1", "taskset -c $(taskset -cp $$ | sed 's/.*: //; s/[-,].*//')"}) {
    EXPECT_THAT(ok(limit + " beltrace render s.yaml -q --stats s.json && cat s.json"), HasSubstr("\"threads\":1,"))
        << limit;
  }
}

}  // namespace
}  // namespace beltrace
