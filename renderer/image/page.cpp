#include "image/page.h"

#include <cairo-pdf.h>

#include "beltrace/error.h"
#include "image/canvas.h"
#include "image/color.h"
#include "image/decode.h"
#include "image/pdf_file.h"

namespace beltrace {
namespace {

Surface to_surface(const Image& image, bool transparent) {
  Surface surface = own(cairo_image_surface_create(transparent ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24,
                                                   image.window.width, image.window.height));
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

void draw_picture(const PlacedPicture& picture, bool transparent, const Canvas& canvas) {
  const Window& window = picture.image.window;
  cairo_save(canvas.get());
  cairo_translate(canvas.get(), picture.corner.x - window.x, picture.corner.y - window.y);
  cairo_rectangle(canvas.get(), window.x, window.y, window.width, window.height);
  cairo_clip(canvas.get());
  cairo_set_source_surface(canvas.get(), to_surface(picture.image, transparent).get(), window.x, window.y);
  cairo_paint(canvas.get());
  for (const Mark& mark : picture.overlay) canvas.draw(mark);
  cairo_restore(canvas.get());
}

/// pdfTeX swaps a font in an included figure for its own of that name, though Cairo has encoded it afresh, and so
/// loses symbols. Each name gains a suffix in place of its indent, so that the PDF's offsets hold.
void rename_fonts(std::string& pdf) {
  for (const std::string_view key : {"\n   /BaseFont /", "\n   /FontName /"}) {
    for (size_t at = 0; (at = pdf.find(key, at)) != std::string::npos; ++at) {
      const size_t end = pdf.find('\n', at + 1);
      if (end != std::string::npos) pdf.replace(at + 1, end - at - 1, pdf.substr(at + 3, end - at - 3) + "-b");
    }
  }
}

}  // namespace

void write_pdf(const fs::path& path, const Page& page, const Encoding& encoding) {
  const double scale = 1 / page.pixels_per_point;
  std::string bytes;
  const auto collect = [](void* to, const unsigned char* data, unsigned size) {
    static_cast<std::string*>(to)->append(reinterpret_cast<const char*>(data), size);
    return CAIRO_STATUS_SUCCESS;
  };
  const Surface surface =
      own(cairo_pdf_surface_create_for_stream(collect, &bytes, page.size.x * scale, page.size.y * scale));
  // pdflatex warns of a later version than its own, and from 1.5 on Cairo may compress the fonts' names.
  cairo_pdf_surface_restrict_to_version(surface.get(), CAIRO_PDF_VERSION_1_4);
  if (const auto date = source_date("%Y-%m-%dT%H:%M:%SZ"))
    cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_CREATE_DATE, date->c_str());
  cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_CREATOR, "beltrace");
  if (encoding.stamp)
    cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_SUBJECT,
                                   encoding.stamp->description().c_str());
  Canvas canvas(surface);
  Overlay all = page.captions;
  for (const PlacedPicture& picture : page.pictures)
    all.insert(all.end(), picture.overlay.begin(), picture.overlay.end());
  canvas.share_fonts(all);
  cairo_scale(canvas.get(), scale, scale);
  for (const PlacedPicture& picture : page.pictures) draw_picture(picture, encoding.transparent, canvas);
  for (const Mark& mark : page.captions) canvas.draw(mark);
  const cairo_status_t drawn = cairo_status(canvas.get());
  cairo_surface_finish(surface.get());
  for (const cairo_status_t status : {drawn, cairo_surface_status(surface.get())}) {
    if (status != CAIRO_STATUS_SUCCESS)
      throw Error(std::string("cannot make the PDF: ") + cairo_status_to_string(status));
  }
  rename_fonts(bytes);
  write_file(path, bytes);
}

std::optional<Stamp> stamp_in_pdf(const fs::path& path) {
  const std::string bytes = read_file(path);
  const PdfFile file(bytes);
  if (!bytes.ends_with("%%EOF\n") || file.page_count() == 0) throw InputError(path.string() + " is damaged");
  return Stamp::parse(file.subject());
}

std::optional<Stamp> stamp_in(const fs::path& path) {
  if (std::error_code error; !fs::is_regular_file(path, error)) return std::nullopt;
  try {
    return extension_of(path) == "pdf" ? stamp_in_pdf(path) : stamp_in_header(path);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void require_frame_name(const fs::path& path) {
  if (!is_image_name(path) && extension_of(path) != "pdf")
    throw InputError(path.string() + ": unknown picture format; end the name in .png, .exr, .tif, .jpg or .pdf");
}

void write_frame(const fs::path& path, Image image, const Overlay& overlay, double pixels_per_point,
                 const Encoding& encoding) {
  if (extension_of(path) == "pdf")
    return write_pdf(
        path, {{image.window.width, image.window.height}, pixels_per_point, {{image, overlay, {0, 0}}}}, encoding);
  draw(overlay, image);
  write_image(path, image, encoding);
}

}  // namespace beltrace
