// Scene text as other programs write it, and quotes that are left open.
#include <nlohmann/json.hpp>

#include "document/writing.h"
#include "support.h"

namespace beltrace {
namespace {

using Text = InScratch;

// Prints pairs: a tree of awkward strings, and one of the ways that Python writes it.
constexpr const char* dumper = R"py(
import json, random, yaml
pieces = list("'\"#:-,[]{}|>&*!%@`?\\/ \n\t") + [" "] * 8 + ["word", "long words that fold " * 3, ": ", " #", " - ", "#aabbcc",
    "---", "<<", "null", "~", "1e-05", "\u03b8", "\U0001d703", "\xe9", "\x85", "\u2028", "\x1b", "\\_", "\\ud835", "a\u2212", "a\u201c"]
random.seed(1)
def text(more): return "".join(random.choices(pieces + more, k=random.randint(0, 7)))
pairs = []
for i in range(3000):
    more = ["\xa0", "\ufeff", "\u201c", "\u2013", "\u2009"] if i % 2 else []
    shared = [text(more), (text(more),)]
    tree = {"a": text(more), "b": [text(more), {"c": text(more), text(more) + "k": shared}], "d": shared}
    if i % 3 == 0:
        written = json.dumps(tree, ensure_ascii=i % 4 > 0, **random.choice([{}, {"indent": "\t"}, {"separators": ",:"}]))
    else:
        written = yaml.dump(tree, allow_unicode=i % 4 == 0 and "\\x85" not in ascii(tree) and "\\u2028" not in ascii(tree),
                            default_flow_style=random.choice([False, True, None]), width=random.choice([20, 80]),
                            default_style=random.choice([None, None, None, '"', "'", "|", ">"]), explicit_start=i % 5 == 0)
        if json.dumps(yaml.full_load(written), sort_keys=True) != json.dumps(tree, sort_keys=True):
            continue  # PyYAML folds some blocks so that they mean something else, even to itself.
    pairs.append([tree, written])
print(json.dumps(pairs))
)py";

TEST_F(Text, WhatPythonWritesReadsAsItWasMeant) {
  write_file("dump.py", dumper);
  int wrong = 0;
  for (const auto& pair : nlohmann::json::parse(ok("/usr/bin/python3 dump.py"))) {
    const auto written = pair[1].get<std::string>();
    std::string read;
    try {
      Problems problems;
      const ValuePtr root = parse_yaml(written, std::make_shared<Source>(), problems);
      problems.throw_if_any();
      read = nlohmann::json::parse(json_text(*root, {})).dump();
      for (const std::string& warning : problems.take_warnings()) read += warning;
    } catch (const InputError& error) {
      read = error.what();
    }
    EXPECT_EQ(read, pair[0].dump()) << written;
    ASSERT_LT(wrong += read == pair[0].dump() ? 0 : 1, 8);
  }
}

TEST_F(Text, AQuoteThatIsNotClosedIsAnErrorAtTheQuote) {
  for (const char* rest : {"'ball\n  - type: box\nanimation: {frames: 10}\n", "\"ball\n\n", "'ball", "&a 'it''s\n",
                           "'ball\n  - type: box\n    name: 'box'\n"}) {
    EXPECT_THAT(errors_of(std::string("objects:\n  - type: sphere\n    name: ") + rest),
                testing::ContainsRegex(":3:1[14]: this quote is not closed"))
        << rest;
  }
  EXPECT_THAT(warnings_of("objects:\n  - type: sphere\n    name: 'ball\n  - type: box  # the others'\n"),
              HasSubstr(":3:11: warning: this text runs on"));
}

TEST_F(Text, NothingIsDroppedWithoutAWord) {
  EXPECT_THAT(warnings_of("objects: [{type: sphere, name: !!binary YQ==}]"),
              HasSubstr("the tag 'binary' is ignored"));
  EXPECT_THAT(errors_of("objects: [{type: sphere, radius: !!python/object/apply:numpy.float64 [1]}]"),
              HasSubstr("a Python object"));
  EXPECT_THAT(errors_of(R"({"objects": [{"type": "sphere", "name": "\ud835"}]})"),
              HasSubstr(":1:42: this is half of a character"));
}

}  // namespace
}  // namespace beltrace
