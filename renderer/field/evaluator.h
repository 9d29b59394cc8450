#pragma once

#include <algorithm>
#include <span>

#include "field/boxes.h"
#include "field/program.h"
#include "math/wide_range.h"
#include "simd/scratch.h"

namespace beltrace {

/// Which leaf decided a value, and where on it.
template <class T>
struct Tag {
  T part{};
  Vec3<T> local{};
  T side{};            ///< Negative on the back.
  T second_nearest{};  ///< If the leaf is convex and in nothing but sharp unions, the least value of the others. If
                       ///< not, 0.
};

template <class Mask, class T>
Tag<T> select(const Mask& condition, const Tag<T>& a, const Tag<T>& b) {
  return {select(condition, a.part, b.part), select(condition, a.local, b.local), select(condition, a.side, b.side),
          select(condition, a.second_nearest, b.second_nearest)};
}

/// The tag of the lesser of two values.
template <class Mask, class T>
Tag<T> united(const Mask& takes_a, const Tag<T>& a, const T& a_value, const Tag<T>& b, const T& b_value) {
  Tag<T> tag = select(takes_a, a, b);
  tag.second_nearest = min(tag.second_nearest, select(takes_a, b_value, a_value));
  return tag;
}

/// Tags are those of the nearest surface, or of the solid's own stuff, which is no cut's. With `shading`, they are
/// the surface's, and meshes give their shading normals for gradients.
enum class Tagging : uint8_t { surface, within, shading };

/// Runs a program over a batch of points in the number type T. Each instruction does the whole batch, so that
/// interpreting costs next to nothing. With dual numbers it also finds the tags.
template <class T>
class Evaluator {
 public:
  Evaluator(const Program& program, size_t width, Tagging tagging = Tagging::surface)
      : program_(program),
        tagging_(tagging),
        width_(width),
        points_((program.point_depth + 1) * width),  // An instruction may work just above the top of either stack.
        values_((program.value_depth + 1) * width),
        tags_(is_dual<T> ? program.value_depth * width : 0) {}

  /// Where the caller puts up to `width` points.
  Vec3<T>* input() { return points_.data(); }
  const Tag<PlainOf<T>>* tags() const { return tags_.data(); }

  const T* run(size_t count) {
    count_ = count;
    point_ = points_.data();
    top_ = 0;
    const bool fused = is_plain && !program_.fused_code.empty();
    for (const Instruction& instruction : fused ? program_.fused_code : program_.code) {
      std::visit([this](const auto& op) { this->execute(op); }, instruction);
    }
    return values_.data();
  }

  T operator()(const Vec3<T>& p) {
    points_[0] = p;
    return *run(1);
  }

 private:
  using Plain = PlainOf<T>;
  static constexpr bool is_plain = !is_dual<T> && !is_affine_form<T>;
  static constexpr double no_second = 1e18;

  /// Where the top value starts.
  size_t top() const { return top_ - width_; }

  /// A function of slope at most 1 is within the radius of a range of points of its value at their centre.
  /// A linear one has an exact range of its own, and others have ones that close in as the square of the radius.
  template <ShapeTraits Traits = ShapeTraits{}, class Distance>
  static T measure(const Vec3<T>& p, const Distance& distance) {
    if constexpr (!is_affine_form<T> || Traits.slope == Slope::linear) {
      return distance(p);
    } else if constexpr (Traits.convex) {
      const auto centre = centre_of(p), slope = slope_of(p);
      return under_chord(distance(centre - slope), distance(centre), distance(centre + slope), p);
    } else {
      const T level{distance(centre_of(p)), 0.0, radius_of(p)};
      if constexpr (Traits.slope == Slope::smooth) {
        const T leaning = distance(p);
        return select(leaning.error < level.error, leaning, level);
      }
      return level;
    }
  }

  /// A convex function sags from its chord by no more than twice what it does in the middle.
  template <class Number>
  static T under_chord(const Number& start, const Number& middle, const Number& end, const Vec3<T>& p) {
    const Number sag = abs((start + end) * 0.5 - middle);
    return {middle, (end - start) * 0.5, sag + length(error_of(p))};
  }

  void execute(const instruction::Leaf& leaf) {
    if (!leaf.unite) top_ += width_;
    std::visit([&](const auto& kind) { execute_leaf(leaf, kind); }, leaf.solid.shape);
  }

