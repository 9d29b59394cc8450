#pragma once

#include "document/problems.h"
#include "image/tex/pdflatex.h"
#include "image/tex/piece.h"

namespace beltrace {

/// A scene's `tex`, or the default.
struct TexChoice {
  TexSetup setup{};
  std::string key{};  ///< Equal for two choices that typeset alike.
  Location where{};   ///< Of the key, if it is given.
};

/// Gathers what TeX must set, so that one run serves all the labels of many frames.
class Typesetter {
 public:
  /// Gives a piece to each run that is TeX's to set. It is blank until finish(). With `keep_words`, only
  /// mathematics is. Returns whether any piece is new.
  bool request(RichText& text, const std::shared_ptr<const TexChoice>& choice, const Location& where,
               bool keep_words = false);
  /// Sets all that has been asked for. What cannot be set is reported, and forgotten.
  void finish(Problems& problems, const Progress& progress = {});
  /// Drops what a reading that was broken off has asked for.
  void abandon();

 private:
  using Key = std::pair<std::string, std::string>;  ///< The choice's, and the source.

  struct Request {
    std::shared_ptr<const TexChoice> choice;
    std::string source;
    std::string lacking;  ///< What makes TeX necessary, unless the scene chose it.
    Location where;

    Key key() const { return {choice->key, source}; }
  };

  void set_some(size_t most, Problems& problems, const Progress& progress);
  void report(const TexError& error, const Request& culprit, Problems& problems);

  std::map<Key, std::shared_ptr<TexPiece>> pieces_;
  std::vector<Request> waiting_;
};

}  // namespace beltrace
