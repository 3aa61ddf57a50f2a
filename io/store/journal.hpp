// The file of finished tiles. An interrupted run goes on from it, and a finished one makes it the store.
#pragma once

#include <atomic>
#include <functional>
#include <future>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include "io/store/descriptor.hpp"
#include "io/store/packing.hpp"

namespace sunlift {

/// A tile as bytes, for the journal or for another rank, is its `packed` followed by this.
std::string tile_trailer(const TileResult& tile);
TileResult tile_from_bytes(std::string bytes);

/// A tile that is in the journal.
struct StoredTile {
  TileResult tile;           // without its `packed`
  std::uint64_t offset = 0;  // of that in the file
  std::vector<PackedChunk> chunks;

  [[nodiscard]] std::string to_bytes() const;
  static StoredTile from_bytes(std::string bytes);
};

/// The file `store`.partial. While it is open, no other run can write the same store.
class Journal {
 public:
  /// The start of the file is left for HDF5.
  static constexpr std::uint64_t head_bytes = 4096;

  explicit Journal(const std::string& store);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;

  /// Removes the file, unless it holds tiles.
  ~Journal();

  /// Throws InputError if the file holds tiles made from other inputs.
  void check_resumable(const std::string& fingerprint) const;

  /// Gives every whole tile that the file holds to `accept`, and drops what a kill left of the others.
  void resume(const std::string& fingerprint, const std::function<void(const TileResult&)>& accept);
  void resume_stored(const std::string& fingerprint, const std::function<void(const StoredTile&)>& accept);

  void restart(const std::string& fingerprint);

  /// Lets other ranks write too, and returns what they need to join.
  std::string invite();
  /// For another rank. Null if it does not see the leader's file, as when that is on a disk of the leader's own node.
  static std::unique_ptr<Journal> join(const std::string& store, std::string_view invitation);

  // These may be called on several threads at once. Only the leader's journal gives out room.
  [[nodiscard]] std::uint64_t room_for(const TileResult& tile) const;
  std::uint64_t reserve(std::uint64_t bytes);
  StoredTile put(std::uint64_t offset, const TileResult& tile);
  StoredTile append(const TileResult& tile) { return put(reserve(room_for(tile)), tile); }
  void write_at(std::uint64_t offset, std::initializer_list<std::string_view> parts);

  /// Of all the room that was given out.
  [[nodiscard]] std::uint64_t end() const { return end_; }
  /// By this rank.
  [[nodiscard]] std::uint64_t bytes_written() const { return bytes_written_; }

  /// Waits until all that this rank wrote is on the disk.
  void sync();
  /// Takes the place of `store`, at a length of `bytes`.
  void become(const std::string& store, std::uint64_t bytes);

  /// Lets the file go with this object.
  void discard() { keep_ = false; }

 private:
  Journal(std::string path, Descriptor file);

  void open_and_lock();
  void resume_with(const std::string& fingerprint,
                   const std::function<void(const TileResult&, const StoredTile&)>& accept);
  void sync_in_background();
  void await_sync();
  void resize(std::uint64_t bytes);
  [[noreturn]] void fail(int error) const;

  std::string path_;
  Descriptor file_;
  bool is_locked_ = false;
  bool is_leader_ = true;
  std::atomic<bool> keep_ = false;
  std::uint64_t alignment_ = 1;
  std::atomic<std::uint64_t> end_ = 0;
  std::atomic<std::uint64_t> bytes_written_ = 0;
  std::mutex sync_mutex_;
  std::future<int> syncing_;  // gives errno, or 0
};

}  // namespace sunlift
