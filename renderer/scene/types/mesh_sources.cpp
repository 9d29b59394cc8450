#include "scene/types/mesh_sources.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "document/arrays.h"
#include "mesh/drawing.h"
#include "scene/types/view4.h"

namespace beltrace {
namespace {

using SharedSoup = std::shared_ptr<const Soup>;
using Shares = std::vector<std::pair<SharedSoup, double>>;

class SourceReader {
 public:
  SourceReader(ShotReader& reader, const Properties& props, bool has_view4)
      : r_(reader), props_(props), has_view4_(has_view4) {}

  std::optional<MeshSource> read() {
    const size_t errors = r_.problems.count();
    const Value& vertices = props_["vertices"];
    const bool keyed = vertices.find("keys") != nullptr;
    const SharedSoup first = props_.has("vertices") ? pose(first_key_of(vertices)) : nullptr;
    const SharedSoup base = props_.has("file") ? file_soup(props_["file"]) : first;
    if (!base || r_.problems.count() > errors) return std::nullopt;
    MeshSource source{*base};
    Soup& soup = source.soup;
    if (props_.has("faces")) read_faces(soup);
    if (props_.has("colors") && r_.problems.count() == errors) read_colors(soup);
    if (soup.corners.empty() && soup.line_corners.empty() && !props_.has("faces"))
      props_.error("vertices",
                   "there are no faces; list them under `faces`, or give `faces: []` for a dot at each vertex");
    if (r_.problems.count() > errors) return std::nullopt;
    for (uint32_t i = 0; soup.corners.empty() && soup.lines.size() == i && i < soup.positions.size(); ++i) {
      soup.line_corners.push_back({i, Soup::none, Soup::none, i < soup.tints.size() ? i : Soup::none});
      soup.lines.push_back({1});
    }
    fit_ = fit_of(soup);

    std::vector<const Value*> poses;
    for (const auto& key : keyed ? r_.key_list(*vertices.find("keys")) : decltype(r_.key_list(vertices))())
      poses.push_back(key.second);
    if (first && !keyed) poses.push_back(&vertices);
    for (const Value* value : poses) {
      if (const SharedSoup each = pose(*value))
        source.reach = max(source.reach, checked_reach(*each, soup, value->where));
    }
    if (r_.problems.count() > errors) return std::nullopt;
    if (first) {
      Shares shares;
      for (const auto& [value, share] :
           keyed ? r_.key_shares(vertices) : decltype(r_.key_shares(vertices)){{&vertices, 1}})
        shares.emplace_back(pose(*value), share);
      blend(shares, soup);
    } else {
      play(source);
    }
    for (uint32_t i = 0; i < soup.positions.size() && props_.has("fit"); ++i) put(soup, i, fitted(soup.point(i)));
    for (Look& look : soup.looks) look.absorption = look.absorption / fit_.scale;
    source.reach = max(source.reach, reach_of(soup));
    return source;
  }

 private:
  struct Fit {
    Quaternion middle{0, {}};
    double scale = 1;
  };

  static void put(Soup& soup, size_t i, const Quaternion& p) {
    soup.fourths.resize(soup.positions.size());
    soup.positions[i] = p.v;
    soup.fourths[i] = p.w;
  }
  Quaternion fitted(const Quaternion& p) const { return (p - fit_.middle) * fit_.scale; }

  const Model* model_of(const Value& file) {
    return r_.assets().model(r_, file, 0, has_view4_ ? ModelForm::soup_in_four_dimensions : ModelForm::soup);
  }

  /// The assets outlive these.
  static SharedSoup borrowed(const Soup& soup) { return {SharedSoup(), &soup}; }
  SharedSoup file_soup(const Value& file) {
    const Model* model = model_of(file);
    return model != nullptr && model->soup ? borrowed(*model->soup) : nullptr;
  }

