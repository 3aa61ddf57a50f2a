#include "engine/core/version.hpp"

namespace sunlift {

std::string_view version() { return SUNLIFT_VERSION; }

}  // namespace sunlift
