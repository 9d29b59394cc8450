// object = ["{"] ["define" name] ["appearance" "{" ... "}"] (["="] body | ["<"] file | ":" name) ["}"]
#include "mesh/formats/oogl.h"

#include <fmt/format.h>

#include <algorithm>

#include "system/text.h"

namespace beltrace {
namespace {

constexpr int deepest_object = 100;
/// A few lines that name each other could otherwise stand for billions of objects.
constexpr size_t most_repeated_bytes = size_t{16} << 20U;
constexpr size_t most_references = 20'000;

class ObjectReader {
 public:
  ObjectReader(std::string_view text, Reading& reading) : reader_(text, reading), chain_{reading.path()} {}

  Soup read() {
    whole_file();
    return std::move(reader_.soup);
  }

 private:
  struct Definition {
    Scanner start;
    size_t bytes;
    fs::path file;
  };

  void whole_file() {
    Scanner& scanner = reader_.scanner;
    if (scanner.more() && std::ranges::all_of(Scanner(scanner).word(), is_digit) && is_digit(scanner.rest()[0])) {
      reader_.body({.type = "OFF"});  // An OFF file may leave out its keyword.
    } else if (scanner.more()) {
      object();
    }
    if (scanner.more()) scanner.warn("this is past the last face that the header counts, and is left out");
  }

  bool accept_word(std::string_view word) {
    const bool found = Scanner(reader_.scanner).word() == word;
    if (found) reader_.scanner.word();
    return found;
  }

  void object() {
    Scanner& scanner = reader_.scanner;
    if (++depth_ > deepest_object) scanner.fail(fmt::format("objects nest over {} deep", deepest_object));
    if (scanner.accept('{')) {
      const std::string opened = scanner.place();
      if (!scanner.accept('}')) {
        object();
        if (!scanner.accept('}')) scanner.fail(fmt::format("expected the '}}' that closes the '{{' of {}", opened));
      }
    } else if (accept_word("define")) {
      const std::string name(scanner.word());
      const Scanner start = scanner;
      object();
      definitions_.insert_or_assign(name,
                                    Definition{start, start.rest().size() - scanner.rest().size(), chain_.back()});
    } else if (accept_word("appearance")) {
      skip_block();
      if (scanner.more() && scanner.rest()[0] != '}') object();
    } else if (scanner.accept('=')) {
      object();
    } else if (scanner.accept('<')) {
      include(file_name());
    } else if (scanner.accept(':')) {
      repeat(std::string(scanner.word()));
    } else {
      body();
    }
    --depth_;
  }

  void body() {
    Scanner& scanner = reader_.scanner;
    const std::string_view word = scanner.word();
    const bool is_inner = bodies_++ > 0;
    if (word == "FRAMES" && is_inner) {
      throw Unsupported(
          fmt::format("{}: FRAMES is within another object; give it a mesh node of its own", scanner.place()));
    }
    if (word == "LIST") {
      while (scanner.more() && scanner.rest()[0] != '}') object();
      return;
    }
    if (word == "FRAMES") return frames();
    if (word.empty())
      scanner.fail(scanner.more() ? "this '}' closes nothing" : "expected an object, and the file ends");
    const OoglKeyword keyword = OoglKeyword::of(word);
    const bool is_path =
        word.find('/') != std::string_view::npos || std::ranges::any_of(extension_of(word), is_ascii_letter);
    if (is_inner && (is_path || (keyword.type.empty() && reader_.reading.find(std::string(word), chain_.back()))))
      return include(std::string(word));
    if (keyword.type.empty()) {
      throw Unsupported(fmt::format(
          "{}: {} is not supported; save it as OFF, MESH, QUAD, SKEL, VECT, DOT, LINE or a LIST of them",
          scanner.place(), quote(word)));
    }
    reader_.body(keyword);
    if (reader_.soup.corners.size() > 4 * max_triangles)
      scanner.fail(fmt::format("it has over {} triangles", max_triangles));
  }

