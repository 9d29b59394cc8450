// The files in samples/, through the program's own `inspect` and tracer.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "grids/grid_file.h"
#include "support.h"

namespace beltrace {
namespace {

const fs::path grid_samples = BELTRACE_SOURCE "/tests/grids/samples";

std::string refusal_of(std::string_view bytes, const fs::path& name, const GridChoice& choice = {}) {
  try {
    parse_grid(bytes, name, choice);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

std::string replaced(std::string text, const std::string& old, const std::string& with) {
  return text.replace(text.find(old), old.size(), with);
}

TEST(GridFiles, EachSampleIsWhereItsFormatSays) {
  const Transform skewed = Transform::frame({x_axis, {0.5, 1, 0}, z_axis * 2}, {1, 2, 3}), crystal{skewed.rows};
  const Transform upright = Transform::frame({x_axis, y_axis, z_axis * 2}, {1, 2, 3});
  const Transform map = Transform::translation(z_axis * 3) * upright;
  const std::vector<std::tuple<std::string, Transform, size_t>> files{
      {"bohrs.cube", Transform::scaling(splat(0.529177210903)) * skewed, 1},
      {"orbitals.cube", skewed, 2},
      {"zipped.cube.gz", skewed, 2},
      {"CHGCAR.vasp", crystal, 2},
      {"LOCPOT.vasp", crystal, 1},
      {"floats.mrc", map, 1},
      {"halves.mrc", map, 1},
      {"gzip.nrrd", skewed, 1},
      {"bzip2.nrrd", skewed, 1},
      {"hex.nrrd", skewed, 1},
      {"ascii.nrrd", skewed, 1},
      {"detached.nhdr", skewed, 1},
      {"fields.nrrd", upright, 2},
      {"ascii.vti", skewed, 2},
      {"inline.vti", skewed, 2},
      {"zlib.vti", skewed, 2},
      {"lz4.vti", skewed, 2},
      {"lzma.vti", skewed, 2},
      {"rows.npy", {}, 1},
      {"columns.npy", {}, 2}};
  for (const auto& [name, to_space, fields] : files) {
    for (size_t index = 0; index < fields; ++index) {
      const GridFile file = read_grid(grid_samples / name, {"", index});
      const auto [nx, ny, nz] = file.samples.count();
      ASSERT_EQ(nx * ny * nz, 60) << name;
      for (int n = 0; n < 60; ++n) {
        const Vec3<int> at{n % nx, n / nx % ny, n / (nx * ny)};
        const Vec place = to_space.inverse().point(file.to_space.point(at.as<double>()));
        ASSERT_NEAR(file.scale.value_of(*file.samples.at(at.x, at.y, at.z)),
                    dot(place, Vec{20, 5, 1}) + 60.0 * index, 1e-5)
            << name;
      }
    }
    EXPECT_THROW(read_grid(grid_samples / name, {"", fields}), InputError) << name;
  }
  EXPECT_EQ(read_grid(grid_samples / "zlib.vti", {"second"}).range.low, 60);
  const GridFile density = read_grid(grid_samples / "CHGCAR.vasp", {});
  EXPECT_TRUE(density.is_periodic);
  EXPECT_EQ(density.atoms.at(0).element, 12);
  EXPECT_TRUE(near(density.atoms.at(1).position, Vec{2.5, 2, 5}));
}

TEST(GridFiles, ReadsNumbersAsFortranWritesThem) {
  EXPECT_THAT(numbers_of("-0.15E-010-0.25E-010 0.33004-101 -.336E-01 1.5-0.25 +2d2 1e-999"),
              testing::Pointwise(testing::DoubleEq(),
                                 {-0.15e-10, -0.25e-10, 0.33004e-101, -0.0336, 1.5, -0.25, 200.0, 0.0}));
  EXPECT_THAT(numbers_of("0.1E-010.2E-01"), testing::IsEmpty());
}

TEST(GridFiles, ACutFileIsRefusedWithItsPlace) {
  for (const fs::path name : {"bohrs.cube", "zipped.cube.gz", "LOCPOT.vasp", "floats.mrc", "gzip.nrrd",
                              "bzip2.nrrd", "ascii.nrrd", "inline.vti", "rows.npy"}) {
    const std::string whole = read_file(grid_samples / name);
    for (size_t size = 0; size + 14 < whole.size(); size += 3)
      ASSERT_NE(refusal_of(whole.substr(0, size), name), "") << name << size;
    EXPECT_THAT(refusal_of(whole.substr(0, whole.size() - 30), name),
                testing::ContainsRegex("at (line|byte) [0-9]+, .*cut short"))
        << name;
  }
}

TEST(GridFiles, DamageIsRefusedWithItsPlace) {
  const std::string cube = read_file(grid_samples / "bohrs.cube");
  EXPECT_THAT(refusal_of(replaced(cube, "7.00000E+00", "***********"), "a.cube"),
              HasSubstr("at line 9, '***********' is not a number"));
  EXPECT_THAT(refusal_of(cube + "1.0\n", "a.cube"), HasSubstr("at line 18, it goes on past"));
  EXPECT_THAT(refusal_of(replaced(cube, "5 0 0 2", "5 0 0 0"), "a.cube"), HasSubstr("span no volume"));
  EXPECT_THAT(refusal_of(replaced(cube, "5 0 0 2", "60000 0 0 2"), "a.cube"),
              HasSubstr("needs at least 1439999 more bytes"));
  EXPECT_THAT(refusal_of(replaced(read_file(grid_samples / "gzip.nrrd"), "3 4 5", "3000 4000 5000"), "a.nrrd"),
              HasSubstr("1024³"));
  for (const fs::path name : {"zipped.cube.gz", "gzip.nrrd", "bzip2.nrrd"}) {
    std::string bytes = read_file(grid_samples / name);
    bytes[bytes.size() - 7] ^= 1;  // In its check.
    EXPECT_THAT(refusal_of(bytes, name), HasSubstr("compressed data is damaged")) << name;
  }
  EXPECT_THAT(refusal_of(read_file(grid_samples / "ascii.vti"), "a.vti", {"third"}),
              HasSubstr("'first', 'second'"));
}

using GridScenes = InScratch;

TEST_F(GridScenes, InspectGivesTheRangeAndTheExtent) {
  write_file("s.yaml",
             fmt::format(
                 "fields: {{g: {{file: {}, index: 1}}, h: 2*g, w: sin(x)}}\nobjects: {{type: formula, f: g > 500}}",
                 (grid_samples / "orbitals.cube").string()));
  const auto fields = nlohmann::json::parse(ok("beltrace inspect s.yaml"))["fields"];
  EXPECT_EQ(fields[0]["range"].dump(), "[60.0,119.0]");
  EXPECT_EQ(fields[0]["extent"].dump(), "[[1.0,2.0,3.0],[4.5,5.0,11.0]]");
  EXPECT_EQ(fields[0]["shape"].dump(), "[3,4,5]");
  EXPECT_NEAR(fields[1]["range"][1].get<double>(), 238, 2);
  EXPECT_EQ(fields[2]["range"].dump(), "[-1.0,1.0]");
  EXPECT_THAT(sh("beltrace check s.yaml").err, HasSubstr("never reaches this level: g runs from 60 to 119"));
}

/// A cube file of a function, over [-3, 3]³ in ångströms.
std::string cube_of(const std::function<double(const Vec&)>& f) {
  std::string text = "\n\n2 -3 -3 -3\n-25 .25 0 0\n25 0 .25 0\n25 0 0 .25\n6 6 -0.7 0 0\n8 8 0.7 0 0\n";
  for (int n = 0; n < 25 * 25 * 25; ++n)
    text += fmt::format("{:.6g}\n", f(Vec3<int>{n / 625, n / 25 % 25, n % 25}.as<double>() / 4 - splat(3.0)));
  return text;
}

TEST_F(GridScenes, ABareFileShowsBothSignsAndItsAtoms) {
  write_file("it's #1.cube", cube_of([](const Vec& p) { return 1e-20 * p.y * std::exp(-length_squared(p)); }));
  Scene scene = Scene::load("it's #1.cube");
  const auto first_along = [&](const Xyz& from, const Xyz& towards) {
    const Ray ray{from, towards};
    return scene.cast({&ray, 1})[0].value_or(Hit{infinity, {}, {}, -1});
  };
  EXPECT_EQ(first_along({0, 5, 0}, {0, -1, 0}).object, 0);
  EXPECT_EQ(first_along({0, -5, 0}, {0, 1, 0}).object, 1);
  EXPECT_EQ(first_along({5, 0, 0}, {-1, 0, 0}).object, 2);
  const double before = first_along({0, 5, 0}, {0, -1, 0}).distance;
  EXPECT_THAT(before, testing::AllOf(testing::Gt(3), testing::Lt(4)));
  scene.set("parameters.level", "0.1");
  EXPECT_LT(first_along({0, 5, 0}, {0, -1, 0}).distance, before - 0.2);
  EXPECT_EQ(sh("beltrace render *.cube --draft -q -o a.png").err, "");
}

TEST_F(GridScenes, ASeriesGivesEachFrameItsFileAndHashesCoverThem) {
  const auto ball = [](double radius) {
    return cube_of([=](const Vec& p) { return length_squared(p) - radius * radius; });
  };
  for (const int frame : {1, 2, 3}) write_file(fmt::format("ball.{:02}.cube", frame), ball(0.5 * frame));
  write_file("s.yaml",
             "animation: {frames: 3}\nimage: {size: [16, 12]}\nrender: {samples: 1}\n"
             "fields: {g: {file: 'ball.##.cube'}}\nobjects: {type: formula, f: g}");
  for (const int frame : {1, 3}) {
    const Ray ray{{0.1, 0, 5}, {0, 0, -1}};
    EXPECT_NEAR(Scene::load("s.yaml").cast({&ray, 1}, frame)[0]->distance,
                5 - std::sqrt(square(0.5 * frame) - 0.01), 1e-3);
  }
  ok("for f in 1 2 3; do beltrace render s.yaml --frames $f -o 'f.#.png'; done; beltrace verify s.yaml -o "
     "'f.#.png'");
  write_file("bin/sbatch", "#!/bin/sh\nn=$(ls job* 2>/dev/null | wc -l); cat >job$n; echo 4$n\n");
  ok("chmod +x bin/sbatch && PATH=$PWD/bin:$PATH beltrace submit s.yaml --chunk-size 3 -o 'farm.#.png'");
  write_file("ball.02.cube", ball(2));
  EXPECT_EQ(sh("beltrace verify s.yaml -o 'f.#.png'").status, 1);
  fs::remove("ball.03.cube");
  ok("SLURM_ARRAY_TASK_ID=1 sh job0 && sh job1 && for f in 1 2 3; do oiiotool --fail 0 --diff f.$f.png "
     "farm.$f.png; done");
  EXPECT_THAT(sh("beltrace check s.yaml").err, HasSubstr("cannot read ball.03.cube"));
}

TEST_F(GridScenes, AHashCoversADetachedHeadersData) {
  for (const char* name : {"detached.nhdr", "detached.raw"}) fs::copy(grid_samples / name, name);
  const std::string frame = " detached.nhdr --size 8x8 --samples 1 -o f.png";
  ok("beltrace render" + frame + " && beltrace verify" + frame);
  write_file("detached.raw", "x" + read_file("detached.raw"));
  EXPECT_EQ(sh("beltrace verify" + frame).status, 1);
}

}  // namespace
}  // namespace beltrace
