#include "image/sheet.h"

#include <cairo-pdf.h>

#include <algorithm>

#include "beltrace/error.h"
#include "image/canvas.h"
#include "image/color.h"

namespace beltrace {
namespace {

/// a to z, then aa.
std::string letter(size_t index) {
  return (index >= 26 ? letter(index / 26 - 1) : "") + static_cast<char>('a' + index % 26);
}

class Grid {
 public:
  Grid(const std::vector<Panel>& panels, const SheetLayout& layout) : panels_(panels), layout_(layout) {
    double lines = layout.letters ? 1 : 0;
    for (const Panel& panel : panels) {
      double own = panel.caption.runs.empty() ? 0 : 1;
      for (const RichText::Run& run : panel.caption.runs)
        own += static_cast<double>(std::ranges::count(run.text, '\n'));
      lines = max(lines, own);
    }
    const double caption = lines > 0 ? layout.pixels(layout.text_in_points) * (0.5 + 1.3 * lines) : 0;
    pitch_ = panels.front().image.full_height + static_cast<int>(caption + layout.pixels(layout.gap_in_points));
  }

  int height() const {
    return corner(panels_.size() - 1).y + pitch_ - static_cast<int>(layout_.pixels(layout_.gap_in_points));
  }

  Vec2<int> corner(size_t index) const {
    const int column = static_cast<int>(index) % layout_.columns;
    return {column * (layout_.width() - layout_.panel_width()) / std::max(layout_.columns - 1, 1),
            static_cast<int>(index) / layout_.columns * pitch_};
  }

  Overlay captions() const {
    Overlay marks;
    for (size_t i = 0; i < panels_.size(); ++i) {
      Mark mark{.text = panels_[i].caption, .anchor = {0.5, 0}, .size = layout_.pixels(layout_.text_in_points)};
      auto& runs = mark.text.runs;
      if (layout_.letters)
        runs.insert(runs.begin(), {.text = "(" + letter(i) + (runs.empty() ? ")" : ") "), .bold = true});
      mark.at = {corner(i).x + layout_.panel_width() / 2.0,
                 corner(i).y + panels_[i].image.full_height + 0.3 * mark.size};
      marks.push_back(std::move(mark));
    }
    return marks;
  }

 private:
  const std::vector<Panel>& panels_;
  const SheetLayout& layout_;
  int pitch_;
};

Surface to_surface(const Image& image, bool transparent) {
  Surface surface = own(cairo_image_surface_create(transparent ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24,
                                                   image.full_width, image.full_height));
  auto* out = reinterpret_cast<uint32_t*>(cairo_image_surface_get_data(surface.get()));
  for (size_t i = 0; i < image.pixels.size(); i += image.channels.size()) {
    const float* p = &image.pixels[i];
    const Vec color = straight_srgb(p) * p[3];
    const auto byte = [](double x) { return static_cast<uint32_t>(std::lround(clamp(x, 0, 1) * 255)); };
    *out++ = byte(p[3]) << 24U | byte(color.x) << 16U | byte(color.y) << 8U | byte(color.z);
  }
  cairo_surface_mark_dirty(surface.get());
  return surface;
}

std::string to_pdf(const std::vector<Panel>& panels, const SheetLayout& layout, bool transparent) {
  const Grid grid(panels, layout);
  const double scale = layout.width_in_points / layout.width();
  std::string bytes;
  const auto collect = [](void* to, const unsigned char* data, unsigned size) {
    static_cast<std::string*>(to)->append(reinterpret_cast<const char*>(data), size);
    return CAIRO_STATUS_SUCCESS;
  };
  const Surface page =
      own(cairo_pdf_surface_create_for_stream(collect, &bytes, layout.width_in_points, grid.height() * scale));
  cairo_pdf_surface_set_metadata(page.get(), CAIRO_PDF_METADATA_CREATOR, "beltrace");
  const Canvas canvas(page);
  cairo_scale(canvas.get(), scale, scale);
  for (size_t i = 0; i < panels.size(); ++i) {
    const Image& image = panels[i].image;
    cairo_save(canvas.get());
    cairo_translate(canvas.get(), grid.corner(i).x, grid.corner(i).y);
    cairo_rectangle(canvas.get(), 0, 0, image.full_width, image.full_height);
    cairo_clip(canvas.get());
    cairo_set_source_surface(canvas.get(), to_surface(image, transparent).get(), 0, 0);
    cairo_paint(canvas.get());
    for (const Mark& mark : panels[i].overlay) canvas.draw(mark);
    cairo_restore(canvas.get());
  }
  for (const Mark& mark : grid.captions()) canvas.draw(mark);
  const cairo_status_t drawn = cairo_status(canvas.get());
  cairo_surface_finish(page.get());
  for (const cairo_status_t status : {drawn, cairo_surface_status(page.get())}) {
    if (status != CAIRO_STATUS_SUCCESS)
      throw Error(std::string("cannot make the PDF: ") + cairo_status_to_string(status));
  }
  return bytes;
}

Image to_picture(const std::vector<Panel>& panels, const SheetLayout& layout, bool transparent) {
  const Grid grid(panels, layout);
  Image page{layout.width(), grid.height(), {0, 0, layout.width(), grid.height()}, {"R", "G", "B", "A"}, {}};
  page.pixels.assign(4 * page.window.area(), transparent ? 0.0F : 1.0F);
  for (size_t i = 0; i < panels.size(); ++i) {
    Image image = panels[i].image;
    draw(panels[i].overlay, image);
    for (int y = 0; y < image.full_height; ++y) {
      for (int x = 0; x < image.full_width; ++x)
        std::copy_n(image.at(x, y), 4, page.at(grid.corner(i).x + x, grid.corner(i).y + y));
    }
  }
  draw(grid.captions(), page);
  return page;
}

}  // namespace

void write_sheet(const fs::path& path, const std::vector<Panel>& panels, const SheetLayout& layout,
                 const Encoding& encoding) {
  if (extension_of(path) == "pdf") {
    write_file(path, to_pdf(panels, layout, encoding.transparent));
  } else {
    write_image(path, to_picture(panels, layout, encoding.transparent), encoding);
  }
}

}  // namespace beltrace
