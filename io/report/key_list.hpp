// The key table as `sunlift list keys` prints it, with the defaults that the built-in files give.
#pragma once

#include <string>

namespace sunlift {

// Each lists the keys with `part` in their name or their aliases, and throws InputError if there are none.
std::string keys_csv(const std::string& part);
std::string keys_text(const std::string& part);

}  // namespace sunlift
