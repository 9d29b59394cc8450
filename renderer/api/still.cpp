#include "api/state.h"

namespace beltrace {

void require_whole(const Image& image) {
  if (image.channels.size() < 4 || image.pixels.empty() ||
      image.pixels.size() != image.window.area() * image.channels.size())
    throw InputError("the image's pixels do not match its window and channels; pass one from render()");
}

Still::Still(Image image, const Encoding& encoding)
    : image(std::move(image)), encoding_(std::make_shared<const Encoding>(encoding)) {}

void Still::save(const fs::path& path) const {
  require_whole(image);
  write_image(path, image, *encoding_);
}

std::vector<unsigned char> Still::encode(const std::string& extension) const {
  require_whole(image);
  require_image_name("picture." + extension);
  return encode_image("picture." + extension, image, *encoding_);
}

}  // namespace beltrace
