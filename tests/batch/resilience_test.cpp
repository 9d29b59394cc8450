#include <fmt/format.h>

#include "simd/target.h"
#include "support.h"

namespace beltrace {
namespace {

using testing::Not;

class Batch : public InScratch {
 protected:
  void SetUp() override {
    InScratch::SetUp();
    write_file("ball.obj", sphere_obj(4));
    write_file("s.yaml", R"(
image: {size: [96, 64]}
render: {samples: 64}
animation: {frames: 24}
objects:
  - {type: belts, deform: {type: spin, angle: 300*time}}
  - {type: mesh, file: ball.obj, scale: 0.2})");
  }

  /// Starts a render as $p, and returns when it has reported this much progress.
  static std::string started(const std::string& arguments, int percent) {
    return fmt::format(
        ": >log; set -m; beltrace render s.yaml --progress json {} 2>log & p=$!\n"
        "until [[ $(grep -c percent log) -gt {} ]] || ! kill -0 $p; do sleep 0.005; done\n",
        arguments, percent);
  }
};

TEST_F(Batch, KilledAtRandomMomentsItResumesToTheSamePixels) {
  ok("beltrace render s.yaml -q -o 'whole/##.exr'");
  Random random(1);
  for (int kill = 0; kill < 6; ++kill) {
    sh(started("-o 'f/##.exr' --skip-existing --checkpoint 0.005", static_cast<int>(random.below(20))) +
       fmt::format("sleep {:.3f}; kill -KILL $p; wait $p", random.between(0, 0.02)));
    const Outcome verdict = sh("beltrace verify s.yaml -o 'f/##.exr'");
    EXPECT_THAT(verdict.err, testing::AllOf(Not(HasSubstr("damaged")), Not(HasSubstr("stale"))));
  }
  ok("beltrace render s.yaml -q -o 'f/##.exr' --skip-existing");
  EXPECT_EQ(ok("ls -A f"), ok("ls -A whole"));
  ok("oiiotool --frames 1-24 --fail 0 'f/@@.exr' 'whole/@@.exr' --diff");
}

TEST_F(Batch, SignalSavesACheckpointThatResumesToTheSamePixels) {
  const std::string frame = "--frames 5 --samples 1024 ";
  ok("beltrace render s.yaml -q -o whole.exr " + frame);
  for (const auto& [signal, status] : {std::pair{"TERM", 143}, {"INT", 130}, {"HUP", 129}}) {
    EXPECT_EQ(sh(started(frame + "-o a.exr", 4) + fmt::format("kill -{} $p; wait $p", signal)).status, status);
    EXPECT_FALSE(fs::exists("a.exr"));
    EXPECT_THAT(ok("beltrace render s.yaml -q -o a.exr --stats s.json " + frame + "&& cat s.json"),
                HasSubstr("\"resumed\":true"));
    ok("oiiotool --fail 0 a.exr whole.exr --diff && rm a.exr && ! ls .a.exr.checkpoint");
  }
  sh(started(frame + "-o a.exr", 4) + "kill $p; wait $p");
  const Outcome damaged = sh(
      "printf x | dd of=.a.exr.checkpoint bs=1 seek=900 conv=notrunc; beltrace render s.yaml -q -o a.exr " + frame);
  EXPECT_THAT(damaged.err, HasSubstr("starts afresh"));
  ok("oiiotool --fail 0 a.exr whole.exr --diff");
}

TEST_F(Batch, FailedWriteLeavesTheOldFileAndSaysSo) {
  for (const std::string name : {"a.exr", "a.png", "a.tif", "a.jpg"}) {
    write_file("f/" + name, "old");
    const Outcome outcome = sh("ulimit -f 1; beltrace render s.yaml -q --frames 1 -o f/" + name);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("cannot write f/" + name));
    EXPECT_EQ(read_file("f/" + name), "old");
  }
  EXPECT_EQ(ok("ls -A f | wc -l"), "4\n");
  EXPECT_EQ(sh("beltrace render s.yaml --frames 1 -o s.yaml/a.png").status, 1);
  EXPECT_EQ(sh("beltrace inspect s.yaml >/dev/full").status, 1);
}

TEST_F(Batch, TwoProcessesOnTheSameFramesDoNoHarm) {
  ok("r='beltrace render s.yaml -q -o f/##.png --samples 8 --checkpoint 0'; $r & p=$!; $r && wait $p");
  ok("beltrace verify s.yaml -o f/##.png --samples 8");
}

TEST_F(Batch, CleaningSparesATemporaryFileInUse) {
  write_file("f/.beltrace-00.tmp", "abandoned");
  write_file("f/mine.tmp", "not beltrace's");
  PendingFile pending("f/a.png");
  remove_abandoned("f");
  EXPECT_FALSE(fs::exists("f/.beltrace-00.tmp"));
  pending.commit();
  EXPECT_EQ(ok("ls -A f"), "a.png\nmine.tmp\n");
}

TEST_F(Batch, VerifyFindsMissingDamagedAndStaleFramesInEveryFormat) {
  for (const std::string type : {"png", "exr", "tif", "jpg"}) {
    const std::string job = fmt::format(" s.yaml --samples 1 -o 'f/#.{}' ", type);
    ok(fmt::format(
        "beltrace render {0} -q --frames 1-8 && beltrace render {0} -q --frames 6 --set render.seed=1 &&"
        "rm f/2.{1} && truncate -s -9 f/3.{1} && truncate -s 700 f/4.{1} && cp f/1.{1} f/8.{1}",
        job, type));
    const Outcome verdict = sh("beltrace verify" + job + "--frames 1-8");
    EXPECT_EQ(verdict.status, 1);
    EXPECT_EQ(verdict.out, "2-4,6,8\n") << type;
    EXPECT_THAT(sh("beltrace render" + job + "--frames 1-8 --skip-existing").err,
                HasSubstr("Rendered 5 frames and kept 3"));
    ok("beltrace verify" + job + "--frames 1-8");
  }
}

TEST_F(Batch, HashFollowsAssetsAndOptionsButNotLayout) {
  const std::string job = " s.yaml --samples 1 --frames 1 -o a.png";
  ok("beltrace render" + job + " && echo '  # a note' >>s.yaml && beltrace verify" + job + " --threads 1");
  const std::string pinned = fmt::format("--simd {}", name_of(choose_simd()));
  for (const std::string change :
       {"--size 96x63", "--tracer paper", pinned.c_str(), "--crop 0,0,9,9", "--set camera.fov=31"}) {
    EXPECT_EQ(sh(fmt::format("beltrace verify{} {}", job, change)).status, 1) << change;
  }
  EXPECT_EQ(sh("echo 'v 1 2 3' >>ball.obj; beltrace verify" + job).status, 1);
}

TEST_F(Batch, SubmitScriptsKeepPathsAsTextAndRenderTheSnapshot) {
  // A stand-in for sbatch, which keeps the scripts for the test to run.
  write_file("bin/sbatch",
             "#!/bin/sh\nn=$(ls job* 2>/dev/null | wc -l); cat >job$n; echo \"$@\" >arguments$n; echo 4$n\n");
  const std::string target = R"( -o "it's \$(touch hacked) 100%j \"x\"/##.png" --samples 1 --frames 1-5 )";
  const std::string submit =
      "chmod +x bin/sbatch; PATH=$PWD/bin:$PATH beltrace submit s.yaml --chunk-size 2 --max-running 2" + target;
  EXPECT_THAT(ok(submit + "--dry-run"), HasSubstr("#SBATCH --array=1-3%2"));
  EXPECT_EQ(ok("ls"), "ball.obj\nbin\ns.yaml\n");
  EXPECT_EQ(ok(submit + "--video v.mp4 -- --time=5"), "40\n41\n");
  EXPECT_THAT(read_file("arguments1"), HasSubstr("--time=5 --dependency=afterany:40"));
  ok("mkdir away; mv s.yaml ball.obj away; for i in 1 3; do SLURM_ARRAY_TASK_ID=$i sh job0; done; ! sh job1; mv "
     "away/* .");
  EXPECT_THAT(ok(submit + "--dry-run"), HasSubstr("--frames=3-4 --chunk"));
  ok("SLURM_ARRAY_TASK_ID=2 sh job0 && sh job1 && test -s v.mp4 && ! test -e hacked && beltrace verify s.yaml" +
     target);
}

TEST_F(Batch, SubmitReadsPastABannerAndFollowsTheCluster) {
  write_file(
      "bin/sbatch",
      "#!/bin/sh\ncat >/dev/null; echo \"$@\" >>arguments; echo 'Welcome; 2 jobs'; echo 7; echo '42;b'; echo\n");
  EXPECT_EQ(ok("chmod +x bin/sbatch; PATH=$PWD/bin:$PATH beltrace submit s.yaml -o 'f/#.png' -- -M a,b"),
            "42\n42\n");
  EXPECT_EQ(read_file("arguments"), "--parsable -M a,b\n--parsable -M a,b --dependency=afterany:42 --clusters=b\n");
}

TEST_F(Batch, TheSnapshotHoldsFilesNamedAbsolutelyOrThroughLinks) {
  write_file("bin/sbatch", "#!/bin/sh\nn=$(ls job* 2>/dev/null | wc -l); cat >job$n; echo 4$n\n");
  write_file("store/maps/t.png", read_file(BELTRACE_SOURCE "/tests/mesh/samples/t.png"));
  write_file("store/red.png", read_file(BELTRACE_SOURCE "/tests/mesh/samples/red.png"));
  write_file("store/models/a.mtl",
             "newmtl a\nmap_Ke ../red.png\nmap_Kd " + fs::absolute("store/maps/t.png").string());
  write_file("store/models/a.obj", "mtllib a.mtl\nusemtl a\n" + sphere_obj(4));
  write_file("red.png", read_file("store/maps/t.png"));  // Where link/.. would lead, as text.
  fs::create_directory_symlink("store/models", "link");
  write_file("s.yaml", R"(
image: {size: [16, 16]}
objects:
  - {type: mesh, file: link/a.obj}
  - {type: box, translate: [2, 0, 0], material: {type: diffuse, color: {type: image, file: link/../red.png}}}
  - {type: box, translate: [4, 0, 0], material: {type: diffuse, color: {type: image, file: red.png}}})");
  ok("beltrace render s.yaml -q -o here.exr && chmod +x bin/sbatch && PATH=$PWD/bin:$PATH beltrace submit s.yaml "
     "-o 'f/#.exr'");
  ok("mv store away && SLURM_ARRAY_TASK_ID=1 sh job0 && sh job1 && mv away store");
  ok("beltrace verify s.yaml -o 'f/#.exr' && oiiotool --fail 0 --diff here.exr f/1.exr");
}

}  // namespace
}  // namespace beltrace
