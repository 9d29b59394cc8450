// NRRD, with its data after its header or in a file of its own.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "grids/decoders.h"
#include "grids/readers.h"
#include "system/text.h"

namespace beltrace {
namespace {

class NrrdHeader {
 public:
  explicit NrrdHeader(ByteSource& in) {
    if (!in.line().starts_with("NRRD000")) throw InputError("at line 1, it should say NRRD");
    for (int number = 2; !in.peek().empty(); ++number) {
      const std::string line = in.line();
      if (line.empty()) break;
      const size_t colon = line.find(':');
      if (line[0] == '#' || (colon != std::string::npos && line.substr(colon).starts_with(":="))) continue;
      if (colon == std::string::npos)
        throw InputError(fmt::format("at line {}, there should be a field and a colon", number));
      std::string name = ascii_lower(line.substr(0, colon)), value = line.substr(colon + 1);
      std::erase(name, ' ');
      value.erase(0, value.find_first_not_of(" \t"));
      value.erase(value.find_last_not_of(" \t") + 1);
      fields_[name] = {value, number};
    }
  }

  /// Names are without their spaces. Empty if it is not there.
  std::string text(const std::string& name) const { return fields_.contains(name) ? fields_.at(name).first : ""; }
  std::vector<std::string> words(const std::string& name) const {
    std::istringstream all(ascii_lower(text(name)));
    return {std::istream_iterator<std::string>(all), {}};
  }
  /// `otherwise` for each, if it is not there.
  std::vector<double> numbers(const std::string& name, size_t count, double otherwise) const {
    std::vector<double> all = fields_.contains(name) ? numbers_of(text(name)) : std::vector(count, otherwise);
    if (all.size() != count) fail(name, fmt::format("should have {} numbers", count));
    return all;
  }
  [[noreturn]] void fail(const std::string& name, std::string_view why) const {
    if (!fields_.contains(name)) throw InputError(fmt::format("its header has no {}", quote(name)));
    throw InputError(fmt::format("at line {}, {} {}", fields_.at(name).second, quote(text(name)), why));
  }

  NumberType type() const {
    const std::string name = ascii_lower(text("type"));
    const auto has = [&](std::string_view word) { return name.find(word) != std::string::npos; };
    const char* size = has("char") || has("8")     ? "1"
                       : has("short") || has("16") ? "2"
                       : has("long") || has("64")  ? "8"
                       : has("int")                ? "4"
                                                   : "";
    const std::string code = name == "float"    ? "f4"
                             : name == "double" ? "f8"
                                                : (name.starts_with('u') ? "u" : "i") + std::string(size);
    const auto known = NumberType::named(code, ascii_lower(text("endian")) == "big");
    if (!known) fail("type", "is no type of real numbers");
    return *known;
  }

  /// One for each axis. Nothing for one that is not in space.
  std::vector<std::optional<Vec>> directions(size_t axes) const {
    std::vector<std::optional<Vec>> all;
    const std::string given = ascii_lower(text("spacedirections"));
    for (size_t at = 0; (at = given.find_first_not_of(" \t", at)) != std::string::npos;) {
      const bool is_none = given.substr(at).starts_with("none");
      const size_t end = is_none ? at + 4 : std::min(given.find(')', at), given.size() - 1) + 1;
      const std::vector<double> v = numbers_of(given.substr(at, end - at));
      if (!is_none && v.size() != 3) fail("spacedirections", "should be vectors of 3 numbers");
      all.push_back(is_none ? std::nullopt : std::optional(Vec{v[0], v[1], v[2]}));
      at = end;
    }
    if (!all.empty() && all.size() != axes) fail("spacedirections", "should have one for each axis");
    return all;
  }

  std::optional<fs::path> data_file(const fs::path& own) const {
    const std::string name = text("datafile");
    if (name.empty()) return std::nullopt;
    if (name.starts_with("LIST") || (words("datafile").size() > 3 && name.find('%') != std::string::npos))
      throw GridMismatch("its data is in many files; join them, as by `unu save -f nrrd`");
    return anchored(find_named(name, folder_of(own)).value_or(own.parent_path() / name));
  }

