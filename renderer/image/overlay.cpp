#include "image/overlay.h"

#include "image/canvas.h"
#include "image/color.h"

namespace beltrace {

// Blended in sRGB, as a PDF viewer would, since fonts are designed for that.
void draw(const Overlay& overlay, Image& image) {
  if (overlay.empty()) return;
  const Window& window = image.window;
  const Surface surface = own(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, window.width, window.height));
  const Canvas canvas(surface);
  cairo_translate(canvas.get(), -window.x, -window.y);
  for (const Mark& mark : overlay) canvas.draw(mark);
  cairo_surface_flush(surface.get());

  const auto* ink = reinterpret_cast<const uint32_t*>(cairo_image_surface_get_data(surface.get()));
  for (int y = window.y; y < window.y + window.height; ++y) {
    for (int x = window.x; x < window.x + window.width; ++x, ++ink) {
      if (*ink == 0) continue;
      const auto byte = [&](unsigned shift) { return (*ink >> shift & 0xFFU) / 255.0; };
      float* p = image.at(x, y);
      const double shows = p[3] * (1 - byte(24));
      const Vec under = shows > 0 ? to_srgb(Color{p[0], p[1], p[2]} / p[3]) * shows : Vec();
      const double alpha = byte(24) + shows;
      const Color color = from_srgb((Vec{byte(16), byte(8), byte(0)} + under) / alpha) * alpha;
      for (int c = 0; c < 4; ++c) p[c] = static_cast<float>(c < 3 ? color[c] : alpha);
    }
  }
}

Bitmap paint(const Overlay& overlay, int width, int height, const Color& ground) {
  Image image{width, height, {0, 0, width, height}, {"R", "G", "B", "A"}, {}};
  const Vec3<float> fill = ground.as<float>();
  for (size_t i = 0; i < image.window.area(); ++i) image.pixels.insert(image.pixels.end(), {fill.x, fill.y, fill.z, 1});
  draw(overlay, image);
  Bitmap bitmap{width, height, {}};
  for (size_t i = 0; i < image.pixels.size(); i += 4) bitmap.texels.push_back({image.pixels[i], image.pixels[i + 1], image.pixels[i + 2]});
  return bitmap;
}

}  // namespace beltrace
