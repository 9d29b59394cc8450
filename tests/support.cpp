#include "support.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/wait.h>

#include <charconv>

#include "batch/slurm.h"

namespace beltrace {

std::ostream& operator<<(std::ostream& out, const Vec& v) {
  return out << fmt::format("[{}, {}, {}]", v.x, v.y, v.z);
}
std::ostream& operator<<(std::ostream& out, const Quaternion& q) { return out << q.w << " + " << q.v; }

Vec Random::direction() {
  const double z = between(-1, 1);
  const double angle = between(0, 2 * pi);
  return Vec{std::cos(angle), std::sin(angle), 0} * std::sqrt(1 - z * z) + z_axis * z;
}

void InScratch::SetUp() {
  before_ = fs::current_path();
  fs::current_path(folder_.path());
  setenv("XDG_CACHE_HOME", (folder_.path() / ".cache").c_str(), 1);
}

void InScratch::TearDown() { fs::current_path(before_); }

Outcome InScratch::sh(const std::string& command) {
  const std::string script =
      fmt::format("PATH={}:$PATH; SOURCE={}; set -o pipefail\n{}",
                  shell_quote(folder_of(BELTRACE_PROGRAM).string()), shell_quote(BELTRACE_SOURCE), command);
  const int status = std::system(("bash -c " + shell_quote(script) + " >.out 2>.err </dev/null").c_str());
  return {WEXITSTATUS(status), read_file(".out"), read_file(".err")};
}

std::string InScratch::ok(const std::string& command) {
  const Outcome outcome = sh(command);
  EXPECT_EQ(outcome.status, 0) << command << "\n" << outcome.out << outcome.err;
  return outcome.out;
}

Image render(const std::string& yaml, int frame, const RenderOptions& options) {
  return Scene::parse(yaml).render(frame, options);
}

std::string errors_of(const std::string& yaml) {
  try {
    Timeline timeline(yaml, "s.yaml");
    timeline.check(timeline.all_frames());
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

std::string warnings_of(const std::string& yaml) {
  Timeline timeline(yaml, "s.yaml");
  timeline.check(timeline.all_frames());
  return fmt::format("{}", fmt::join(timeline.take_warnings(), "\n"));
}

Color color_at(const Image& image, int x, int y, int first_channel) {
  const float* p = image.at(x, y) + first_channel;
  return {p[0], p[1], p[2]};
}

Color mean_color(const Image& image) {
  Color sum;
  for (size_t i = 0; i < image.pixels.size(); i += image.channels.size())
    sum += Color{image.pixels[i], image.pixels[i + 1], image.pixels[i + 2]};
  return sum / static_cast<double>(image.window.area());
}

std::pair<double, double> difference(const Image& a, const Image& b) {
  double worst = 0;
  double sum = 0;
  for (size_t i = 0; i < a.pixels.size(); ++i) {
    const double gap = std::abs(a.pixels[i] - b.pixels.at(i));
    worst = max(worst, gap);
    sum += gap;
  }
  return {worst, sum / static_cast<double>(a.pixels.size())};
}

std::vector<double> numbers_in(const std::string& text) {
  std::vector<double> numbers;
  for (size_t at = 0; (at = text.find_first_of("-0123456789", at)) != std::string::npos; ++at) {
    double x = 0;
    const auto [end, error] = std::from_chars(&text[at], text.data() + text.size(), x);
    if (error != std::errc()) continue;
    numbers.push_back(x);
    at = static_cast<size_t>(end - text.data());
  }
  return numbers;
}

std::string sphere_obj(int rings) {
  std::string obj;
  const int columns = 2 * rings;
  for (int i = 0; i <= rings; ++i) {
    for (int j = 0; j < columns; ++j) {
      const double r = i % rings == 0 ? 0 : std::sin(pi * i / rings);
      const std::string p = fmt::format("{:.9f} {:.9f} {:.9f}\n", r * std::cos(pi * j / rings),
                                        r * std::sin(pi * j / rings), std::cos(pi * i / rings));
      obj += fmt::format("v {0}vn {0}", p);
      if (i == 0) continue;
      const int a = (i - 1) * columns + j + 1;
      const int b = (i - 1) * columns + (j + 1) % columns + 1;
      if (i < rings) obj += fmt::format("f {0}//{0} {1}//{1} {2}//{2}\n", a, a + columns, b + columns);
      if (i > 1) obj += fmt::format("f {0}//{0} {1}//{1} {2}//{2}\n", a, b + columns, b);
    }
  }
  return obj;
}

}  // namespace beltrace
