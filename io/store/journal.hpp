// The record of finished tiles from which an interrupted run goes on.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "engine/simulation/simulate.hpp"

namespace sunlift {

/// A tile as bytes, for the journal or for another rank, is its `packed` followed by this.
std::string tile_trailer(const TileResult& tile);
TileResult tile_from_bytes(std::string bytes);

/// The file `store`.partial. While it is open, no other run can write the same store.
class Journal {
 public:
  explicit Journal(const std::string& store);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;

  /// Removes the file, unless it holds tiles.
  ~Journal();

  /// Throws InputError if the file holds tiles made from other inputs.
  void check_resumable(const std::string& fingerprint) const;

  /// Gives every whole tile that the file holds to `accept`, and drops what a kill left of the last.
  void resume(const std::string& fingerprint, const std::function<void(const TileResult&)>& accept);

  void restart(const std::string& fingerprint);
  void append(const TileResult& tile);

  /// Lets the file go with this object.
  void discard() { keep_ = false; }

 private:
  [[nodiscard]] std::string read(size_t offset, size_t size) const;
  void write(std::string_view bytes);
  void truncate(size_t size);

  std::string path_;
  int descriptor_ = -1;
  bool keep_ = false;
};

}  // namespace sunlift
