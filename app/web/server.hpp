// The HTTP server and its guards.
#pragma once

#include <string>
#include <vector>

#include "app/web/message.hpp"

namespace sunlift::web {

inline constexpr size_t max_body_bytes = 128U << 10U;

struct Address {
  std::string host = "127.0.0.1";
  int port = 8765;                         // 0 takes any that is free
  std::vector<std::string> allowed_hosts;  // names that the Host header may give, besides `host` and localhost
};

/// Calls `on_ready` with the port, and then serves until the process ends.
void serve(const Address& address, const Handler& handler, const std::function<void(int port)>& on_ready);

}  // namespace sunlift::web
