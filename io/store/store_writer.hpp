// Making a store of finished tiles.
#pragma once

#include <memory>
#include <string>

#include "io/store/description.hpp"
#include "io/store/journal.hpp"

namespace sunlift {

/// The chunks stay where the journal has them. finish() adds what HDF5 needs to find them, and the journal then
/// replaces `target`. One thread at a time.
class StoreWriter {
 public:
  /// `journal` must outlive this.
  StoreWriter(Journal& journal, const std::string& target, StoreDescription description);
  /// With a journal of its own, which is never kept.
  StoreWriter(const std::string& target, StoreDescription description);
  ~StoreWriter();

  /// Takes a tile that some thread or rank has put in the journal.
  void add(const StoredTile& stored);
  /// Puts it there first.
  void write(const TileResult& tile);

  /// With the flags of the tiles written so far.
  [[nodiscard]] const Land& land() const;

  void finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace sunlift
