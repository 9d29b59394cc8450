// Pictures with their labels kept apart, so that in a PDF those are text.
#pragma once

#include "image/encode.h"
#include "image/overlay.h"

namespace beltrace {

struct PlacedPicture {
  const Image& image;
  const Overlay& overlay;
  Vec2<int> corner;  ///< Of its window.
};

struct Page {
  Vec2<int> size;  ///< In pixels.
  double pixels_per_point;
  std::vector<PlacedPicture> pictures;
  Overlay captions{};
};

void write_pdf(const fs::path& path, const Page& page, const Encoding& encoding);
/// Throws InputError if it is no whole PDF.
std::optional<Stamp> stamp_in_pdf(const fs::path& path);

/// Of a picture or a PDF, read quickly. Nothing if it has none, or cannot be opened.
std::optional<Stamp> stamp_in(const fs::path& path);

/// Throws InputError, with the choices, unless it is a picture's or a PDF's.
void require_frame_name(const fs::path& path);
/// As a PDF, or in any picture format.
void write_frame(const fs::path& path, Image image, const Overlay& overlay, double pixels_per_point,
                 const Encoding& encoding);

// A grid of pictures with letters and captions. Lengths are in pixels at the sheet's resolution.
struct Panel {
  Image image;
  Overlay overlay;   ///< Kept apart, so that in a PDF it is text.
  RichText caption;  ///< With its letter.
};

struct SheetLayout {
  double width_in_points = 0;
  double dpi = 300;
  int columns = 1;
  double gap_in_points = 6;
  double text_in_points = 9;
  bool letters = true;

  double pixels(double points) const { return points * dpi / 72; }
  int width() const { return static_cast<int>(std::lround(pixels(width_in_points))); }
  int panel_width() const { return static_cast<int>((width() - pixels(gap_in_points) * (columns - 1)) / columns); }
};

/// As PDF, or in any picture format. The panels must be `panel_width()` wide, and of one height.
void write_sheet(const fs::path& path, const std::vector<Panel>& panels, const SheetLayout& layout,
                 const Encoding& encoding);

}  // namespace beltrace
