#pragma once

#include <span>
#include <vector>

#include "field/formula/operations.h"
#include "math/bounds.h"

namespace beltrace {

/// Some terms of a graph as straight-line code over few registers, for any number type.
class Tape {
 public:
  Tape() = default;
  Tape(const Graph& graph, std::span<const Graph::Id> outputs);
  Tape(const Graph& graph, Graph::Id output) : Tape(graph, std::span(&output, 1)) {}

  /// The first output's values at a batch of points, valid until this thread next runs a tape in this number type.
  /// Each step runs over the whole batch, so its dispatch is paid once.
  template <class T>
  const T* run(std::span<const Vec3<T>> points) const {
    return registers_after(points, [](Op, T*) {}) + results_[0] * points.size();
  }

  /// Puts the three outputs in place of each point. `observe(op, values)` may look at each term, or change it.
  template <class T, class Observe>
  void map(std::span<Vec3<T>> points, const Observe& observe) const {
    const size_t n = points.size();
    const T* base = registers_after<T>(points, observe);
    const T *x = base + results_[0] * n, *y = base + results_[1] * n, *z = base + results_[2] * n;
    for (size_t i = 0; i < n; ++i) points[i] = {x[i], y[i], z[i]};
  }

  template <class T>
  T operator()(const Vec3<T>& p) const {
    return *run<T>({&p, 1});
  }

  /// A function that gives each of its outputs, valid as run()'s are. Their common terms are worked out once.
  template <class T>
  auto all(const Vec3<T>& p) const {
    return [this, registers = run<T>({&p, 1}) - results_[0]](size_t output) { return registers[results_[output]]; };
  }
  /// For doubles that are not rescaled, whose logarithms and powers need all of their range. They may then be
  /// infinite.
  Tape& with_exact_logs() {
    for (Step& step : steps_) step.term.op = step.term.op == Op::log ? Op::exact_log : step.term.op;
    return *this;
  }

  size_t output_count() const { return results_.size(); }

  /// Bounds on the values in a box. They are infinite if there may be a pole.
  Interval range(const Bounds& box) const;

 private:
  static constexpr uint32_t unused = UINT32_MAX;

  struct Step {
    Graph::Term term;  ///< With registers for operands.
    uint32_t out = 0;
    uint32_t cosine_out = unused;  ///< A sine also gives the cosine of its angle, if that is wanted.
  };

  template <class T>
  static std::vector<T>& registers() {
    thread_local std::vector<T> all;
    return all;
  }

  template <class T, class Observe>
  const T* registers_after(std::span<const Vec3<T>> points, const Observe& observe) const {
    const size_t n = points.size();
    std::vector<T>& all = registers<T>();
    if (all.size() < register_count_ * n) all.resize(register_count_ * n);
    T* const base = all.data();
    for (const Step& step : steps_) {
      if (operand_count(step.term.op) < 3) {
        execute(step, points, base);
      } else {
        look_up(step, n, base);
      }
      observe(step.term.op, base + step.out * n);
      if (step.cosine_out != unused) observe(Op::cos, base + step.cosine_out * n);
    }
    return base;
  }

  template <class T>
  [[gnu::flatten]] static void execute(const Step& step, std::span<const Vec3<T>> points, T* registers) {
    const size_t n = points.size();
    const Op op = step.term.op;
    const double scale = step.term.scale, offset = step.term.offset;
    const T* a = registers + step.term.a * n;
    const T* b = registers + step.term.b * n;
    T* out = registers + step.out * n;
    if (op == Op::constant) {
      for (size_t i = 0; i < n; ++i) out[i] = T(offset);
    } else if (op <= Op::z) {
      for (size_t i = 0; i < n; ++i) out[i] = points[i][static_cast<int>(op) - static_cast<int>(Op::x)];
    } else if (op == Op::linear) {
      for (size_t i = 0; i < n; ++i) out[i] = a[i] * scale + offset;
    } else if (step.cosine_out != unused) {
      T* cosine = registers + step.cosine_out * n;
      for (size_t i = 0; i < n; ++i) std::tie(out[i], cosine[i]) = sin_cos(a[i]);
    } else {
      with_operation(step.term, [&](const auto& operation) {
        for (size_t i = 0; i < n; ++i) out[i] = operation(a[i], b[i]);
      });
    }
  }

  template <class T>
  [[gnu::flatten, gnu::noinline]] static void look_up(const Step& step, size_t n, T* base) {
    const T *x = base + step.term.a * n, *y = base + step.term.b * n, *z = base + step.term.c * n;
    T* out = base + step.out * n;
    if constexpr (is_affine_form<T>) {
      if (step.term.op == Op::grid) {
        Scratch<Vec3<T>> points(n);
        for (size_t i = 0; i < n; ++i) points[i] = {x[i], y[i], z[i]};
        return step.term.grid->forms_of(std::span(points.data(), n), out);
      }
    }
    std::vector<T> own = std::move(registers<T>());  // A solid may run tapes of its own.
    for (size_t i = 0; i < n; ++i) {
      const Vec3<T> p{x[i], y[i], z[i]};
      if constexpr (is_affine_form<T>) {
        out[i] = (*step.term.solid)(p);
      } else {
        out[i] = look_up_at(step.term, p);
      }
    }
    registers<T>() = std::move(own);
  }

  std::vector<Step> steps_{Step{}};
  size_t register_count_ = 1;
  std::vector<uint32_t> results_{0};
  Graph::Tables tables_;
};

}  // namespace beltrace
