#include "app/web/connection.hpp"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>

namespace sunlift::web {

// Closing with bytes unread would reset the connection, and the client would lose the refusal that explains why.
Connection::~Connection() {
  ::shutdown(socket_, SHUT_WR);
  allow(Seconds(1));
  while (refill()) {
  }
  ::close(socket_);
}

bool Connection::wait_for(short event) const {
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline_ - std::chrono::steady_clock::now());
  pollfd watched{socket_, event, 0};
  return left.count() > 0 && ::poll(&watched, 1, static_cast<int>(left.count())) > 0;
}

bool Connection::refill() {
  const ssize_t count = wait_for(POLLIN) ? ::recv(socket_, buffer_.data(), buffer_.size(), MSG_DONTWAIT) : 0;
  unread_ = {buffer_.data(), static_cast<size_t>(std::max<ssize_t>(count, 0))};
  return count > 0;
}

bool Connection::await_request(Seconds idle, Seconds time, size_t bytes) {
  allow(idle);
  if (unread_.empty() && !refill()) return false;
  allow(time);
  bytes_left_ = bytes;
  return true;
}

ssize_t Connection::read(char* into, size_t size) {
  // What is written before the request has all been read is a "100 Continue", which the client waits for.
  if (!unsent_.empty() && !flush(Seconds(5))) return -1;
  if (bytes_left_ == 0 || (unread_.empty() && !refill())) return -1;
  const size_t count = unread_.copy(into, std::min(size, bytes_left_));
  unread_.remove_prefix(count);
  bytes_left_ -= count;
  return static_cast<ssize_t>(count);
}

ssize_t Connection::write(const char* bytes, size_t size) {
  unsent_.append(bytes, size);
  return static_cast<ssize_t>(size);
}

bool Connection::flush(Seconds time) {
  allow(time);
  for (std::string_view rest = unsent_; !rest.empty();) {
    const ssize_t count = ::send(socket_, rest.data(), rest.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    if (count < 0 && (errno != EAGAIN || !wait_for(POLLOUT))) return false;
    rest.remove_prefix(std::max<ssize_t>(count, 0));
  }
  unsent_.clear();
  return true;
}

}  // namespace sunlift::web