  /// Local copies cannot alias the stores, so they stay in registers.
  template <class Kind>
  [[gnu::flatten]] void execute_leaf(const instruction::Leaf& leaf, const Kind& shape) {
    const Kind kind = shape;
    const Sizes<double> sizes = leaf.solid.sizes;
    const Transform to_local = leaf.to_local;
    const bool moved = leaf.moved, unite = leaf.unite;
    const Vec3<T>* in = point_;
    T* out = &values_[top()];
    for (size_t i = 0, n = count_; i < n; ++i) {
      const Vec3<T> p = moved ? to_local.point(in[i]) : in[i];
      const T distance = measure<Kind::traits>(p, [&](const auto& q) { return kind.distance(q, sizes); });
      tag<Kind>(leaf, i, p, distance);
      out[i] = unite ? min(out[i], distance) : distance;
    }
  }

  template <AnswersBatches Kind>
  [[gnu::flatten]] void execute_leaf(const instruction::Leaf& leaf, const Kind& shape) {
    const std::span<const Vec3<T>> points(leaf.moved ? moved_by(leaf.to_local) : point_, count_);
    T* found = &values_[top_];
    if constexpr (is_affine_form<T> && Kind::traits.slope != Slope::linear) {
      using Centre = decltype(T::centre);
      constexpr size_t each = Kind::traits.convex ? 3 : 1;  // The centre, and the ends.
      Scratch<Vec3<Centre>> samples(each * count_);
      Scratch<Centre> at(each * count_);
      for (size_t i = 0; i < each * count_; ++i) {
        const Vec3<T>& p = points[i / each];
        samples[i] = centre_of(p) + slope_of(p) * Centre(std::array{0.0, -1.0, 1.0}[i % each]);
      }
      shape.distances(std::span<const Vec3<Centre>>(samples.data(), each * count_), leaf.solid.sizes, at.data());
      for (size_t i = 0; i < count_; ++i) {
        found[i] = each == 1 ? T{at[i], 0.0, radius_of(points[i])}
                             : under_chord(at[3 * i + 1], at[3 * i], at[3 * i + 2], points[i]);
      }
    } else {
      shape.distances(points, leaf.solid.sizes, found);
    }
    T* out = &values_[top()];
    for (size_t i = 0; i < count_; ++i) {
      tag<Kind>(leaf, i, points[i], found[i]);
      out[i] = leaf.unite ? min(out[i], found[i]) : found[i];
    }
  }

  /// Before the distance is stored.
  template <class Kind>
  void tag([[maybe_unused]] const instruction::Leaf& leaf, [[maybe_unused]] size_t i,
           [[maybe_unused]] const Vec3<T>& p, [[maybe_unused]] const T& distance) {
    if constexpr (is_dual<T>) {
      const Tag<Plain> own{Plain(leaf.part), plain_point(p), p.y.value, Plain(Kind::traits.convex ? no_second : 0)};
      const T& least = values_[top() + i];
      Tag<Plain>& kept = tags_[top() + i];
      kept = leaf.unite ? united(distance < least, own, distance.value, kept, least.value) : own;
    }
  }

  /// The top points, mapped into the room just above them.
  const Vec3<T>* moved_by(const Transform& to_local) {
    execute(instruction::Move{to_local});
    return std::exchange(point_, point_ - width_);
  }

  void execute([[maybe_unused]] const instruction::Boxes& boxes) {
    if constexpr (is_plain) {
      if (!boxes.unite) top_ += width_;
      const Vec3<T>* in = boxes.turned ? moved_by(boxes.to_axes) : point_;
      measure_boxes<T>(boxes, {in, count_}, &values_[top_], &values_[top()]);
    }
  }

  void execute(const instruction::GridLeaf& leaf) {
    top_ += width_;
    std::visit(
        [&]<class Kind>(const Kind& kind) {
          if constexpr (UnionGrid::takes<Kind>) execute_grid(*leaf.grid, kind, leaf.first_part);
        },
        leaf.grid->shape());
  }

  template <class Kind>
  void execute_grid(const UnionGrid& grid, const Kind& kind, [[maybe_unused]] uint32_t first_part) {
    T* out = &values_[top()];
    if constexpr (std::is_class_v<T> && is_plain) {
      return search_together(grid, kind, point_, count_, out);  // Kernels get it from field/union_grid_search.h.
    }
    for (size_t i = 0; i < count_; ++i) {
      if constexpr (is_dual<T>) {
        const auto found = grid.nearest(kind, plain_point(point_[i]));
        const auto [local, sizes] = UnionGrid::localize(point_[i], fetch(grid.records(), found.member));
        // Away from the grid no member is measured, and the one that is named may be far from the nearest.
        out[i] = {found.distance, kind.distance(local, sizes).gradient};
        tags_[top() + i] = {to_number(found.member) + Plain(first_part), plain_point(local), local.y.value,
                            Kind::traits.convex ? found.second_nearest : Plain(0.0)};
      } else {
        out[i] = measure(point_[i], [&](const auto& q) { return grid.nearest(kind, q).distance; });
      }
    }
  }

