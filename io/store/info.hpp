// What a store holds, where it came from and how good its data is.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace sunlift {

/// All that `sunlift info --json` prints. With `verify`, every chunk is first tested against its checksum.
nlohmann::ordered_json store_info(const std::string& path, bool verify = false);

/// The same for a reader. `in_full` lists every crop, dry year and input file.
std::string info_text(const nlohmann::ordered_json& info, bool in_full);

}  // namespace sunlift
