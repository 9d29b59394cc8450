// Whether what a tracer says of a ray keeps the promise, by the model alone.
#pragma once

#include <optional>

#include "soak/solid.h"

namespace model {

/// What the tracer says of a hit, to be handed back with a ray that leaves it. The judge does not read it.
struct Foothold {
  uint32_t target = UINT32_MAX;
  Point normal{};
  double steepness = 0;
  float second_nearest = 0;
};

struct Ray {
  Point origin, direction;
  bool inside = false;
  /// How far along it there is a point that is deep on the other side, if it was aimed at one.
  std::optional<double> witness{};
  Foothold foothold{};

  Point at(double t) const { return origin + direction * t; }
};

struct Hit {
  double distance;
  Point normal;
  int paint;
  Point restart;  ///< Where a ray that bounces off it starts.
  Foothold foothold{};
};

/// Each verdict is the fault, or null if there is none.
class Judge {
 public:
  /// `tolerance` is the scene's. `radius` is the most that the object's radius may be taken to be.
  Judge(const Solid& solid, bool glass, double tolerance, double radius, Dice& dice);

  /// Whether there is any solid deep enough for the promise to speak of.
  bool has_witnesses() const { return !witnesses_.empty(); }
  /// The promise's δ, for the body that has this paint.
  double depth(int paint) const { return depths_[static_cast<size_t>(paint)]; }

  double radius() const { return radius_; }

  /// How often it has asked the model.
  double samples() const { return samples_; }

  /// How many hits it has judged in full: for their place, normal and paint.
  uint64_t faces() const { return faces_; }

  /// Through a point that is only just deep enough, and as often as not grazing the surface there.
  Ray aimed_ray(bool may_start_inside);
  /// Unless the hit is in a crevice too narrow to leave.
  std::optional<Ray> bounced_ray(const Ray& ray, const Hit& hit);
  /// A length for a shadow ray, given the hit that was found along it.
  double shadow_length(const Ray& ray, const std::optional<Hit>& hit);

  const char* of_hit(const Ray& ray, const std::optional<Hit>& hit);
  /// `hit` must have been found right.
  const char* of_shadow(const Ray& ray, double length, bool blocked, const std::optional<Hit>& hit);

 private:
  struct Witness {
    Point point, normal;
    bool inside;
  };
  struct Face {
    Point point, normal;
    int paint;
    bool is_jump;  ///< As where a blend meets the seam of a bend. The gradient there is not the normal.
  };

  Sample at(Point p) const {
    ++samples_;
    return solid_.at(p, sheet_);
  }
  bool is_inside(Point p) const { return at(p).value < 0; }
  double depth_at(Point p) const { return depth(at(p).paint); }
  Point normal_at(Point p) const;
  Face face_between(Point inside, Point outside) const;
  bool is_deep(Point p, bool inside, int samples);
  bool touches(const Ray& ray, double from, double to, int samples);
  bool is_foil(int paint) const;
  bool is_hole(const Ray& ray, double t);
  bool crosses(const Ray& ray, double from, double to, int samples) const;
  const char* of_path(const Ray& ray, double clear);
  const char* of_face(const Ray& ray, const Hit& hit);
  const char* of_faces_near(const Ray& ray, const Hit& hit);
  bool fits_one_sheet(const Ray& ray, const Hit& hit);
  const char* of_sliver(Point p, const Hit& hit);

  const Solid& solid_;
  Dice& dice_;
  double radius_ = 0;
  std::vector<double> depths_, thicknesses_;  ///< For each paint.
  double rounding_ = 0;                       ///< What floats cannot resolve.
  std::vector<Witness> witnesses_;
  uint64_t faces_ = 0;
  size_t sheet_ = 0;
  mutable double samples_ = 0;
};

}  // namespace model