  /// Blends the two of a file's own poses that are on either side of `pose`.
  void play(MeshSource& source) {
    const std::vector<Soup>& later = model_of(props_["file"])->later_poses;
    if (later.empty()) {
      if (props_.has("pose")) props_.error("pose", "this is for a file of several FRAMES; remove it");
      return;
    }
    Shares shares{{file_soup(props_["file"]), 0}};
    for (const Soup& each : later) shares.emplace_back(borrowed(each), 0);
    const auto last = static_cast<double>(later.size());
    const double now = props_.has("pose") ? r_.number(props_["pose"], {0, last})
                                          : last * clamp(r_.time() / max(r_.duration() - 1 / r_.fps(), 1e-9), 0, 1);
    for (size_t i = 0; i < shares.size(); ++i) {
      shares[i].second = 1 - abs(now - static_cast<double>(i));
      source.reach = max(source.reach, checked_reach(*shares[i].first, source.soup, props_["file"].where));
    }
    std::erase_if(shares, [](const auto& each) { return each.second <= 0; });
    blend(shares, source.soup);
  }

  /// A list of points, or {file: NAME}.
  SharedSoup pose(const Value& value) {
    if (const Value* file = value.find("file"); file != nullptr && value.entries.size() == 1)
      return file_soup(*file);
    if (value.is_packed()) return r_.remember<Soup>(value, [&] { return packed_pose(value); });
    if (value.items.empty()) {
      r_.problems.error(value.where, "expected a list of points, or {file: NAME}, or keys of either");
      return nullptr;
    }
    return r_.remember<Soup>(value, [&] {
      Soup soup;
      soup.positions.resize(value.items.size());
      for (size_t i = 0; i < value.items.size(); ++i) put(soup, i, read_point_or_gap(r_, *value.items[i]));
      return soup;
    });
  }

  /// Calls `take` with each row of a packed table, if all have from `least` to `most` numbers that `fit`. Otherwise
  /// it reports the first that does not.
  template <class Fits, class Take>
  void each_row(const Value& table, size_t least, size_t most, const Fits& fits, std::string_view wanted,
                const Take& take) {
    const auto& [shape, numbers] = *table.array;
    if (shape.size() != 2 || shape[1] < least || shape[1] > most)
      return r_.problems.error(
          table.where, fmt::format("its shape is ({}); give a row of {} for each", fmt::join(shape, ", "), wanted));
    if (const auto wrong = std::ranges::find_if_not(numbers, fits); wrong != numbers.end()) {
      return r_.problems.error(item_place(table, (wrong - numbers.begin()) / shape[1]),
                               fmt::format("{:g} will not do here; give {}", *wrong, wanted));
    }
    for (size_t row = 0; row < shape[0]; ++row) take(std::span(numbers).subspan(row * shape[1], shape[1]));
  }

  Soup packed_pose(const Value& table) {
    Soup soup;
    each_row(
        table, 3, 4, [](double x) { return !(abs(x) >= 1e15); }, "three or four coordinates, finite or NaN,",
        [&](std::span<const double> p) {
          soup.positions.push_back({p[0], p[1], p[2]});
          soup.fourths.push_back(p.size() == 4 ? p[3] : 0);
        });
    return soup;
  }

  double checked_reach(const Soup& soup, const Soup& base, const Location& where) {
    if (soup.positions.size() != base.positions.size()) {
      r_.problems.error(
          where, fmt::format("this has {} vertices, and the mesh has {}; give the same ones, in the same order",
                             soup.positions.size(), base.positions.size()));
      return 0;
    }
    double reach = 0;
    base.each_used([&](uint32_t i) {
      if (soup.is_gap(i)) return;
      const double distance = length(fitted(soup.point(i)));
      if (!(distance < 1e15)) r_.problems.error(where, "a vertex is not finite; correct it, or give NaN for a gap");
      reach = max(reach, distance);
    });
    return reach;
  }

