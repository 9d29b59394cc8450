#include <fmt/format.h>

#include "image/decode.h"
#include "light/texture.h"
#include "support.h"

namespace beltrace {
namespace {

using TextureFile = InScratch;

const std::string samples = BELTRACE_SOURCE "/tests/image/samples/";

/// The middles of the top left, top right, bottom left and bottom right quarters.
testing::AssertionResult has_quarters(const std::string& file, const std::array<Color, 4>& colors,
                                      Purpose purpose = Purpose::picture) {
  const Picture picture{std::make_shared<const Bitmap>(read_bitmap({file}, purpose))};
  for (int i = 0; i < 4; ++i) {
    auto result = near(picture.texel_at({i % 2 == 0 ? 0.25 : 0.75, i < 2 ? 0.75 : 0.25, 0}), colors[i], 0.05);
    if (!result) return result << " in quarter " << i << " of " << file;
  }
  return testing::AssertionSuccess();
}

constexpr Color red{1, 0, 0};
constexpr Color green{0, 1, 0};
constexpr Color blue{0, 0, 1};
constexpr Color white{1, 1, 1};
constexpr Color grey{0.216, 0.216, 0.216};
constexpr Color black{};

TEST_F(TextureFile, EachKindOfFileShowsItsPicture) {
  for (const char* name : {"rgb.png", "exif6.jpg", "rgba.webp", "layers.exr", "really_jpeg.png"})
    EXPECT_TRUE(has_quarters(samples + name, {red, green, blue, grey}));
  EXPECT_TRUE(has_quarters(samples + "window.exr", {red, black, black, black}));
  EXPECT_TRUE(has_quarters(samples + "bit.tif", {black, white, black, white}));

  const std::string from = "oiiotool " + samples + "rgb.png ";
  const std::string linear = samples + "rgb.png --colorconvert sRGB linear ";
  ok(from + "--ch R,G,B,A=0.5 --premult -d uint16 -o faint.tif");
  ok("oiiotool " + linear + "--ch R,G,B,A=0.5 --premult -d half -o faint.exr");
  ok(from + "--invert --attrib name Depth " + linear + "--attrib name View.Combined --siappend -o parts.exr");
  ok("oiiotool " + linear + "--origin +100-7 --fullsize 32x32+100-7 -o moved.exr && cp faint.tif no-extension");
  for (const char* name : {"faint.exr", "faint.tif", "parts.exr", "moved.exr", "no-extension"})
    EXPECT_TRUE(has_quarters(name, {red, green, blue, grey}));
}

TEST_F(TextureFile, EveryExifTurnIsUndoneExceptOnAMeshsOwn) {
  // What EXIF says the first row and the first column are, for 2 to 8.
  const std::array<std::array<Color, 4>, 7> shown{{{green, red, grey, blue},
                                                   {grey, blue, green, red},
                                                   {blue, grey, red, green},
                                                   {red, blue, green, grey},
                                                   {blue, red, grey, green},
                                                   {grey, green, blue, red},
                                                   {green, grey, red, blue}}};
  for (size_t i = 0; i < shown.size(); ++i) {
    ok(fmt::format("oiiotool {}rgb.png --resample 48x16 --orientation {} -o a.tif", samples, i + 2));
    EXPECT_TRUE(has_quarters("a.tif", shown[i])) << i + 2;
    EXPECT_TRUE(has_quarters("a.tif", {red, green, blue, grey}, Purpose::mesh_colors));
  }
}

}  // namespace
}  // namespace beltrace
