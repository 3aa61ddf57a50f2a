// The processes that share a run.
#pragma once

#include <optional>
#include <string>

namespace sunlift {

/// Rank 0 leads: it gives out room in the store, and finishes it. Calls may come from any thread, but from one at a
/// time.
class Cluster {
 public:
  enum class Kind { tile, done, bad_input, failure, checksums, room, stored };

  struct Message {
    Kind kind = Kind::done;
    std::string bytes;
    int rank = 0;  // that it is for; once it has come, that it is from
  };

  virtual ~Cluster() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;

  /// Every rank calls this, and gets the leader's bytes.
  virtual std::string broadcast(std::string bytes) = 0;

  /// It may still be on its way when this returns, unless it is a rank's last: done, bad_input or failure.
  virtual void send(Message message) = 0;

  /// A message, if one has come. Those of one rank come in order.
  virtual std::optional<Message> poll() = 0;

  /// If not, messages go only to the leader, which must then write every tile itself.
  [[nodiscard]] virtual bool leader_can_reply() const { return false; }
};

}  // namespace sunlift
