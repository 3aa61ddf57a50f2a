#include "app/web/server.hpp"

#include <arpa/inet.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "app/web/connection.hpp"
#include "engine/core/error.hpp"

namespace sunlift::web {
namespace {

using namespace std::chrono_literals;

constexpr size_t max_head_bytes = 32U << 10U;
constexpr size_t connections_served = 64;
constexpr int max_connections = 512;  // with those that wait their turn

// The state of the request that this thread is serving.
thread_local bool request_was_read = false;

std::string lower_case(std::string text) {
  std::ranges::transform(text, text.begin(), [](unsigned char c) { return std::tolower(c); });
  return text;
}

// "[::1]:80" gives "::1".
std::string name_in_host(const std::string& host) {
  return host.starts_with('[') ? host.substr(1, host.find(']') - 1) : host.substr(0, host.find(':'));
}

bool is_ip_address(const std::string& name) {
  in6_addr parsed{};
  return ::inet_pton(AF_INET, name.c_str(), &parsed) == 1 || ::inet_pton(AF_INET6, name.c_str(), &parsed) == 1;
}

class GuardedServer : public httplib::Server {
 public:
  GuardedServer(const Address& address, const web::Handler& handler)
      : handler_(handler),
        hosts_(address.allowed_hosts),
        on_every_address_(address.host == "0.0.0.0" || address.host == "::") {
    hosts_.insert(hosts_.end(), {address.host, "localhost", "127.0.0.1", "::1"});
    std::ranges::transform(hosts_, hosts_.begin(), lower_case);
    new_task_queue = [this] { return new Workers(*this); };
    set_tcp_nodelay(true);
    set_keep_alive_max_count(1000);
    // The library's default would let a second server share the port.
    set_socket_options([](socket_t socket) {
      const int yes = 1;
      ::setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    set_default_headers({{"Content-Security-Policy", "default-src 'self'; base-uri 'none'; frame-ancestors 'none'"},
                         {"X-Content-Type-Options", "nosniff"},
                         {"Cache-Control", "no-cache"}});
    set_pre_routing_handler([this](const httplib::Request& request, httplib::Response& response) {
      if (std::optional<Reply> refusal = guard(request)) {
        send(std::move(*refusal), response);
        response.set_header("Connection", "close");
      } else if (request.method == "POST") {
        return HandlerResponse::Unhandled;  // so that its body is read
      } else {
        answer(request, response);
      }
      return HandlerResponse::Handled;
    });
    Post("/api/[a-z]{1,20}",
         [this](const httplib::Request& request, httplib::Response& response) { answer(request, response); });
    set_error_handler([](const httplib::Request& /*request*/, httplib::Response& response) {
      if (response.body.empty())
        send(error_reply(response.status, "there is no such request. See docs/api.md."), response);
    });
  }

  // The library asks for a backlog of five, which a browser alone can overflow.
  void lengthen_backlog() { ::listen(svr_sock_, SOMAXCONN); }

 private:
  // Counts the connections, and stops taking new ones while there are too many.
  class Workers final : public httplib::TaskQueue {
   public:
    // Later releases of the library ask whether the task was taken.
    using Taken = decltype(std::declval<httplib::TaskQueue&>().enqueue({}));

    explicit Workers(GuardedServer& server) : open_(server.open_) {}

    Taken enqueue(std::function<void()> serve_connection) override {
      for (int open = ++open_; open > max_connections; open = open_) open_.wait(open);
      return pool_.enqueue([this, serve_connection = std::move(serve_connection)] {
        serve_connection();
        --open_;
        open_.notify_one();
      });
    }

    void shutdown() override { pool_.shutdown(); }

   private:
    std::atomic<int>& open_;
    httplib::ThreadPool pool_{connections_served};
  };

  // Later releases of the library also take the two ends' addresses, of which Sunlift has no use.
  template <class Server, class... Rest>
  static bool process(Server& server, Connection& connection, Rest&&... rest) {
    if constexpr (requires { server.process_request(connection, rest...); }) {
      return server.process_request(connection, rest...);
    } else {
      return server.process_request(connection, "", 0, "", 0, rest...);
    }
  }

  bool process_and_close_socket(socket_t socket) override {
    Connection connection(socket);
    for (bool goes_on = true; goes_on && connection.await_request(5s, 10s, max_head_bytes + max_body_bytes);) {
      const bool others_wait = open_ > static_cast<int>(connections_served);
      bool client_closes = false;
      request_was_read = false;
      const bool answered = process(*this, connection, others_wait, client_closes, [](httplib::Request& request) {
        // Replies are small, and compressing one would take longer than computing it.
        request.headers.erase("Accept-Encoding");
        request.ranges.clear();
      });
      // After a refusal, an unread body must not be taken for the next request.
      goes_on = connection.flush(30s) && answered && request_was_read && !client_closes && !others_wait;
    }
    return true;
  }

  // A page elsewhere can make a browser send requests here, under its own name (Host) or from its own Origin.
  [[nodiscard]] std::optional<Reply> guard(const httplib::Request& request) const {
    const std::string host = lower_case(request.get_header_value("Host"));
    const std::string name = name_in_host(host);
    if (std::ranges::count(hosts_, name) == 0 && !(on_every_address_ && is_ip_address(name))) {
      return error_reply(403, "this server does not go by that host name. Start it with --allow-host NAME.");
    }
    const std::string origin = lower_case(request.get_header_value("Origin"));
    if (request.has_header("Origin") && origin != "http://" + host && origin != "https://" + host) {
      return error_reply(403, "requests from the pages of other sites are refused.");
    }
    const bool is_post = request.method == "POST";
    if (!is_post && request.method != "GET" && request.method != "HEAD") return error_reply(405, "use GET or POST.");
    if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
        (is_post && !request.has_header("Content-Length"))) {
      return error_reply(411, "send the body whole and uncompressed, with a Content-Length.");
    }
    const std::string length = request.get_header_value("Content-Length");
    size_t bytes = 0;
    if (!length.empty() && (std::from_chars(length.data(), length.data() + length.size(), bytes).ec != std::errc{} ||
                            bytes > (is_post ? max_body_bytes : 0))) {
      return error_reply(413, fmt::format("a POST may carry {} kB, and a GET nothing. Use `sunlift batch` for more.",
                                          max_body_bytes >> 10U));
    }
    if (is_post && !lower_case(request.get_header_value("Content-Type")).starts_with("application/json")) {
      return error_reply(415, "send JSON, with Content-Type: application/json.");
    }
    return std::nullopt;
  }

  void answer(const httplib::Request& request, httplib::Response& response) const {
    request_was_read = true;
    try {
      send(handler_({request.method, request.path, {request.params.begin(), request.params.end()}, request.body}),
           response);
    } catch (const InputError& error) {
      send(error_reply(400, error.what()), response);
    } catch (const std::exception& error) {
      fmt::print(stderr, "error: {}\n", error.what());
      send(error_reply(500, "the server failed. Its log says why."), response);
    }
  }

  static void send(Reply reply, httplib::Response& response) {
    response.status = reply.status;
    response.body = std::move(reply.body);
    response.set_header("Content-Type", std::string(reply.content_type));
    if (!reply.download_name.empty()) {
      response.set_header("Content-Disposition", fmt::format("attachment; filename=\"{}\"", reply.download_name));
    }
  }

  const web::Handler& handler_;
  std::vector<std::string> hosts_;
  bool on_every_address_;
  std::atomic<int> open_ = 0;
};

}  // namespace

void serve(const Address& address, const Handler& handler, const std::function<void(int)>& on_ready) {
  GuardedServer server(address, handler);
  const int port = address.port == 0                                 ? server.bind_to_any_port(address.host)
                   : server.bind_to_port(address.host, address.port) ? address.port
                                                                     : -1;
  if (port < 0) {
    throw InputError(fmt::format("cannot listen on {} port {}. If it is in use, choose another with --port.",
                                 address.host, address.port));
  }
  server.lengthen_backlog();
  on_ready(port);
  if (!server.listen_after_bind()) throw std::runtime_error("the server can no longer accept connections");
}

}  // namespace sunlift::web
