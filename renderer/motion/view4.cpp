#include "motion/view4.h"

namespace beltrace {

Turn4 Turn4::in_plane(int from, int to, double angle) {
  const auto [sine, cosine] = sin_cos(angle);
  Turn4 turn;
  turn.columns.at(from) = axis4(from) * cosine + axis4(to) * sine;
  turn.columns.at(to) = axis4(to) * cosine - axis4(from) * sine;
  return turn;
}

Turn4 Turn4::between(const Quaternion& left, const Quaternion& right) {
  Turn4 turn;
  for (Quaternion& column : turn.columns) column = left * column * right;
  return turn;
}

Turn4 Turn4::dropping(int axis) {
  Turn4 turn;
  for (int i = axis; i < 4; ++i) turn.columns.at(i) = axis4(i == axis ? 3 : i - 1);
  return turn;
}

Turn4 Turn4::inverse() const {
  Turn4 turn;
  for (int i = 0; i < 4; ++i) {
    const auto entry = [&](size_t column) { return coordinate(columns.at(column), i); };
    turn.columns.at(i) = {entry(3), {entry(0), entry(1), entry(2)}};
  }
  return turn;
}

// The image of 1 is left · right. Divided by that, the map is q → left · q · left⁻¹, a turn of three dimensions.
std::pair<Quaternion, Quaternion> Turn4::factors() const {
  const auto axis = [&](size_t i) { return (columns.at(i) * conjugate(columns[3])).v; };
  const Quaternion left = Quaternion::of({axis(0), axis(1), axis(2)});
  return {left, conjugate(left) * columns[3]};
}

}  // namespace beltrace
