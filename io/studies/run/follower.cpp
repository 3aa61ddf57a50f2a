#include "io/studies/run/follower.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <tbb/task_arena.h>

#include <mutex>
#include <utility>

#include "io/store/journal.hpp"
#include "io/studies/run/shares.hpp"

namespace sunlift {
namespace {

// Asks the leader for room in the store, and writes tiles there. No thread waits for the answer: whichever next
// finishes a tile picks it up.
class Courier {
 public:
  /// Without a journal, the tiles themselves go to the leader.
  Courier(Cluster& cluster, Journal* journal) : cluster_(cluster), journal_(journal) {}

  void deliver(TileResult tile) {
    {
      const std::lock_guard lock(mutex_);
      if (journal_ == nullptr) {
        tile.packed += tile_trailer(tile);
        return cluster_.send({Cluster::Kind::tile, std::move(tile.packed)});
      }
      waiting_.push_back(std::move(tile));
    }
    while (take_turn() > most_held_) pause_for_messages();
  }

  void finish() {
    while (take_turn() > 0) pause_for_messages();
    if (journal_ != nullptr) journal_->sync();
  }

 private:
  // Returns how many tiles still have no room.
  size_t take_turn() {
    std::unique_lock lock(mutex_);
    const std::optional<Cluster::Message> room = asked_for_.empty() ? std::nullopt : cluster_.poll();
    const std::vector<TileResult> granted = room ? std::exchange(asked_for_, {}) : std::vector<TileResult>{};
    if (asked_for_.empty() && !waiting_.empty()) {
      std::swap(asked_for_, waiting_);
      std::uint64_t bytes = 0;
      for (const TileResult& tile : asked_for_) bytes += journal_->room_for(tile);
      cluster_.send({Cluster::Kind::room, as_message(bytes)});
    }
    std::uint64_t offset = room ? from_message<std::uint64_t>(room->bytes) : 0;
    for (const TileResult& tile : granted) {
      lock.unlock();
      const StoredTile stored = journal_->put(offset, tile);
      offset += journal_->room_for(tile);
      lock.lock();
      cluster_.send({Cluster::Kind::stored, stored.to_bytes()});
    }
    return asked_for_.size() + waiting_.size();
  }

  Cluster& cluster_;
  Journal* journal_;
  size_t most_held_ = 2 + 2 * static_cast<size_t>(tbb::this_task_arena::max_concurrency());
  std::mutex mutex_;
  std::vector<TileResult> waiting_;
  std::vector<TileResult> asked_for_;
};

// `orders` are a mark for each tile that is to be done, and then the invitation to the journal.
RankReport do_share(const RunPlan& plan, const std::string& store, std::string_view orders, Cluster& cluster,
                    Profile& profile) {
  const size_t tiles = plan.description.study.land.grid.tiles();
  const std::unique_ptr<Journal> journal = orders.size() > tiles ? Journal::join(store, orders.substr(tiles)) : nullptr;
  Courier courier(cluster, journal.get());
  const auto deliver = [&](TileResult tile) { profile.time(Stage::write, [&] { courier.deliver(std::move(tile)); }); };
  simulate_share(plan, orders.substr(0, tiles), &cluster, deliver, profile);
  profile.time(Stage::write, [&] { courier.finish(); });
  return {profile.seconds(), journal ? journal->bytes_written() : 0};
}

}  // namespace

void follow_run(const Settings& config, const std::string& store, Cluster& cluster) {
  Cluster::Message last;
  try {
    Profile profile;
    const RunPlan plan = profile.time(Stage::prepare, [&] { return plan_run(config); });
    const auto checksums =
        profile.time(Stage::checksum, [&] { return checksum_inputs(plan, cluster.rank(), cluster.size()); });
    cluster.send({Cluster::Kind::checksums, fmt::format("{} {}", fingerprint_plan(plan), fmt::join(checksums, " "))});
    const std::string orders = cluster.broadcast({});
    if (orders.empty()) return;
    last.bytes = as_message(do_share(plan, store, orders, cluster, profile));
  } catch (const InputError& error) {
    last = {Cluster::Kind::bad_input, error.what()};
  } catch (const std::exception& error) {
    last = {Cluster::Kind::failure, fmt::format("rank {}: {}", cluster.rank(), error.what())};
  }
  cluster.send(std::move(last));
}

}  // namespace sunlift
