// The only user of Poppler.
#pragma once

#include <cairo.h>

#include <memory>
#include <string>

namespace beltrace {

/// One that is damaged has no pages.
class PdfFile {
 public:
  /// The bytes must outlive it.
  explicit PdfFile(const std::string& bytes);
  explicit PdfFile(std::string&&) = delete;

  int page_count() const;
  std::string subject() const;
  /// From its top left, in points.
  void draw(int page, cairo_t* cairo) const;

 private:
  std::shared_ptr<void> document_;
};

}  // namespace beltrace
