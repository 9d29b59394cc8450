#include "scene/types/view4.h"

#include "scene/types/rotations.h"

namespace beltrace {
namespace {

constexpr std::string_view axis_names = "xyzw";

Turn4 read_plane_turn(Evaluation& evaluation, const Value& value) {
  const Properties props(evaluation, value, turn4_family());
  if (!props.is_complete()) return {};
  const std::string plane = props.choice_text("plane", props["plane"]);
  const auto axis = [&](size_t i) { return static_cast<int>(axis_names.find(plane[i])); };
  return Turn4::in_plane(axis(0), axis(1), props.angle("angle"));
}

/// As Python and YAML write NaN.
bool is_gap(const Value& point) {
  const std::string word = fold(point.text.substr(0, 6));
  return word == "nan" || word == ".nan" || word == "_nan" || (point.kind == Value::Kind::empty) ||
         std::ranges::any_of(point.items, [](const ValuePtr& item) { return item->is_scalar() && is_gap(*item); });
}

}  // namespace

const Family& turn4_family() {
  static const Family family{
      {"turn4",
       "An item of `turns`.",
       {{"plane", "xy|xz|xw|yz|yw|zw|yx|zx|wx|zy|wy|wz", required, "90 degrees take its first axis to its second."},
        {"angle", "number", required, "Degrees."}}}};
  return family;
}

const Family& view4_family() {
  static const Family family{
      {"view4",
       "Takes four dimensions to three, before `deform`, by these steps in order.",
       {{"turns", "turn4[]", "", "First to last."},
        {"left", "rotation", "", "With `right`: the point q = w + xi + yj + zk goes to left · q · right.", Range(),
         Control::left_turn},
        {"right", "rotation", "", "See `left`.", Range(), Control::right_turn},
        {"drop", "x|y|z|w", "w",
         "The axis that becomes the depth d. The other three keep their order, so `x` and `z` give a mirror image "
         "of what `y` and `w` do.",
         Range(), Control::dropped_axis},
        {"projection", "orthographic|perspective", "orthographic",
         "`perspective` multiplies those by `focal` / (`eye` - d), and cuts off all that is past 0.99 `eye`.",
         Range(), Control::toggle},
        {"eye", "number", "3", "Its place on the depth axis. 1 makes the view of S³ stereographic.", positive},
        {"focal", "number", "", "By default the same as `eye`, which keeps the size of what is at depth 0.",
         positive}}}};
  return family;
}

View4 read_view4(Evaluation& evaluation, const Value& value) {
  const Properties props(evaluation, value, view4_family());
  Turn4 turn;
  for (const Value* item : props.list("turns")) turn = read_plane_turn(evaluation, *item) * turn;
  const auto factor = [&](std::string_view key) {
    return props.has(key) ? read_rotation(evaluation, props[key]) : Quaternion();
  };
  turn = Turn4::dropping(props.choice<int>("drop")) * Turn4::between(factor("left"), factor("right")) * turn;
  const double eye = props.number("eye");
  const double focal = props.has("focal") ? props.number("focal") : eye;
  return props.is("projection", "perspective") ? View4::from_eye(turn, eye, focal) : View4{turn};
}

Quaternion read_point(Evaluation& evaluation, const Value& value) {
  if (first_key_of(value).items.size() < 4) return {0, evaluation.vector(value)};
  const std::vector<double> p = evaluation.numbers(value, 4);
  return {p[3], {p[0], p[1], p[2]}};
}

Quaternion read_point_or_gap(Evaluation& evaluation, const Value& value) {
  return is_gap(value) ? Quaternion{std::nan(""), {}} : read_point(evaluation, value);
}

}  // namespace beltrace
