#include "image/page.h"

#include <algorithm>

namespace beltrace {
namespace {

class Grid {
 public:
  Grid(const std::vector<Panel>& panels, const SheetLayout& layout) : panels_(panels), layout_(layout) {
    const double text = layout.pixels(layout.text_in_points);
    double caption = 0;
    for (const Panel& panel : panels) {
      if (!panel.caption.runs.empty())
        caption = max(caption, size_of({.text = panel.caption, .size = text}).y + 0.6 * text);
    }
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

Page to_page(const std::vector<Panel>& panels, const SheetLayout& layout) {
  const Grid grid(panels, layout);
  Page page{{layout.width(), grid.height()}, layout.width() / layout.width_in_points, {}, grid.captions()};
  for (size_t i = 0; i < panels.size(); ++i)
    page.pictures.push_back({panels[i].image, panels[i].overlay, grid.corner(i)});
  return page;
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
    write_pdf(path, to_page(panels, layout), encoding);
  } else {
    write_image(path, to_picture(panels, layout, encoding.transparent), encoding);
  }
}

}  // namespace beltrace