  /// Colours and texture coordinates change too, if every key has as many as the mesh.
  void blend(const Shares& shares, Soup& soup) {
    double so_far = 0;
    std::vector<Quaternion> points(soup.positions.size(), {0, {}});
    for (const auto& [key, share] : shares) {
      for (uint32_t i = 0; i < points.size(); ++i) points[i] = points[i] + key->point(i) * share;
      if (share <= 0 || props_.has("colors")) continue;
      const auto part = static_cast<float>(share / (so_far += share));
      // Each corner gets its own, since two files may share theirs in different ways.
      for (const auto list : {&Soup::corners, &Soup::line_corners}) {
        const std::vector<Soup::Corner>& theirs = (*key).*list;
        std::vector<Soup::Corner>& own = soup.*list;
        for (size_t i = 0; i < own.size() && own.size() == theirs.size(); ++i)
          own[i] = soup.blended(own[i], *key, theirs[i], part);
      }
    }
    for (size_t i = 0; i < points.size(); ++i) put(soup, i, points[i]);
  }

  void read_faces(Soup& soup) {
    const auto last = static_cast<double>(soup.positions.size() - 1);
    soup.corners.clear();
    soup.faces.clear();
    if (props_["faces"].is_packed()) {
      const auto is_index = [&](double x) { return x >= 0 && x <= last && x == floor(x); };
      each_row(props_["faces"], 3, SIZE_MAX, is_index, fmt::format("three or more vertices from 0 to {}", last),
               [&](std::span<const double> face) {
                 for (const double index : face) soup.corners.push_back({static_cast<uint32_t>(index)});
                 soup.faces.push_back({static_cast<uint32_t>(face.size())});
               });
    }
    for (const Value* face : props_.list("faces")) {
      if (face->items.size() < 3)
        return r_.problems.error(face->where, "a face is a list of three or more vertices, counted from 0");
      for (const ValuePtr& item : face->items) {
        const double index = r_.number(*item, {0, last});
        if (index != floor(index)) r_.problems.error(item->where, "a vertex's index is a whole number; round it");
        soup.corners.push_back({static_cast<uint32_t>(index)});
      }
      soup.faces.push_back({static_cast<uint32_t>(face->items.size())});
    }
  }

  std::vector<Tint> read_tints() {
    std::vector<Tint> tints;
    const auto add = [&](std::span<const double> c) {
      tints.push_back({Color{c[0], c[1], c[2]}.as<float>(), c.size() == 4 ? static_cast<float>(c[3]) : 1});
    };
    if (props_["colors"].is_packed())
      each_row(
          props_["colors"], 3, 4, [](double x) { return x >= 0 && x <= 1; }, "three or four levels from 0 to 1",
          add);
    for (const Value* color : props_.list("colors")) {
      if (color->is_list()) {
        add(r_.numbers(*color, color->items.size() == 4 ? 4 : 3, unit_range));
      } else {
        tints.push_back({min(r_.color(*color), splat(1.0)).as<float>()});
      }
    }
    return tints;
  }

  void read_colors(Soup& soup) {
    const size_t errors = r_.problems.count();
    soup.tints = read_tints();
    soup.back_tints.clear();
    if (r_.problems.count() > errors) return;
    const bool by_vertex = soup.tints.size() == soup.positions.size();
    if (!by_vertex && soup.tints.size() != soup.faces.size()) {
      return props_.error(
          "colors", fmt::format("there are {} colours; give one for each of the {} vertices, or of the {} faces",
                                soup.tints.size(), soup.positions.size(), soup.faces.size()));
    }
    auto corner = soup.corners.begin();
    for (uint32_t face = 0; face < soup.faces.size(); ++face) {
      soup.faces[face].look = Soup::none;
      for (uint32_t i = 0; i < soup.faces[face].size; ++i, ++corner)
        corner->tint = by_vertex ? corner->position : face;
    }
    for (Soup::Corner& on_line : soup.line_corners) on_line.tint = by_vertex ? on_line.position : Soup::none;
  }

  Fit fit_of(const Soup& soup) const {
    if (!props_.has("fit")) return {};
    const auto [middle, longest_side] = box_of(soup);
    return {middle, props_.number("fit") / max(longest_side, 1e-30)};
  }

  ShotReader& r_;
  const Properties& props_;
  bool has_view4_;
  Fit fit_;
};

}  // namespace

std::optional<MeshSource> read_mesh_source(ShotReader& reader, const Properties& props, bool has_view4) {
  return SourceReader(reader, props, has_view4).read();
}

}  // namespace beltrace
