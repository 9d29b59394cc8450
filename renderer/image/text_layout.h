#pragma once

#include <pango/pangocairo.h>

#include <memory>

#include "image/overlay.h"

namespace beltrace {

/// Text is laid out at this size and scaled, so that its shape is the same at any resolution.
inline constexpr double layout_size = 100;

using Layout = std::unique_ptr<PangoLayout, decltype(&g_object_unref)>;

Layout lay_out(const Mark& mark);

/// For a mark that names no font.
inline std::string usual_family(const RichText::Run& run) {
  return run.serif ? "Liberation Serif" : "Liberation Sans";
}

}  // namespace beltrace
