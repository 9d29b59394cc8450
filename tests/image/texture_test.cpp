#include <fmt/format.h>

#include "image/texture_file.h"
#include "support.h"

namespace beltrace {
namespace {

using TextureFile = InScratch;

const std::string samples = BELTRACE_SOURCE "/tests/image/samples/";

/// The middles of the top left, top right, bottom left and bottom right quarters.
testing::AssertionResult has_quarters(const std::string& file, const std::array<Color, 4>& colors,
                                      Purpose purpose = Purpose::picture) {
  const Bitmap bitmap = read_bitmap({file}, purpose);
  for (int i = 0; i < 4; ++i) {
    auto result = near(bitmap.at(i % 2 == 0 ? 0.25 : 0.75, i < 2 ? 0.75 : 0.25), colors[i], 0.05);
    if (!result) return result << " in quarter " << i << " of " << file;
  }
  return testing::AssertionSuccess();
}

constexpr Color red{1, 0, 0};
constexpr Color green{0, 1, 0};
constexpr Color blue{0, 0, 1};
constexpr Color white{1, 1, 1};
constexpr Color black{};

TEST_F(TextureFile, EachKindOfFileShowsItsPicture) {
  for (const char* name : {"rgb.png", "exif6.jpg", "rgba.webp", "layers.exr", "really_jpeg.png"})
    EXPECT_TRUE(has_quarters(samples + name, {red, green, blue, white}));
  EXPECT_TRUE(has_quarters(samples + "window.exr", {red, black, black, black}));
  EXPECT_TRUE(has_quarters(samples + "bit.tif", {white, black, black, white}));

  const std::string from = "oiiotool " + samples + "rgb.png ";
  ok(from + "--ch R,G,B,A=0.5 --premult -d half -o faint.exr -d uint16 -o faint.tif");
  ok(from + "--invert --attrib name Depth " + samples +
     "rgb.png --attrib name View.Combined --siappend -o parts.exr");
  ok(from + "--origin +100-7 --fullsize 32x32+100-7 -o moved.exr && cp faint.tif no-extension");
  for (const char* name : {"faint.exr", "faint.tif", "parts.exr", "moved.exr", "no-extension"})
    EXPECT_TRUE(has_quarters(name, {red, green, blue, white}));
}

TEST_F(TextureFile, EveryExifTurnIsUndoneExceptOnAMeshsOwn) {
  // What EXIF says the first row and the first column are, for 2 to 8.
  const std::array<std::array<Color, 4>, 7> shown{{{green, red, white, blue},
                                                   {white, blue, green, red},
                                                   {blue, white, red, green},
                                                   {red, blue, green, white},
                                                   {blue, red, white, green},
                                                   {white, green, blue, red},
                                                   {green, white, red, blue}}};
  for (size_t i = 0; i < shown.size(); ++i) {
    ok(fmt::format("oiiotool {}rgb.png --resample 48x16 --orientation {} -o a.tif", samples, i + 2));
    EXPECT_TRUE(has_quarters("a.tif", shown[i])) << i + 2;
    EXPECT_TRUE(has_quarters("a.tif", {red, green, blue, white}, Purpose::mesh_colors));
  }
}

}  // namespace
}  // namespace beltrace
