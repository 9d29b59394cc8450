#include "motion/demonstrator.h"

#include <fmt/format.h>

#include <algorithm>

#include "math/dual.h"
#include "mesh/sweep.h"
#include "motion/binary_group.h"
#include "scene/types/display.h"
#include "scene/types/materials.h"
#include "scene/types/nodes.h"
#include "scene/types/rotations.h"

namespace beltrace {
namespace {

/// The belt is measured in so many pieces. It is drawn in fewer, and its path, a great arc, in fewer still.
constexpr int belt_segments = 256;
constexpr int segments_a_drawn_piece = 2;
constexpr int segments_a_plotted_piece = 4;

/// A sum such as (1 + i + j + k)/2.
Quaternion read_sum(ShotReader& r, const Value& value) {
  const auto expression = r.expression(value, {"i", "j", "k"});
  if (!expression) return {};
  const Tape tape(expression->graph, expression->value);
  const auto at_zero = tape(Dual<double>::coordinates({}));
  const Quaternion q{at_zero.value, at_zero.gradient};
  const Vec elsewhere{0.3, 0.7, 1.9};
  if (length(q) > 1e-12 && abs(tape(elsewhere) - q.w - dot(q.v, elsewhere)) < 1e-9 * length(q)) return normalize(q);
  r.problems.error(
      value.where,
      "a move is a quaternion that is not zero, such as -k or (1+i)/2; write a product as separate moves");
  return {};
}

std::vector<Vec> read_moves(ShotReader& r, const Properties& props) {
  const std::vector<Quaternion> group =
      elements_of(props.has("group") ? props.choice<BinaryGroup>("group") : BinaryGroup::quaternion);
  std::vector<Vec> moves;
  for (const Value* move : props.list("moves")) {
    if (const Value* element = move->entries.size() == 1 ? move->find("element") : nullptr) {
      const double index = r.number(*element, {0, static_cast<double>(group.size() - 1)});
      moves.push_back(rotation_vector(group[static_cast<size_t>(index)]));
      continue;
    }
    moves.push_back(move->is_scalar() ? rotation_vector(read_sum(r, *move)) : read_turn(r, *move));
    const auto matches = [&](const Quaternion& q) { return length(q - from_rotation_vector(moves.back())) < 1e-3; };
    if (props.has("group") && std::ranges::none_of(group, matches)) {
      r.problems.error(move->where, "this move is not in the group; choose one that is, such as {element: 1}");
    }
  }
  return moves;
}

/// What is kept from frame to frame. A `track` is not, since it may read the scene.
struct Demonstration {
  mutable BeltMotion motion;  ///< Its answers do not depend on what it was asked before.
  std::function<Quaternion(double)> moves{};
};

BeltState read_twist(const Properties& props) {
  const Vec turn = props.vector("twist");
  if (length(turn) > 360.1)
    props.error("twist", "a belt holds at most 360° about any axis; shorten the vector, or use `track`");
  return length(turn) > 0 ? BeltState{normalize(turn), radians(min(length(turn), 360))} : BeltState{};
}

BeltState read_state(ShotReader& r, const Properties& props) {
  props.exclusive({"moves", "track", "twist"});
  if (props.has("twist")) return read_twist(props);
  const double frame_time = 1 / r.fps();
  if (r.time() > (max_frames + 1) * frame_time)
    throw InputError(fmt::format("a demonstrator runs for at most {} frames; choose an earlier one", max_frames));
  const auto kept = r.remember<Demonstration>(props.whole(), [&]() -> Demonstration {
    if (!props.has("track")) {
      return {BeltMotion({frame_time, 1}),
              track_of_moves(read_moves(r, props), props.number("seconds"), props.number("pause"))};
    }
    read_track(r, props["track"])->at(0);  // So that the motion depends on all that the track does.
    return {BeltMotion({frame_time, 1.5})};
  });
  if (kept->moves) return kept->motion.at(kept->moves, r.time());
  return kept->motion.at(read_track(r, props["track"])->at, r.time());
}

/// Each name reads upright from the free end when the tag has that value. The picture's x runs along the belt.
Bitmap tag_picture(bool front) {
  const auto name = [](std::string_view text, double x, double angle) {
    return Mark{.text = RichText::math(text), .at = {x, 128}, .size = 118, .color = splat(0.01), .angle = angle};
  };
  if (front)
    return paint({name("\\mathbf{1}", 288, -pi / 2), name("\\mathbf{j}", 96, pi / 2)}, 384, 256, splat(0.85));
  Bitmap back = paint({name("\\mathbf{k}", 288, -pi / 2), name("\\mathbf{i}", 96, pi / 2)}, 384, 256, splat(0.85));
  for (int y = 0; y < back.height / 2; ++y) {  // Flipped, since the back is seen from behind.
    const auto row = [&](int index) { return back.texels.begin() + static_cast<long>(index) * back.width; };
    std::swap_ranges(row(y), row(y + 1), row(back.height - 1 - y));
  }
  return back;
}

MaterialPtr tag_face(ShotReader& r, bool front) {
  return r.memo.get<Material>(Fingerprint::of("tag", front), [&] {
    const Picture picture{std::make_shared<const Bitmap>(tag_picture(front))};
    return Material{.kind = Diffuse{}, .color = splat(1.0), .textures = {{picture, Texture::Coordinates::uv}}};
  });
}

Node tag_for(ShotReader& r, const Properties& props, const Station& end) {
  const Transform placement = Transform::translation(end.position) * Transform::rotation(end.frame);
  const Attachments attachments(r);
  const double width = 1.25 * props.number("width");
  Node tag = props.has("tag")
                 ? group_of({read_node(r, props["tag"])})
                 : solid_node({Belt{}, Box::sizes({width, 1.6 * props.number("thickness"), 1.5 * width})},
                              paint_of(tag_face(r, true), tag_face(r, false)),
                              Transform::translation(z_axis * (0.75 * width)));
  tag.transform = placement;
  attachments.move(r, end.frame, [&](const Vec& p) { return placement.point(p); });
  return tag;
}

std::string caption_for(const Quaternion& q) {
  std::string text;
  for (int i = 0; i < 4; ++i) {
    const double x = i == 0 ? q.w : q.v[i - 1];
    if (abs(x) < 0.005) continue;
    text += text.empty() ? (x < 0 ? "-" : "") : (x < 0 ? " - " : " + ");
    if (abs(x) < 0.995) text += fmt::format("{:.2f}", abs(x));
    text += std::array{abs(x) < 0.995 ? "" : "1", "\\mathbf{i}", "\\mathbf{j}", "\\mathbf{k}"}[i];
  }
  return "q = " + text;
}

Node build_demonstrator(ShotReader& r, const Properties& props) {
  const BeltState state = read_state(r, props);
  const double belt_length = props.number("length");
  std::vector<Station> stations;
  QuaternionPath plot{.now = state.tag()};
  double measured = 0;
  Vec last;
  for (int i = 0; i <= belt_segments; ++i) {
    const Station station = state.station(1.0 * i / belt_segments, belt_length);
    if (i % segments_a_drawn_piece == 0) stations.push_back(station);
    if (i % segments_a_plotted_piece == 0) plot.samples.push_back(station.frame);
    measured += length(station.position - std::exchange(last, station.position));
  }

  const Paint paint = inherited_paint(r, true);
  std::vector<Node> nodes{tag_for(r, props, stations.back())};
  const Vec2<double> section{props.number("width"), props.number("thickness")};
  for (const double side : {1, -1}) {
    const auto half = r.memo.get<Piece>(Fingerprint::of(stations, section, side), [&] {
      std::vector<Rib> ribs;
      ribs.reserve(stations.size());
      for (const Station& station : stations) ribs.push_back({station, section.x});
      measure_along(ribs);
      Mesh mesh;
      add_ribbon_half(mesh, ribs, section.y, side, false);
      return piece_of(std::move(mesh));
    });
    r.hold(half);
    nodes.push_back(piece_node(r, *half, paint_of(side > 0 ? paint.front : paint.back), props.whole().where));
  }
  std::vector<Station> triads(props.integer("triads"));
  for (size_t i = 0; i < triads.size(); ++i)
    triads[i] = state.station(static_cast<double>(i) / std::max<size_t>(triads.size() - 1, 1), belt_length);
  if (!triads.empty()) add_triads(r, draw_triads(triads, props.number("triad_size")), props.whole().where, nodes);
  if (props.flag("caption"))
    r.add_label({{.text = RichText::math(caption_for(state.tag())), .size = 0}, {{0.5, 0.92, 0}}});

  const auto [w, v] = state.tag();
  const Vec& end = stations.back().position;
  r.notes = {{{"quaternion", {w, v.x, v.y, v.z}},
              {"twist", {degrees(state.twist)}},
              {"axis", {state.axis.x, state.axis.y, state.axis.z}},
              {"tag_position", {end.x, end.y, end.z}},
              {"belt_length", {measured}}},
             path_source([plot](Evaluation&) { return plot; })};
  return group_of(std::move(nodes));
}

}  // namespace

NodeTypes demonstrator_types() {
  return {{{"demonstrator",
            "A belt that leaves the origin along z, with a free tag. Passing -1 takes about 33 frames more, for "
            "the belt trick. `inspect` gives its `quaternion`, `twist`, `axis`, `tag_position` and `belt_length`.",
            {{"moves", "any", "",
              "A list, each multiplying on the right: `i`, `-k`, `(1+i+j+k)/2`, a rotation, or `{element: n}` of "
              "the group."},
             {"group", "quaternion|tetrahedral|octahedral|icosahedral", "",
              "The binary group that the moves must be in. Its elements count from 0, in falling order of w, x, y "
              "and z."},
             {"seconds", "number", "1.5", "For each move.", {1e-3, 1e6}},
             {"pause", "number", "0.5", "Before each move.", {0, 1e6}},
             {"track", "rotation", "",
              "Drives the tag in place of `moves`. After a belt trick, the tag catches up with it."},
             {"twist", "vector", "",
              "Holds the belt itself, in place of `moves`: its axis times its twist, of up to 360 degrees. No belt "
              "trick is added."},
             {"tag", "node", "",
              "Any node, with the belt's end at its origin. By default, a card marked 1, i, j and k."},
             {"caption", "flag", "false", "Shows the quaternion at the foot of the picture."},
             {"triads", "integer", "0", "How many of the belt's frames to draw as arrows. The tangent is blue.",
              between(0, 2000)},
             {"triad_size", "number", "0.25", "The length of those arrows.", positive},
             {"length", "number", "2", "Of the belt.", positive},
             {"width", "number", "0.3", "Of the belt.", positive},
             {"thickness", "number", "0.016", "Of the belt.", positive}}},
           build_demonstrator}};
}

}  // namespace beltrace
