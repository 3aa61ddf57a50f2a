// sunlift serve: the web page and the JSON API over a store.
#include <fmt/format.h>

#include "app/cli/command.hpp"
#include "app/web/api.hpp"
#include "app/web/server.hpp"
#include "io/store/store.hpp"

namespace sunlift::cli {
namespace {

void run_serve(const Arguments& arguments) {
  web::Address address{.allowed_hosts = arguments.all("--allow-host")};
  if (!arguments.text("--host").empty()) address.host = arguments.text("--host");
  if (arguments.has("--port")) address.port = arguments.setting("--port").integer({0, 65535});
  const auto table = std::make_shared<const DemandTable>(open_store(arguments.text("STORE")));
  web::serve(address, web::make_api(table, arguments.config("--defaults")), [&](int port) {
    const std::string& host = address.host;
    if (host != "localhost" && host != "::1" && !host.starts_with("127.")) {
      warn("anyone who can reach this address can use the server: it asks for no password.");
    }
    fmt::print("Serving on http://{}:{}/ (Ctrl+C stops it)\n",
               host.find(':') == std::string::npos ? host : "[" + host + "]", port);
    std::fflush(stdout);
  });
}

const Registration serve_command({
    100,
    "serve",
    "Serve the web page and the JSON API",
    "  sunlift serve store.nc\n"
    "  sunlift serve store.nc --defaults prices.toml --port 8000",
    {{"STORE", "The store that `sunlift simulate` made", Option::Kind::required},
     {"--port", "Default: 8765. With 0, any that is free"},
     {"--host", "The address to listen on (default: 127.0.0.1, this computer only)"},
     {"--allow-host", "A further host name that browsers may use. May be repeated", Option::Kind::repeated},
     {"--defaults", "Settings under every request, such as prices, regions or a programme's size"},
     set_option,
     threads_option},
    run_serve,
});

}  // namespace
}  // namespace sunlift::cli
