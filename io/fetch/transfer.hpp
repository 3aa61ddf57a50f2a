// One HTTP request, whose reply goes to a file.
#pragma once

#include <functional>
#include <string>

#include "io/fetch/plan.hpp"

namespace sunlift {

struct Transfer {
  long status = 0;      // 0 if no reply came
  std::string failure;  // why the reply is missing or cut short
  std::string refusal;  // the start of the body, if the status is not one of success
  double retry_after_s = 0;
  bool too_large = false;

  [[nodiscard]] bool succeeded() const { return failure.empty() && (status == 200 || status == 206); }
};

/// Is told the bytes so far and in all (0 if unknown) about once a second. Returning false ends the transfer.
using TransferWatcher = std::function<bool(size_t, size_t)>;

/// A GET goes on from the end of `partial`, if the server still has the same file. Throws if the disk fails.
Transfer transfer(const Download& download, const std::string& partial, const TransferWatcher& watcher);

/// Removes `partial` and what is remembered about it.
void discard_partial(const std::string& partial);

}  // namespace sunlift
