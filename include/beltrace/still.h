#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "beltrace/image.h"

namespace beltrace {

struct Encoding;

/// An image with the bit depth and the resolution that its scene had, so that it can outlive the scene.
class Still {
 public:
  Still(Image image, const Encoding& encoding);

  /// In the format of the extension. The file appears only when whole.
  void save(const std::filesystem::path& path) const;
  /// What such a file would hold, for an extension such as "png".
  std::vector<unsigned char> encode(const std::string& extension) const;

  /// All of it, for another process that has this same version.
  std::string pack() const;
  /// Throws InputError if the bytes are not from pack().
  static Still unpack(const std::string& packed);

  Image image;

 private:
  std::shared_ptr<const Encoding> encoding_;
};

}  // namespace beltrace
