// The page and the JSON API over one store. docs/api.md describes each request.
#pragma once

#include <memory>

#include "app/web/message.hpp"
#include "engine/simulation/demand_table.hpp"
#include "io/text/settings.hpp"

namespace sunlift::web {

/// `defaults` is a site or a scenario that lies under every request. Only it may name files.
Handler make_api(std::shared_ptr<const DemandTable> table, const Settings& defaults);

}  // namespace sunlift::web