 private:
  std::map<std::string, std::pair<std::string, int>> fields_;
};

/// Of four, the axis that is not in space.
size_t field_axis_of(const NrrdHeader& header) {
  const auto directions = header.directions(4);
  if (!directions.empty()) {
    if (std::count(directions.begin(), directions.end(), std::nullopt) != 1)
      header.fail("spacedirections", "should have three vectors");
    return std::find(directions.begin(), directions.end(), std::nullopt) - directions.begin();
  }
  const std::vector<std::string> kinds = header.words("kinds");
  const std::vector<double> spacings = header.numbers("spacings", 4, 1), sizes = header.numbers("sizes", 4, 0);
  for (size_t axis = 0; axis < 4; ++axis) {
    if (std::isnan(spacings[axis]) || (axis < kinds.size() && kinds[axis] != "domain" && kinds[axis] != "space"))
      return axis;
  }
  return sizes[0] < sizes[3] && sizes[0] <= 4 ? 0 : 3;
}

/// `axes` are those in space, among `count`.
Transform placing_of(const NrrdHeader& header, const std::array<size_t, 3>& axes, size_t count) {
  const auto directions = header.directions(count);
  const double none = std::nan("");
  const std::vector<double> origin = header.numbers("spaceorigin", 3, 0), sizes = header.numbers("sizes", count, 0);
  const std::vector<double> spacings = header.numbers("spacings", count, none),
                            least = header.numbers("axismins", count, none),
                            most = header.numbers("axismaxs", count, none);
  const std::vector<std::string> centring = header.words(header.text("centers").empty() ? "centerings" : "centers");
  Vec3<Vec> steps;
  Vec start{origin[0], origin[1], origin[2]};
  for (int i = 0; i < 3; ++i) {
    const size_t axis = axes[i];
    if (!directions.empty()) {
      steps[i] = directions[axis].value_or(Vec());
      continue;
    }
    const bool at_nodes = axis < centring.size() && centring[axis] == "node";
    const double spread = (most[axis] - least[axis]) / (sizes[axis] - (at_nodes ? 1 : 0));
    steps[i][i] = !std::isnan(spacings[axis]) ? spacings[axis] : !std::isnan(spread) ? spread : 1;
    if (!std::isnan(least[axis])) start[i] = least[axis] + (at_nodes ? 0 : steps[i][i] / 2);
  }
  return Transform::frame({steps.x, steps.y, steps.z}, start);
}

RawSamples read_data(ByteSource in, const NrrdHeader& header, const SampleLayout& layout,
                     const SampleScale& scale) {
  const std::string encoding = ascii_lower(header.text("encoding"));
  for (double lines = header.numbers("lineskip", 1, 0)[0]; lines > 0; --lines) in.line();
  const bool is_text = encoding == "ascii" || encoding == "text" || encoding == "txt";
  const NumberType type = header.type();
  if (encoding == "gzip" || encoding == "gz") {
    in = gunzipped(std::move(in));
  } else if (encoding == "bzip2" || encoding == "bz2") {
    in = bunzipped(std::move(in));
  } else if (encoding != "raw" && encoding != "hex" && !is_text) {
    header.fail("encoding", "is not raw, gzip, bzip2, ascii or hex");
  }
  const double skip = header.numbers("byteskip", 1, 0)[0];
  if (skip < 0 && encoding != "raw") header.fail("byteskip", "is only for raw data");
  in.skip(skip < 0 ? in.most_left() - layout.numbers() * static_cast<double>(type.bytes) : skip);
  if (encoding == "hex") in = from_hex(std::move(in));
  RawSamples raw = read_samples(
      is_text ? text_numbers(in, layout.numbers()) : binary_numbers(in, type, layout.numbers()), layout, scale);
  in.drain();
  return raw;
}

}  // namespace

GridFile read_nrrd(ByteSource& in, const GridRequest& request) {
  const NrrdHeader header(in);
  const double dimension = header.numbers("dimension", 1, 0)[0];
  if (dimension == 0 || header.text("sizes").empty())
    header.fail(dimension == 0 ? "dimension" : "sizes", "will not do");
  if (dimension != 3 && dimension != 4)
    throw GridMismatch(fmt::format("it has {} dimensions; give one with 3, or 4 for several fields", dimension));
  const auto count = static_cast<size_t>(dimension);
  const size_t field_axis = count == 4 ? field_axis_of(header) : 3;
  std::array<size_t, 3> axes{};
  for (size_t i = 0; i < 3; ++i) axes[i] = i < field_axis ? i : i + 1;
  const std::vector<double> sizes = header.numbers("sizes", count, 0);
  const SampleLayout layout = request.layout({sizes[axes[0]], sizes[axes[1]], sizes[axes[2]]},
                                             count == 4 ? sizes[field_axis] : 1, static_cast<int>(field_axis));
  const Transform to_space = placing_of(header, axes, count);
  const std::optional<fs::path> apart = header.data_file(request.path);
  return {read_data(apart ? ByteSource::of_file(*apart) : std::move(in), header, layout, request.scale),
          GridFile::Kind::image, to_space};
}

std::optional<fs::path> nrrd_data_file(ByteSource& in, const fs::path& path) {
  return NrrdHeader(in).data_file(path);
}

}  // namespace beltrace
