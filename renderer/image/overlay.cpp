#include "image/overlay.h"

#include "image/canvas.h"
#include "image/color.h"
#include "image/text/text_layout.h"

namespace beltrace {

namespace {

Window overlap(const Window& a, const Window& b) {
  const int x = std::max(a.x, b.x);
  const int y = std::max(a.y, b.y);
  return {x, y, std::max(std::min(a.x + a.width, b.x + b.width) - x, 0),
          std::max(std::min(a.y + a.height, b.y + b.height) - y, 0)};
}

Window extent_of(const Mark& mark, const Image& image) {
  const cairo_rectangle_t picture{0, 0, 1.0 * image.full_width, 1.0 * image.full_height};
  const Surface record = own(cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, &picture));
  Canvas(record).draw(mark);
  cairo_rectangle_t ink{};
  cairo_recording_surface_ink_extents(record.get(), &ink.x, &ink.y, &ink.width, &ink.height);
  return {static_cast<int>(ink.x), static_cast<int>(ink.y), static_cast<int>(ink.width) + 1,
          static_cast<int>(ink.height) + 1};
}

/// In sRGB, as a PDF viewer would, since fonts are designed for that.
void blend(uint32_t ink, float* pixel) {
  const auto byte = [&](unsigned shift) { return (ink >> shift & 0xFFU) / 255.0; };
  const double shows = pixel[3] * (1 - byte(24));
  const Vec under = straight_srgb(pixel) * shows;
  const double alpha = byte(24) + shows;
  const Color color = from_srgb((Vec{byte(16), byte(8), byte(0)} + under) / alpha) * alpha;
  for (int c = 0; c < 4; ++c) pixel[c] = static_cast<float>(c < 3 ? color[c] : alpha);
}

}  // namespace

Vec2<double> size_of(const Mark& mark) {
  const TextBox box = lay_out(mark.text, mark.font, 0);
  return {box.width * mark.size, box.depth * mark.size};
}

// Each mark is drawn whole even in a crop, because Cairo antialiases a shape differently once it is clipped.
void draw(const Overlay& overlay, Image& image) {
  for (const Mark& mark : overlay) {
    const Window extent = extent_of(mark, image);
    const Window shown = overlap(extent, image.window);
    if (shown.area() == 0) continue;
    const Surface surface = own(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, extent.width, extent.height));
    const Canvas canvas(surface);
    cairo_translate(canvas.get(), -extent.x, -extent.y);
    canvas.draw(mark);
    cairo_surface_flush(surface.get());
    const auto* inks = reinterpret_cast<const uint32_t*>(cairo_image_surface_get_data(surface.get()));
    for (int y = shown.y; y < shown.y + shown.height; ++y) {
      for (int x = shown.x; x < shown.x + shown.width; ++x) {
        if (const uint32_t ink = inks[(y - extent.y) * extent.width + x - extent.x]; ink != 0)
          blend(ink, image.at(x, y));
      }
    }
  }
}

Bitmap paint(const Overlay& overlay, int width, int height, const Color& ground) {
  Image image{width, height, {0, 0, width, height}, {"R", "G", "B", "A"}, {}};
  const Vec3<float> fill = ground.as<float>();
  for (size_t i = 0; i < image.window.area(); ++i)
    image.pixels.insert(image.pixels.end(), {fill.x, fill.y, fill.z, 1});
  draw(overlay, image);
  Bitmap bitmap{width, height, {}};
  for (size_t i = 0; i < image.pixels.size(); i += 4)
    bitmap.texels.push_back({image.pixels[i], image.pixels[i + 1], image.pixels[i + 2]});
  return bitmap;
}

}  // namespace beltrace
