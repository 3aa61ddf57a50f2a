// Running one test body with each instruction set that the CPU has.
#pragma once

#include <gtest/gtest.h>

#include "kernels/lanes.hpp"

namespace sunlift::testing {

template <class Body>
void on_every_target(Body body) {
  for (const std::string& target : kernels::vector_targets()) {
    SCOPED_TRACE(target);
    kernels::use_vector_target(target);
    body();
  }
  kernels::use_vector_target("");
}

}  // namespace sunlift::testing
