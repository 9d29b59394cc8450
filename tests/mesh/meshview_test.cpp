// Meshview's additions to Geomview's formats, and faces that other programs leave for the reader to mend.
#include "mesh/flat.h"
#include "mesh/measures.h"

namespace beltrace {
namespace {

using Meshview = InScratch;

const std::string red = " 1 0 0 1 ", green = " 0 1 0 1 ", blue = " 0 0 1 1 ";

TEST_F(Meshview, EachSideTakesItsVerticesColourOrElseItsFacesOrElseItsObjects) {
  const auto square = [](const std::string& header, const std::string& at_vertex, const std::string& corners) {
    return fmt::format("{0}\n4 1 0\n-1.0-1.0 0{1}\n1 -1 0{1}\n1 1 0{1}\n-1 1 0{1}\n4 {2}\n", header, at_vertex,
                       corners);
  };
  for (const auto& [corners, side] : {std::pair<std::string, size_t>{"0 1 2 3", 0}, {"3 2 1 0", 1}}) {
    for (const auto& [text, colors] : std::map<std::string, std::string>{
             {square("OFFCC" + red + blue, "", corners), "RB"},
             {square("DDOFFCC" + red + blue, "", corners + green + red), "GR"},
             {square("DOFF", "", corners + green), "GG"},
             {square("CCDDOFFCC" + red + blue, blue + green, corners + green + red), "BG"}}) {
      write_file("a.off", text);
      EXPECT_EQ(quarters("a.off"), std::string(4, colors[side])) << text;
    }
  }
}

TEST_F(Meshview, DotsAndLinesHaveTheirPlacesAndSizes) {
  const std::string points = "0 0 0\n2 0 0\n2 2 0\n";
  for (const auto& [text, expected] :
       std::map<std::string, std::string>{{"DOT 3\n" + points, "X--"},
                                          {"OFF 3 0 0\n" + points, "X--"},
                                          {"LINE 3 1\n" + points + "0 2", "--X"},
                                          {"LINE_STRIP 3 0\n" + points, "XX-"},
                                          {"MESH 3 1\n" + points, "XX-"},
                                          {"LINE_LOOPC" + red + "3 0\n" + points, "XXX"},
                                          {"SLINE_LOOP 2 3 0\n" + points, "---"}}) {
    write_file("a", text);
    std::string met;
    for (const auto& hit : Scene::parse("objects: {type: mesh, file: a, edge_radius: 0.1}")
                               .cast(std::array{Ray{{2.08, 0, 1}, {0, 0, -1}}, Ray{{1, -0.08, 1}, {0, 0, -1}},
                                                Ray{{1, 1.1, 1}, {0, 0, -1}}}))
      met += hit ? 'X' : '-';
    EXPECT_EQ(met, expected) << text;
  }
}

TEST_F(Meshview, FramesPlayThroughTheShotOrGoByPose) {
  fs::create_directory("parts");
  for (const int i : {0, 1, 2}) {
    write_file(fmt::format("parts/{}.mesh", i), fmt::format("ZMESH 2 2  {0} {0} {0} {0}", i * i));
    write_file(fmt::format("parts/{}.lst", i), fmt::format("LIST\n../parts/{}.mesh\n", i));
  }
  write_file("a.frm", "FRAMES\n3\nparts/0.lst\nparts/1.lst\nparts/2.lst\n");
  Timeline bare = Timeline::load("a.frm");
  EXPECT_EQ(bare.frame_count(), 25);
  for (const auto& [frame, height] : {std::pair{1, 0.0}, {7, 0.5}, {19, 2.5}, {25, 4.0}})
    EXPECT_NEAR(triangles_of(bare.state_at(frame).objects.at(0)).bounds().high.z, height, 1e-5) << frame;
  EXPECT_NEAR(triangles_of("{type: mesh, file: a.frm, pose: 1.25}").bounds().high.z, 1.75, 1e-5);
  EXPECT_THAT(errors_of("objects: {type: mesh, file: a.frm, pose: 3}"), HasSubstr("from 0 to 2"));
}

TEST_F(Meshview, CellsArePassedOver) {
  write_file("a.off",
             "4OFF\n4 4 6 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n3 0 1 2\n3 0 1 3\n3 0 2 3\n3 1 2 3\n4 0 1 2 3\n");
  EXPECT_NEAR(area_of(triangles_of("{type: mesh, file: a.off, view4: {}}")), 1.5 + std::sqrt(3) / 2, 1e-6);
  EXPECT_EQ(warnings_of("objects: {type: mesh, file: a.off, view4: {}}"), "");
}

TEST_F(Meshview, AStarCoversWhatItsOutlineWindsRound) {
  for (const auto& [n, step] : {std::pair{5, 2}, {7, 3}, {8, 3}, {10, 3}}) {
    std::string text = fmt::format("OFF {} 1 0\n", n), face = std::to_string(n);
    for (int i = 0; i < n; ++i) {
      const auto [sine, cosine] = sin_cos(2 * pi * i / n);
      text += fmt::format("{} {} {}\n", cosine, 0.6 * sine, 0.8 * sine);
      face += fmt::format(" {}", i * step % n);
    }
    write_file("a.off", text + face);
    const double inner = std::cos(pi * step / n) / std::cos(pi * (step - 1) / n);
    for (const std::string keys : {"", ", view4: {}"}) {
      const Mesh mesh = triangles_of("{type: mesh, file: a.off" + keys + "}");
      Vec area;
      for (const Mesh::Triangle& t : mesh.triangles) area += mesh.area_vector(t) / 2;
      EXPECT_TRUE(near(area, Vec{0, -0.8, 0.6} * (n * inner * std::sin(pi / n)), 1e-5)) << n << keys;
      EXPECT_NEAR(area_of(mesh), length(area), 1e-5);
    }
  }
}

TEST_F(Meshview, FacesThatTouchANanAreLeftOut) {
  write_file("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv nan 1 0\nf 1 2 3\nf 2 4 3\n");
  for (const std::string keys :
       {"file: a.obj", "file: a.obj, show: [faces], fit: 1",
        "vertices: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [.nan, 1, 0]], faces: [[0, 1, 2], [1, 3, 2]]"})
    EXPECT_NEAR(area_of(triangles_of("{type: mesh, " + keys + "}")), 0.5, 1e-6) << keys;
  EXPECT_THAT(warnings_of("objects: {type: mesh, file: a.obj}"), HasSubstr("NaN"));
}

TEST_F(Meshview, ABareFileHasNoFalsePlaceAndIsNotSeenEdgeOn) {
  write_file("a.off", "OFF\n3 1 0\n0 0 0\n");
  const Outcome outcome = sh("beltrace check a.off");
  EXPECT_THAT(outcome.out + outcome.err, testing::StartsWith("a.off: cannot read"));
  write_file("a.4mesh", "4MESH 2 2  0 0 -1 -1  0 0 1 -1  0 0 -1 1  0 0 1 1");
  EXPECT_GT(area_of(triangles_of(Timeline::load("a.4mesh").state_at(1).objects.at(0))), 1);
}

}  // namespace
}  // namespace beltrace
