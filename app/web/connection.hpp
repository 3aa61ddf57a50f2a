// One client's socket, with limits on the bytes and the time that a request may take.
// cpp-httplib's own stream limits neither the head of a request nor the time that all of it takes.
#pragma once

#include <httplib.h>

#include <array>
#include <chrono>
#include <string>

namespace sunlift::web {

class Connection : public httplib::Stream {
 public:
  using Seconds = std::chrono::seconds;

  explicit Connection(socket_t socket) : socket_(socket) {}
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() override;

  /// Waits up to `idle` for a request to start. It then has `time` to arrive, in at most `bytes`.
  bool await_request(Seconds idle, Seconds time, size_t bytes);

  /// Sends all that was written. False if the client has gone, or does not take it within `time`.
  bool flush(Seconds time);

  ssize_t read(char* into, size_t size) override;
  ssize_t write(const char* bytes, size_t size) override;
  void get_remote_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  [[nodiscard]] socket_t socket() const override { return socket_; }
  [[nodiscard]] bool is_readable() const override { return true; }

  // Each of these overrides a function that only some releases of the library have.
  // NOLINTBEGIN(modernize-use-override)
#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Winconsistent-missing-override"
#endif
  [[nodiscard]] bool is_writable() const { return true; }
  [[nodiscard]] bool wait_readable() const { return true; }
  [[nodiscard]] bool wait_writable() const { return true; }
  [[nodiscard]] time_t duration() const { return 0; }
  void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const {}
#ifdef __clang__
#pragma clang diagnostic pop
#endif
  // NOLINTEND(modernize-use-override)

 private:
  void allow(Seconds time) { deadline_ = std::chrono::steady_clock::now() + time; }
  [[nodiscard]] bool wait_for(short event) const;
  bool refill();

  socket_t socket_;
  std::chrono::steady_clock::time_point deadline_;
  size_t bytes_left_ = 0;
  std::array<char, 16384> buffer_;
  std::string_view unread_;  // in buffer_
  std::string unsent_;
};

}  // namespace sunlift::web