  void execute(const instruction::FormulaLeaf& leaf) {
    top_ += width_;
    const CompiledFormula& formula = *leaf.formula;
    const std::span<const Vec3<T>> points(point_, count_);
    T* out = &values_[top()];
    std::copy_n(formula.field.run(points), count_, out);
    Scratch<T> ball(formula.cut_radius2 ? count_ : 0);
    const T* cut = formula.cut_radius2 ? beyond_ball(*formula.cut_radius2, ball.data()) : formula.cut.run(points);
    if constexpr (is_dual<T>) {
      for (size_t i = 0; i < count_; ++i) {
        const Plain side =
            formula.reach > 0 ? out[i].value - cut[i].value : rough_distance(out[i]) - rough_distance(cut[i]);
        tags_[top() + i] = {Plain(leaf.part), plain_point(points[i]),
                            tagging_ == Tagging::within ? Plain(1.0) : side, Plain(0.0)};
      }
    }
    cut_off(out, cut, formula.reach, formula.ceiling);
    if constexpr (is_dual<T>) {
      const Part& part = program_.parts[leaf.part];
      if (!formula.side || part.front == part.back) return;
      const T* side = formula.side->run(points);
      for (size_t i = 0; i < count_; ++i) tags_[top() + i].side = side[i].value;
    }
  }

  void execute(const instruction::MeshLeaf& leaf) {
    top_ += width_;
    const auto distance = [&](const auto& p) {
      return by_lane(std::array{p.x, p.y, p.z}, [&](const auto& q) {
        return std::array{leaf.distance({q[0], q[1], q[2]})};
      })[0];
    };
    for (size_t i = 0; i < count_; ++i) {
      if constexpr (is_dual<T>) {
        const Vec3<T>& p = point_[i];
        const auto [value, x, y, z, part,
                    side] = by_lane(std::array{p.x.value, p.y.value, p.z.value}, [&](const auto& q) {
          const auto [found, own_part, own_side] = leaf.describe({q[0], q[1], q[2]}, tagging_ == Tagging::shading);
          return std::array{found.value,      found.gradient.x, found.gradient.y,
                            found.gradient.z, 1.0 * own_part,   own_side};
        });
        values_[top() + i] = {value, p.x.gradient * x + p.y.gradient * y + p.z.gradient * z};
        tags_[top() + i] = {part, plain_point(p), side, Plain(0.0)};
      } else {
        values_[top() + i] = measure(point_[i], distance);
      }
    }
  }

  void execute_morph(const instruction::Combine& op, T* first, const T* second) {
    for (size_t i = 0; i < count_; ++i) {
      first[i] = first[i] * (1 - op.share) + second[i] * op.share;
      if constexpr (is_dual<T>) {
        if (op.keeps == instruction::Combine::Keeps::second) tags_[top() + i] = tags_[top_ + i];
        tags_[top() + i].second_nearest = 0.0;
      }
    }
  }

  [[gnu::flatten]] const T* beyond_ball(double radius2, T* out) const {
    const Vec3<T>* in = point_;
    for (size_t i = 0, n = count_; i < n; ++i)
      out[i] = square(in[i].x) + square(in[i].y) + square(in[i].z) - radius2;
    return out;
  }

  /// Beyond a blend's reach the field need not be a number, so it is not looked at.
  [[gnu::flatten]] void cut_off(T* field, const T* cut, double reach, [[maybe_unused]] double ceiling) const {
    for (size_t i = 0, n = count_; i < n; ++i) {
      if (reach == 0) {
        field[i] = meet(field[i], cut[i]);
      } else if constexpr (is_affine_form<T>) {
        const T at_least_cut = cut[i] + T::between(0.0, max(ceiling - cut[i].low(), 0.0));
        const T both = select(field[i].radius() < ceiling, max(field[i], cut[i]), at_least_cut);
        field[i] = select(cut[i].low() > reach, cut[i], both);
      } else {
        field[i] = select(T(reach) < cut[i], cut[i], max(field[i], cut[i]));
      }
    }
  }

