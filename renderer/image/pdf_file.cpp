#include "image/pdf_file.h"

#include <poppler.h>

#include <mutex>

namespace beltrace {
namespace {

/// Poppler's fonts share one instance of FreeType.
std::mutex poppler_mutex;

PopplerDocument* as_document(const std::shared_ptr<void>& held) {
  return static_cast<PopplerDocument*>(held.get());
}

void release(void* document) {
  const std::lock_guard lock(poppler_mutex);
  if (document != nullptr) g_object_unref(document);
}

}  // namespace

PdfFile::PdfFile(const std::string& bytes) {
  if (bytes.empty()) return;
  const std::lock_guard lock(poppler_mutex);
  GBytes* view = g_bytes_new_static(bytes.data(), bytes.size());
  document_ = {poppler_document_new_from_bytes(view, nullptr, nullptr), release};
  g_bytes_unref(view);
}

int PdfFile::page_count() const { return document_ ? poppler_document_get_n_pages(as_document(document_)) : 0; }

std::string PdfFile::subject() const {
  const std::unique_ptr<gchar, decltype(&g_free)> text(
      document_ ? poppler_document_get_subject(as_document(document_)) : nullptr, g_free);
  return text ? text.get() : "";
}

void PdfFile::draw(int page, cairo_t* cairo) const {
  const std::lock_guard lock(poppler_mutex);
  PopplerPage* shown = poppler_document_get_page(as_document(document_), page);
  if (shown == nullptr) return;
  poppler_page_render_for_printing(shown, cairo);
  g_object_unref(shown);
}

}  // namespace beltrace
