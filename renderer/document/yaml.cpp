// Builds Values from yaml-cpp's events. Its own tree keeps duplicate keys, leaves `<<` alone, and can hold cycles.
#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <unordered_set>
#include <utility>

#include "document/source_text.h"
#include "document/value.h"

namespace beltrace {
namespace {

class Builder : public YAML::EventHandler {
 public:
  Builder(const std::string& text, std::shared_ptr<const Source> source, Problems& problems)
      : text_(text), source_(std::move(source)), problems_(problems) {}

  ValuePtr root() const { return root_ ? root_ : std::make_shared<Value>(Value{.where = {source_}}); }

  /// yaml-cpp counts bytes, and editors count characters. Marks come in order, so a running count serves.
  Location place(const YAML::Mark& mark) {
    const auto position = std::min(static_cast<size_t>(std::max(mark.pos, 0)), text_.size());
    for (; counted_ < position; ++counted_) {
      if (text_[counted_] == '\n') extra_bytes_ = 0;
      if (is_continuation(text_[counted_])) ++extra_bytes_;
    }
    return {source_, std::max(mark.line, 0) + 1, std::max(mark.column - extra_bytes_, 0) + 1};
  }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    // Its mark is that of whatever comes next, which may be lines away.
    const bool has_key = !open_.empty() && open_.back().key;
    finish({.where = has_key ? open_.back().key->where : place(mark)}, anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& marked) override {
    check_tag(mark, tag);
    const std::string text =
        marked.substr(0, marked.size() - (marked.ends_with(end_of_text) ? end_of_text.size() : 0));
    const bool quoted = tag == "!";
    const size_t start = std::min(static_cast<size_t>(mark.pos) + (quoted ? 1 : 0), text_.size());
    finish({Value::Kind::scalar, quoted, text_.compare(start, text.size(), text) == 0, place(mark), text}, anchor,
           1 + text.size() / 64);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end())
      problems_.stop(place(mark), "this alias is inside its own anchor, which makes a cycle; remove it");
    add(found->second, place(mark));
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    check_tag(mark, tag);
    open(Value::Kind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    check_tag(mark, tag);
    open(Value::Kind::map, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  /// A value with its size and height once aliases are expanded.
  struct Measured {
    ValuePtr value;
    size_t size = 1;
    size_t height = 1;
  };

  struct Open {
    Value value;
    YAML::anchor_t anchor;
    size_t size_before;
    size_t height = 1;
    ValuePtr key{};
    std::unordered_set<std::string> keys{};
    std::vector<ValuePtr> merged{};
  };

  /// Tags change nothing, which is right only for those that say what the value is already.
  void check_tag(const YAML::Mark& mark, const std::string& tag) {
    static const std::unordered_set<std::string> plain{
        "",           "?",   "!",     "str",          "int",         "float",       "bool",       "null",
        "seq",        "map", "merge", "python/tuple", "python/list", "python/dict", "python/str", "python/unicode",
        "python/long"};
    constexpr std::string_view standard = "tag:yaml.org,2002:";
    const std::string name = tag.substr(tag.starts_with(standard) ? standard.size() : 0);
    if (plain.contains(name)) return;
    if (name.starts_with("python/object"))
      problems_.stop(place(mark),
                     "this is a Python object; dump plain numbers, lists and dicts, as from numpy's tolist()");
    problems_.warn(place(mark), fmt::format("the tag {} is ignored; remove it", quote(name)));
  }

  void open(Value::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    if (open_.size() >= max_nesting) refuse_nesting(place(mark), problems_);
    open_.push_back({{.kind = kind, .where = place(mark)}, anchor, size_});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    std::unordered_set<std::string> taken;
    for (size_t i = 0; i < done.value.entries.size() && !done.merged.empty(); ++i)
      taken.insert(done.value.entries[i].folded);
    for (const ValuePtr& map : done.merged) {
      for (const Value::Entry& entry : map->entries) {
        if (taken.insert(entry.folded).second) done.value.entries.push_back(entry);
      }
    }
    const size_t size = size_ - done.size_before + 1;
    size_ = done.size_before;
    finish(std::move(done.value), done.anchor, size, done.height);
  }

  void finish(Value value, YAML::anchor_t anchor, size_t size = 1, size_t height = 1) {
    const Measured measured{shared(std::move(value)), size, height};
    if (anchor != YAML::NullAnchor) anchors_[anchor] = measured;
    add(measured, measured.value->where);
  }

  void add(const Measured& item, const Location& where) {
    if ((size_ += item.size) > max_values) {
      problems_.stop(where,
                     fmt::format("the scene has over {} values once aliases are expanded; use fewer", max_values));
    }
    if (open_.size() + item.height > max_nesting + 1) refuse_nesting(where, problems_);
    if (open_.empty()) {
      if (root_ && item.value->kind != Value::Kind::empty)
        problems_.stop(where, "a second YAML document; remove the --- before it");
      if (!root_) root_ = item.value;
      return;
    }
    Open& parent = open_.back();
    parent.height = std::max(parent.height, item.height + 1);
    if (parent.value.is_list()) {
      parent.value.items.push_back(item.value);
    } else if (!parent.key) {
      parent.key = item.value;
    } else {
      add_entry(parent, *std::exchange(parent.key, nullptr), item.value);
    }
  }

  void add_entry(Open& map, const Value& key, const ValuePtr& value) {
    if (!key.is_scalar()) {
      problems_.error(key.where, "a key must be a name; look for a stray comma, colon or bracket");
    } else if (key.text == "<<" && !key.quoted) {
      for (const ValuePtr& from : value->is_list() ? value->items : std::vector{value}) {
        if (!from->is_map()) problems_.error(key.where, "<< merges only mappings; give it an alias of one");
        map.merged.push_back(from);
      }
    } else if (!map.keys.insert(key.text).second) {
      problems_.error(key.where, fmt::format("duplicate key {}; remove one of the two", quote(key.text)));
    } else {
      map.value.entries.push_back({key.text, fold(key.text), key.where, value});
    }
  }

  const std::string& text_;
  std::shared_ptr<const Source> source_;
  Problems& problems_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Measured> anchors_;
  ValuePtr root_;
  size_t size_ = 0;
  size_t counted_ = 0;
  int extra_bytes_ = 0;
};

std::string explain(const std::string& message) {
  const auto has = [&](std::string_view part) { return message.find(part) != std::string::npos; };
  if (has("anchor is not defined"))
    return "this alias has no anchor before it; define one with &, or quote a value that starts with *";
  if (has("end of sequence flow")) return "a [ list is not closed; add the ] or the comma that is missing";
  if (has("end of map flow")) return "a { mapping is not closed; add the } or the comma that is missing";
  if (has("escape")) return message + "; put text with backslashes in single quotes";
  if (has("EOF")) return "a quoted string is not closed; add the quote that is missing";
  return "bad YAML (" + message + "); check the indentation, and quote text that holds a colon";
}

}  // namespace

ValuePtr parse_yaml(std::string_view bytes, const std::shared_ptr<const Source>& source, Problems& problems) {
  const auto [text, runaway_quote, doubtful_quote, unclosed_bracket] = clean_source(bytes, source, problems);
  const std::string unclosed = "this quote is not closed; add the one that is missing";
  // yaml-cpp notices that a quote is still open at the end only if the last line is not empty.
  std::istringstream stream(text + "#");
  Builder builder(text, source, problems);
  try {
    YAML::Parser parser(stream);
    // It can find empty documents for ever, as after a stray comma.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents > 8)
        problems.stop({source}, "bad YAML after the scene's end; look for a stray comma or bracket");
    }
  } catch (const YAML::Exception& error) {
    const Location where = builder.place(error.mark);
    if (doubtful_quote && doubtful_quote->line <= where.line) problems.stop(*doubtful_quote, unclosed);
    if (unclosed_bracket && unclosed_bracket->line < where.line)
      problems.stop(*unclosed_bracket, "this bracket is not closed; add the ] or the } that is missing");
    problems.stop(where, explain(error.msg));
  }
  if (runaway_quote)
    problems.warn(*runaway_quote, "this text runs on over what look like keys; close its quote, or indent them");
  return builder.root();
}

ValuePtr built_in(std::string_view yaml) {
  Problems problems;
  return parse_yaml(yaml, nullptr, problems);
}

}  // namespace beltrace
