// Reading a scene's values in passing, and writing values for `--set`.
#pragma once

#include "scene/timeline.h"

namespace beltrace {

/// Reads values as the shot would. Its mistakes are left for the reading proper to report.
class Glance {
 public:
  Glance(const Shot& shot, double time)
      : evaluation_(unreported_, shot.clock_at(time), memo_), names_(evaluation_, shot.scene->find("parameters")) {}

  double number(const Value& value) { return evaluation_.number(value); }
  Vec direction(const Value& node, std::string_view key);
  Quaternion rotation(const Value& value);

 private:
  Problems unreported_;
  Memo memo_;
  Evaluation evaluation_;
  Evaluation::Names names_;
};

inline bool fits_in_a_path(const std::string& key) { return key.find_first_of(".=") == std::string::npos; }

std::string on_one_line(const Value& value);
std::string rounded(double x, int decimals);
std::string rounded(const Vec& v, int decimals);

}  // namespace beltrace
