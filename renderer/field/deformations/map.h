#pragma once

#include <algorithm>
#include <mutex>

#include "field/cover.h"
#include "field/formula/formula.h"
#include "field/maps/solver.h"

namespace beltrace {

/// A deformation that is given by formulas: for where a point goes, for where it came from, or both. Formulas give
/// no bounds, so it is told those of its one solid.
class Map {
 public:
  /// It may overlap, fold or be singular. A solid under it is traced by its Charts.
  static Map by_forward(Mapping forward, const Bounds& solid);
  /// The result is cut to the formula's ball or box, and to where it is defined.
  static Map by_inverse(Mapping inverse, Formula region);
  /// The first two are exact, and the others are for tracing. The inverse for that is made only if it is needed,
  /// and may turn out to be impossible.
  static Map by_both(Mapping forward, Mapping inverse, Mapping traced,
                     std::function<std::optional<Mapping>()> traced_inverse);
  static Map identity();
  /// For a field that is to be read at the image of each point.
  static Map pull_back(Mapping mapping);

  /// The same, for a solid whose image this covers.
  Map covering(Cover cover) const;
  /// The same, to be traced by its charts.
  Map without_inverse() const;
  const Cover& cover() const { return *cover_; }

  /// These two are for tracing and meshing. Null if there are none.
  const Mapping* forward_formulas() const { return traced_.get(); }
  const Mapping* inverse_formulas() const;
  /// Whether those only stand in for the true map.
  bool is_approximate() const { return traced_ != forward_; }
  /// Null if it has none.
  const Formula* region() const { return region_.get(); }

  /// These two give NaN where there is no solution.
  Vec forward(const Vec& p) const { return forward_ ? (*forward_)(p) : (*solver_)(p); }
  Vec inverse(const Vec& p) const { return inverse_ ? (*inverse_)(p) : (*solver_)(p); }

  /// -1 where it mirrors, and otherwise 1.
  double orientation(const Vec& p, const Vec& image) const {
    return sign((traced_ ? traced_->tangent_at(p) : inverse_->tangent_at(image)).determinant());
  }

  /// These two need inverse_formulas().
  template <class T>
  Vec3<T> inverse(const Vec3<T>& p) const {
    return (*inverse_formulas())(p);
  }
  template <class T>
  void inverse(std::span<const Vec3<T>> points, Vec3<T>* out, Vec3<T>* /*spare*/) const {
    std::ranges::copy(points, out);
    inverse_formulas()->apply<T>({out, points.size()});
  }

  static double lipschitz(const Bounds& /*region*/) { return infinity; }
  /// Any part of its solid is within the whole.
  Bounds image(const Bounds& /*solid*/) const { return cover_->bounds; }
  Map for_blend(const Bounds& solid, double level) const;

 private:
  struct Later {
    std::function<std::optional<Mapping>()> make;
    std::once_flag once{};
    std::optional<Mapping> made{};
  };

  std::shared_ptr<const Mapping> forward_, inverse_, traced_;
  std::shared_ptr<Later> traced_inverse_;
  std::shared_ptr<const Solver> solver_;
  std::shared_ptr<const Formula> region_;
  std::shared_ptr<const Cover> cover_ = std::make_shared<const Cover>(Cover{{}, Bounds::everything()});
};

}  // namespace beltrace
