// What the tests share.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <random>

#include "beltrace/scene.h"
#include "math/quaternion.h"
#include "system/files.h"

namespace beltrace {

using testing::HasSubstr;

std::ostream& operator<<(std::ostream& out, const Vec& v);
std::ostream& operator<<(std::ostream& out, const Quaternion& q);

/// For points, colours and quaternions.
template <class T>
testing::AssertionResult near(const T& actual, const T& expected, double tolerance = 1e-12) {
  if (length(actual - expected) <= tolerance) return testing::AssertionSuccess();
  return testing::AssertionFailure() << actual << " is " << length(actual - expected) << " from " << expected;
}

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  double between(double low, double high) { return low + (high - low) * static_cast<double>(engine_()) * 0x1p-32; }
  size_t below(size_t n) { return engine_() % n; }
  Vec in_cube(double half) { return {between(-half, half), between(-half, half), between(-half, half)}; }
  Vec direction();
  Quaternion rotation() { return Quaternion::turn(between(0, 2 * pi), direction()); }

 private:
  std::mt19937 engine_;
};

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// A test that runs in a scratch folder of its own.
class InScratch : public testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;

  /// With `beltrace` on the PATH, and $SOURCE the checkout.
  static Outcome sh(const std::string& command);
  /// Its standard output. It must succeed.
  static std::string ok(const std::string& command);

 private:
  fs::path before_;
  ScratchFolder folder_;
};

Image render(const std::string& yaml, int frame = 1, const RenderOptions& options = {});
/// Every message, or "" for a scene with no mistakes.
std::string errors_of(const std::string& yaml);
/// Every warning of `check`, a line each.
std::string warnings_of(const std::string& yaml);

Color color_at(const Image& image, int x, int y, int first_channel = 0);
Color mean_color(const Image& image);
/// The greatest and the mean difference of any channel.
std::pair<double, double> difference(const Image& a, const Image& b);
/// The numbers in a text, in order.
std::vector<double> numbers_in(const std::string& text);

/// A latitude-longitude unit sphere, with normals.
std::string sphere_obj(int rings);

}  // namespace beltrace
