#include "api/state.h"

#include <nlohmann/json.hpp>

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

// A line of JSON, and then the pixels.
std::string Still::pack() const {
  const auto& [x, y, width, height] = image.window;
  const Color flat = encoding_->flat.value_or(splat(-1.0));
  const nlohmann::json header{
      {"window", {x, y, width, height, image.full_width, image.full_height}},
      {"channels", image.channels},
      {"encoding", {encoding_->bits, encoding_->dpi, encoding_->transparent, encoding_->dither}},
      {"flat", {flat.x, flat.y, flat.z}}};
  return (header.dump() + "\n")
      .append(reinterpret_cast<const char*>(image.pixels.data()), image.pixels.size() * sizeof(float));
}

Still Still::unpack(const std::string& packed) {
  const size_t start = packed.find('\n') + 1;
  try {
    const auto header = nlohmann::json::parse(packed.substr(0, start));
    const auto &window = header.at("window"), &how = header.at("encoding"), &flat = header.at("flat");
    Image image;
    image.window = {window.at(0), window.at(1), window.at(2), window.at(3)};
    image.full_width = window.at(4);
    image.full_height = window.at(5);
    image.channels = header.at("channels").get<std::vector<std::string>>();
    image.pixels.resize((packed.size() - start) / sizeof(float));
    packed.copy(reinterpret_cast<char*>(image.pixels.data()), image.pixels.size() * sizeof(float), start);
    require_whole(image);
    Encoding encoding{how.at(0), how.at(1), how.at(2), how.at(3)};
    if (flat.at(0) >= 0) encoding.flat = Color{flat.at(0), flat.at(1), flat.at(2)};
    return {std::move(image), encoding};
  } catch (const nlohmann::json::exception&) {
    throw InputError("these bytes are no packed picture; give what Still::pack() made");
  }
}

}  // namespace beltrace
