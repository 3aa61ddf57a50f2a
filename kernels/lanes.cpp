#include "kernels/lanes.hpp"

#include <hwy/targets.h>

#include <stdexcept>

namespace sunlift::kernels {
namespace {

const std::vector<int64_t>& all_targets() {
  static const std::vector<int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::vector<std::string> vector_targets() {
  std::vector<std::string> names;
  for (const int64_t target : all_targets()) names.emplace_back(hwy::TargetName(target));
  return names;
}

void use_vector_target(const std::string& name) {
  int64_t chosen = 0;
  for (const int64_t target : all_targets()) {
    if (name == hwy::TargetName(target)) chosen = target;
  }
  if (chosen == 0 && !name.empty()) throw std::invalid_argument("this CPU has no vector target " + name);
  hwy::SetSupportedTargetsForTest(chosen);
}

}  // namespace sunlift::kernels
