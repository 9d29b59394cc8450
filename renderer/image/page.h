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

/// Throws InputError, with the choices, unless it is a picture's or a PDF's.
void require_frame_name(const fs::path& path);
/// As a PDF, or in any picture format.
void write_frame(const fs::path& path, Image image, const Overlay& overlay, double pixels_per_point,
                 const Encoding& encoding);

}  // namespace beltrace
