// The release that this build belongs to.
#pragma once

#include <string_view>

namespace sunlift {

std::string_view version();

}  // namespace sunlift
