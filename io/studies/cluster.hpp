// The processes that share a run.
#pragma once

#include <optional>
#include <string>

namespace sunlift {

/// Rank 0 leads: it writes the store. Calls may come from any thread, but from one at a time.
class Cluster {
 public:
  enum class Kind { tile, done, bad_input, failure };

  struct Message {
    Kind kind = Kind::done;
    std::string bytes;
  };

  virtual ~Cluster() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;

  /// Every rank calls this, and gets the leader's bytes.
  virtual std::string broadcast(std::string bytes) = 0;

  /// To the leader. A tile may still be on its way when this returns.
  virtual void send(Message message) = 0;

  /// On the leader: a message, if one has come.
  virtual std::optional<Message> poll() = 0;
};

}  // namespace sunlift
