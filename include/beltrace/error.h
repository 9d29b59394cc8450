#pragma once

#include <stdexcept>

namespace beltrace {

/// Any failure. what() is a message for the user.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A bad scene or argument. For a scene, what() has a line `FILE:LINE:COLUMN: cause; mend` for each mistake.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The caller asked for the work to stop.
class Cancelled : public Error {
 public:
  Cancelled() : Error("cancelled") {}
};

}  // namespace beltrace
