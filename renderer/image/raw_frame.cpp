#include "image/video.h"

#include <array>

#include "image/color.h"

namespace beltrace {
namespace {

/// In the levels of 8 bits.
Vec to_yuv(const Vec& rgb) {
  const double luma = dot(rgb, Vec{0.2126, 0.7152, 0.0722});
  return {16 + 219 * luma, 128 + 224 * (rgb.z - luma) / 1.8556, 128 + 224 * (rgb.x - luma) / 1.5748};
}

}  // namespace

const char* pixel_format(RawFormat format) {
  return std::array{"rgb24", "yuv444p", "yuv444p10le", "yuva444p10le"}[static_cast<size_t>(format)];
}

std::string raw_frame(const Decoded& image, int width, int height, RawFormat format) {
  const size_t pixels = static_cast<size_t>(width) * height;
  const bool keep_alpha = format == RawFormat::yuva_10_bits;
  const bool deep = keep_alpha || format == RawFormat::yuv_10_bits;
  std::string raw(pixels * (keep_alpha ? 4 : 3) * (deep ? 2 : 1), '\0');
  const auto put = [&](size_t place, double value) {
    const long level = std::lround(value);
    raw[deep ? 2 * place : place] = static_cast<char>(level);
    if (deep) raw[2 * place + 1] = static_cast<char>(level >> 8);
  };
  for (size_t i = 0; i < pixels; ++i) {
    const size_t x = std::min<size_t>(i % width, image.width - 1);
    const size_t y = std::min<size_t>(i / width, image.height - 1);
    const float* p = &image.rgba[4 * (y * image.width + x)];
    const double alpha = clamp<double>(p[3], 0, 1);
    Vec color = image.linear ? straight_srgb(p) : Vec{p[0], p[1], p[2]};
    if (!keep_alpha) color = mix(splat(1.0), color, alpha);
    const Vec levels = format == RawFormat::rgb ? color * 255 : to_yuv(color) * (deep ? 4 : 1);
    for (int c = 0; c < 3; ++c) put(format == RawFormat::rgb ? 3 * i + c : c * pixels + i, levels[c]);
    if (keep_alpha) put(3 * pixels + i, alpha * 1023);
  }
  return raw;
}

}  // namespace beltrace
