// The one exception for input that the user can correct.
#pragma once

#include <stdexcept>
#include <string>

namespace sunlift {

/// Bad input: the program exits with status 2. The message gives the value and the remedy.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message) : std::runtime_error(message) {}

  /// `place` is a file, with its line, key or column where known: "site.toml:12: plots.0.area".
  InputError(const std::string& place, const std::string& message)
      : std::runtime_error(place.empty() ? message : place + ": " + message), has_place_(!place.empty()) {}

  [[nodiscard]] bool has_place() const { return has_place_; }

 private:
  bool has_place_ = false;
};

}  // namespace sunlift
