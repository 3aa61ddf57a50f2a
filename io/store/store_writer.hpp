// Writing a store, tile by tile.
#pragma once

#include <memory>
#include <string>

#include "engine/simulation/simulate.hpp"
#include "io/store/description.hpp"

namespace sunlift {

/// A sink that compresses arrays into the chunks that StoreWriter takes. Its `accept` is for the caller to set.
ResultSink chunk_packer(const Study& study);

/// Writes `target`.writing, which replaces `target` at finish() and is otherwise removed. One thread at a time.
class StoreWriter {
 public:
  StoreWriter(const std::string& target, StoreDescription description);
  ~StoreWriter();

  void write(const TileResult& tile);

  /// With the flags of the tiles written so far.
  [[nodiscard]] const Land& land() const;

  void finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace sunlift
