// Checking the message of an InputError.
#pragma once

#include <gmock/gmock.h>

#include <string>

#include "engine/core/error.hpp"

namespace sunlift::testing {

/// The message of the InputError that `action` throws, or "(accepted)".
template <class Action>
std::string refusal_of(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

}  // namespace sunlift::testing

#define EXPECT_REFUSED(expression, words) \
  EXPECT_THAT(sunlift::testing::refusal_of([&] { (void)(expression); }), ::testing::HasSubstr(words))