  /// All but a morph are a least, with signs: max(a, b) is -min(-a, -b). The smooth least is the quadratic one,
  /// whose gradient is a mean of its operands' gradients and so no steeper.
  void execute(const instruction::Combine op) {
    const T* second = &values_[top()];
    top_ -= width_;
    T* first = &values_[top()];
    if (op.operation == Operation::morph) return execute_morph(op, first, second);
    const double first_sign = op.operation == Operation::unite ? 1 : -1;
    const double second_sign = op.operation == Operation::intersect ? -1 : 1;
    for (size_t i = 0; i < count_; ++i) {
      const T a = first[i] * first_sign;
      const T b = second[i] * second_sign;
      if constexpr (is_dual<T>) {
        const auto takes_second = op.unlike ? rough_distance(b) < rough_distance(a) : b < a;
        Tag<Plain>& kept = tags_[top() + i];
        const Tag<Plain>& other = tags_[top_ + i];
        // Among unlike fields, an operand's value is that of its nearest leaf, and need not be its least.
        const auto least_in = [&](const T& operand, const Tag<Plain>& tag) {
          return op.unlike ? min(operand.value, tag.second_nearest) : operand.value;
        };
        using Keeps = instruction::Combine::Keeps;
        if (op.keeps == Keeps::nearer && (tagging_ != Tagging::within || op.operation == Operation::unite))
          kept = united(takes_second, other, least_in(b, other), kept, least_in(a, kept));
        if (op.keeps == Keeps::second) kept = other;
        if (op.operation != Operation::unite || op.smooth > 0) kept.second_nearest = 0.0;
      }
      T least = op.unlike ? -meet(-b, -a) : min(a, b);
      if (op.smooth > 0) least = least - square(max(op.smooth - abs(a - b), T(0.0))) * (0.25 / op.smooth);
      first[i] = least * first_sign;
    }
  }

  template <class Function>
  [[gnu::flatten]] void push_mapped(const Function map) {
    const Vec3<T>* in = point_;
    Vec3<T>* out = point_ += width_;
    for (size_t i = 0, n = count_; i < n; ++i) out[i] = map(in[i]);
  }

  void execute(const instruction::Move& op) {
    push_mapped([to_local = op.to_local](const Vec3<T>& p) { return to_local.point(p); });
  }

  void execute(const instruction::Undeform& op) {
    std::visit(
        [&]<class Kind>(const Kind& kind) {
          if constexpr (requires { kind.template inverse<T>({point_, count_}, point_, point_); }) {
            point_ += width_;
            kind.template inverse<T>({point_ - width_, count_}, point_, point_ + width_);
          } else if constexpr (std::is_trivially_copyable_v<Kind>) {
            push_mapped([kind](const Vec3<T>& p) { return kind.inverse(p); });
          } else {
            push_mapped([&kind](const Vec3<T>& p) { return kind.inverse(p); });
          }
        },
        op.deformation);
  }

  void execute([[maybe_unused]] const instruction::Guard& op) {
    if constexpr (is_affine_form<T>) {
      bound_far_range(op);
    } else if constexpr (!is_dual<T>) {  // Only steps need it: it never changes a sign.
      std::visit([&](const auto& kind) { execute_guard(op, kind); }, op.deformation);
    }
  }

  /// Far from its solid a deformation's ranges can be hopeless, and its bounds say enough.
  void bound_far_range(const instruction::Guard& op) {
    const Vec3<T>* deformed = point_ - width_;
    T* value = &values_[top()];
    for (size_t i = 0; i < count_; ++i) {
      const T outside = measure(deformed[i], [&](const auto& q) {
        return length(q - op.solid.centre.as<std::decay_t<decltype(q.x)>>()) - op.solid.radius;
      });
      value[i] = select(outside.low() > 0.0, outside + op.level, value[i]);
    }
  }

  template <class Kind>
  void execute_guard(const instruction::Guard& op, const Kind& kind) {
    const Vec3<T>* deformed = point_ - width_;
    T* value = &values_[top()];
    for (size_t i = 0; i < count_; ++i) {
      T cap = max(length(deformed[i] - op.solid.centre.as<T>()) - op.solid.radius, T(op.margin));
      if constexpr (requires { kind.detour(deformed[i]); }) cap = min(cap, kind.detour(deformed[i]));
      cap = cap * op.lipschitz + (op.level + 1e-30);
      if constexpr (requires { kind.caution(deformed[i]); }) value[i] = value[i] * kind.caution(deformed[i]);
      value[i] = clamp(value[i], -cap, cap);
    }
  }

  void execute(const instruction::Leave op) {
    point_ -= op.points * width_;
    T* value = &values_[top()];
    for (size_t i = 0; i < count_; ++i) value[i] = value[i] * op.factor;
    if constexpr (is_dual<T>) {
      for (size_t i = 0; i < count_; ++i) tags_[top() + i].second_nearest = 0.0;
    }
  }

  const Program& program_;
  Tagging tagging_;
  size_t width_;
  Scratch<Vec3<T>> points_;
  Scratch<T> values_;
  Scratch<Tag<Plain>> tags_;
  size_t count_ = 0;
  Vec3<T>* point_ = nullptr;
  size_t top_ = 0;  ///< Just past the top value.
};

}  // namespace beltrace
