#include "scene/recall.h"

namespace beltrace {

void Recall::ask(Question question) {
  // At another time, a name's present value says nothing.
  const bool shifted = question.kind == Question::Kind::name && trace().time_shifts > 0;
  trace().questions.insert(shifted ? Question{Question::Kind::definitions} : std::move(question));
}

void Recall::warn(const Location& where, const std::string& message) {
  trace().warnings.emplace_back(where, message);
  tie_to_place();
  problems.warn(where, message);
}

void Recall::depend_on_files_of(const Recall& other) {
  for (const Question& question : other.open_.front().questions) {
    if (question.kind == Question::Kind::file || question.kind == Question::Kind::same_load) ask(question);
  }
}

Fingerprint Recall::with_answers(Fingerprint inputs, const Questions& questions) {
  const auto unrecorded = trace_apart();
  for (const Question& question : questions) inputs = Fingerprint::of(inputs, question, answer(question));
  return inputs;
}

void Recall::replay(const std::shared_ptr<const Entry>& entry) {
  const Trace& done = entry->trace;
  for (const Question& question : done.questions) ask(question);
  for (const auto& [where, message] : done.warnings) warn(where, message);
  trace().moves |= done.moves;
  trace().has_places |= done.has_places;
  trace().unfinished |= done.unfinished;
  hold(entry);
}

// The memo has the questions that these inputs last led to. If it has a result under today's answers to those, then
// a reading would ask just those again, and give just that.
std::pair<std::shared_ptr<const Recall::Entry>, Fingerprint> Recall::recall(
    const Location& where, const Fingerprint& inputs, const std::function<std::shared_ptr<const void>()>& read) {
  const auto in_place = [&](const Fingerprint& key) {
    return Fingerprint::of(key, where.source, where.line, where.column);
  };
  std::shared_ptr<const Questions> questions = memo.find<Questions>(inputs);
  if (questions) {
    const Fingerprint key = with_answers(inputs, *questions);
    std::shared_ptr<const Entry> known = memo.find<Entry>(key);
    if (known || (known = memo.find<Entry>(in_place(key)))) {
      replay(known);
      return {known, key};
    }
  }

  const size_t errors = problems.count();
  const auto entry = std::make_shared<Entry>();
  {
    const auto tracing = trace_apart();
    entry->result = read();
    entry->trace = std::move(trace());
  }
  Trace& done = entry->trace;
  const Fingerprint key = with_answers(inputs, done.questions);
  if (problems.count() == errors && !done.unfinished) {
    if (!questions || *questions != done.questions)
      questions = memo.put(inputs, std::make_shared<const Questions>(done.questions));
    done.held.push_back(questions);
    memo.put<Entry>(done.has_places ? in_place(key) : key, entry);
  }
  replay(entry);
  return {entry, key};
}

}  // namespace beltrace