  /// A count, and that many poses of one object.
  void frames() {
    const uint32_t count = reader_.count("the count of frames");
    std::vector<Soup> poses;
    while (poses.size() < count) {
      reader_.scanner.more();
      const Scanner start = reader_.scanner;
      object();
      const Soup& pose = poses.emplace_back(std::exchange(reader_.soup, {}));
      if (pose.positions.size() != poses[0].positions.size()) {
        throw Unsupported(
            fmt::format("{}: this frame has {} vertices, and the first has {}; give the same ones in each",
                        start.place(), pose.positions.size(), poses[0].positions.size()));
      }
    }
    if (poses.empty()) return;
    reader_.soup = std::move(poses[0]);
    poses.erase(poses.begin());
    reader_.reading.set_later_poses(std::move(poses));
  }

  void skip_block() {
    Scanner& scanner = reader_.scanner;
    if (!scanner.accept('{')) scanner.fail("expected '{' after 'appearance'");
    for (size_t open = 1; open > 0;) {
      if (!scanner.more()) scanner.fail("an appearance is not closed");
      if (!scanner.word().empty()) continue;
      if (scanner.accept('{')) {
        ++open;
      } else if (scanner.accept('}')) {
        --open;
      }
    }
  }

  std::string file_name() {
    Scanner& scanner = reader_.scanner;
    if (!scanner.accept('"')) return std::string(scanner.word());
    const std::string_view name = scanner.rest().substr(0, scanner.rest().find_first_of("\"\r\n"));
    for (const char c : name) scanner.accept(c);
    if (!scanner.accept('"')) scanner.fail("a file's name is not closed with a quote");
    return std::string(name);
  }

  void count_reference(size_t repeated_bytes) {
    if (++references_ <= most_references && (repeated_bytes_ += repeated_bytes) <= most_repeated_bytes) return;
    throw Unsupported(
        fmt::format("{}: it names objects over {} times, or repeats over {} MiB of them; write them out, or place "
                    "the copies in the scene",
                    reader_.scanner.place(), most_references, most_repeated_bytes >> 20U));
  }

  /// Reads from another place, and comes back.
  void visit(Scanner place, const fs::path& file, void (ObjectReader::*read)()) {
    std::swap(place, reader_.scanner);
    chain_.push_back(file);
    (this->*read)();
    chain_.pop_back();
    std::swap(place, reader_.scanner);
  }

  void include(const std::string& name) {
    const std::string place = reader_.scanner.place();
    const auto path = reader_.reading.find(name, chain_.back());
    if (!path)
      throw Unsupported(
          fmt::format("{}: it includes {}, which is not a file beside it; put that there", place, quote(name)));
    std::error_code error;
    if (std::ranges::any_of(chain_, [&](const fs::path& open) { return fs::equivalent(open, *path, error); }))
      throw Unsupported(
          fmt::format("{}: {} includes itself, which is a cycle; remove it there", place, quote(name)));
    const auto [text, is_new] = texts_.try_emplace(*path);
    if (std::string storage; is_new) text->second = std::string(narrow_text(read_file(*path), storage));
    count_reference(is_new ? 0 : text->second.size());
    Scanner inner(text->second, reader_.reading, path->filename().string() + ", ");
    inner.heed_braces();
    visit(inner, *path, &ObjectReader::whole_file);
  }

  void repeat(const std::string& name) {
    const auto found = definitions_.find(name);
    if (found == definitions_.end())
      reader_.scanner.fail(fmt::format("no object has been defined as {}", quote(name)));
    const Definition definition = found->second;
    count_reference(definition.bytes);
    visit(definition.start, definition.file, &ObjectReader::object);
  }

  OoglReader reader_;
  std::vector<fs::path> chain_;  ///< The files that are being read, from the outermost.
  std::map<fs::path, std::string> texts_;
  std::map<std::string, Definition> definitions_;
  int depth_ = 0;
  size_t bodies_ = 0;
  size_t references_ = 0;
  size_t repeated_bytes_ = 0;
};

}  // namespace

bool starts_oogl(std::string_view word) {
  const std::array others{"LIST",   "define",  "appearance", "INST",   "TLIST", "GROUP",
                          "SPHERE", "DISCGRP", "COMMENT",    "FRAMES", "BEZ",   "CBEZ",
                          "BBP",    "STBBP",   "{",          "<",      "="};
  return !OoglKeyword::of(word).type.empty() ||
         std::ranges::any_of(others, [&](const char* start) { return word.starts_with(start); });
}

Soup read_oogl(std::string_view bytes, Reading& reading) {
  std::string storage;
  return ObjectReader(narrow_text(bytes, storage), reading).read();
}

}  // namespace beltrace
