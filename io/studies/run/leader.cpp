#include "io/studies/run/leader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <mutex>

#include "engine/weather/gaps.hpp"
#include "io/store/store_reader.hpp"
#include "io/store/store_writer.hpp"
#include "io/studies/run/shares.hpp"
#include "io/text/job.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

bool is_finished_from(const std::string& store, const std::string& fingerprint) {
  const Job looking;  // so that the store does not become an input, which the run could not replace
  try {
    const StoreReader reader(store);
    return reader.provenance().fingerprint == fingerprint && reader.verify() > 0;
  } catch (const InputError&) {
    return false;
  }
}

class Leader {
 public:
  Leader(const Settings& config, const std::string& store, const RunOptions& options)
      : options_(options),
        cluster_(options.cluster),
        store_(store),
        plan_(profile_.time(Stage::prepare, [&] { return plan_run(config); })),
        journal_(store) {
    const Land& land = plan_.description.study.land;
    to_do_.resize(land.grid.tiles());
    for (const int tile : tiles_inside(land)) to_do_[tile] = 1;
    summary_.tiles = static_cast<int>(std::ranges::count(to_do_, 1));
    summary_.bytes_by_rank.resize(ranks());
  }

  RunSummary run(bool keeps_finished) {
    const std::string fingerprint = profile_.time(Stage::checksum, [&] { return gather_fingerprint(); });
    if (keeps_finished && is_finished_from(store_, fingerprint)) {
      if (cluster_ != nullptr) cluster_->broadcast({});
      summary_.resumed_tiles = summary_.tiles;
      return summary_;
    }
    profile_.time(Stage::prepare, [&] { open_journal(fingerprint); });
    try {
      simulate();
      require_data();
    } catch (const InputError&) {
      // Mending the input will change it, so there is nothing to resume.
      journal_.discard();
      throw;
    }
    profile_.time(Stage::finish, [&] { writer_->finish(); });
    add_report(0, {profile_.seconds(), journal_.bytes_written()});
    return summary_;
  }

 private:
  [[nodiscard]] int ranks() const { return cluster_ != nullptr ? cluster_->size() : 1; }

  // Throws what another rank has failed with.
  std::optional<Cluster::Message> poll() {
    std::optional<Cluster::Message> message = cluster_->poll();
    if (!message) pause_for_messages();
    if (message && message->kind == Cluster::Kind::bad_input) throw InputError(message->bytes);
    if (message && message->kind == Cluster::Kind::failure) throw std::runtime_error(message->bytes);
    return message;
  }

  // Each rank reads a share of the input files.
  std::string gather_fingerprint() {
    std::vector<std::string> checksums = checksum_inputs(plan_, 0, ranks());
    const std::string own_plan = ranks() > 1 ? fingerprint_plan(plan_) : "";
    for (int waiting = ranks() - 1; waiting > 0;) {
      const std::optional<Cluster::Message> message = poll();
      if (!message) continue;
      const std::vector<std::string> words = split(message->bytes, " ");
      if (words.at(0) != own_plan) {
        throw InputError("the ranks see different inputs. Give every node the same Sunlift, config and files.");
      }
      for (size_t file = 0; file < checksums.size(); ++file)
        checksums[file] = std::max(checksums[file], words.at(file + 1));
      --waiting;
    }
    return fingerprint_inputs(plan_, checksums);
  }

  void open_journal(const std::string& fingerprint) {
    if (options_.resume) journal_.check_resumable(fingerprint);
    writer_.emplace(journal_, store_, plan_.description);
    if (options_.resume) {
      journal_.resume_stored(fingerprint, [&](const StoredTile& stored) {
        writer_->add(stored);
        summary_.resumed_tiles += std::exchange(to_do_.at(stored.tile.tile), 0);
      });
    } else {
      journal_.restart(fingerprint);
    }
    done_ = summary_.resumed_tiles;
    if (cluster_ != nullptr) cluster_->broadcast(to_do_ + (cluster_->leader_can_reply() ? journal_.invite() : ""));
  }

  void simulate() {
    const auto accept = [this](const TileResult& tile) { write(tile); };
    if (cluster_ == nullptr) return simulate_share(plan_, to_do_, nullptr, accept, profile_);
    std::future<void> server = std::async(std::launch::async, [&] {
      try {
        serve_followers();
      } catch (...) {
        has_failed_ = true;
        throw;
      }
    });
    const auto accept_unless_failed = [&](const TileResult& tile) {
      if (has_failed_) throw Stopped();
      accept(tile);
    };
    try {
      simulate_share(plan_, to_do_, cluster_, accept_unless_failed, profile_);
    } catch (const Stopped&) {
      // The server says why.
    } catch (...) {
      has_failed_ = true;
      throw;
    }
    server.get();
  }

  void serve_followers() {
    for (int working = ranks() - 1; working > 0 && !has_failed_;) {
      std::optional<Cluster::Message> message = poll();
      if (!message) continue;
      if (message->kind == Cluster::Kind::room) {
        const std::uint64_t offset = journal_.reserve(from_message<std::uint64_t>(message->bytes));
        cluster_->send({Cluster::Kind::room, as_message(offset), message->rank});
      } else if (message->kind == Cluster::Kind::stored) {
        record(StoredTile::from_bytes(std::move(message->bytes)));
      } else if (message->kind == Cluster::Kind::tile) {
        write(tile_from_bytes(std::move(message->bytes)));
      } else {
        add_report(message->rank, from_message<RankReport>(message->bytes));
        --working;
      }
    }
  }

  void write(const TileResult& tile) {
    record(profile_.time(Stage::write, [&] { return journal_.append(tile); }));
  }

  void record(const StoredTile& stored) {
    const std::lock_guard lock(mutex_);
    writer_->add(stored);
    const std::int64_t days = stored.chunks.empty() ? 0 : crop_days_per_cell(plan_.description.study);
    summary_.crop_days += days * std::ranges::count_if(stored.tile.cells, &Cell::has_data);
    summary_.lane_days += days * std::ssize(stored.tile.cells);
    if (options_.progress) options_.progress(++done_, summary_.tiles);
  }

  void require_data() const {
    const Land& land = writer_->land();
    if (std::ranges::any_of(land.cells, &Cell::has_data)) return;
    const Box box = land.grid.box();
    const Box reach = box.widened(plan_.weather.max_distance_km);
    std::string sources;
    for (const Variable variable : {Variable::tmax, Variable::tmin, Variable::rain}) {
      const WeatherSource& source = *plan_.weather.source(variable);
      sources += fmt::format("\n  {}: {} has {} points within reach", name_of(variable), source.origin(),
                             source.points(reach).size());
    }
    for (const std::string& gap : describe_gaps(plan_.weather, reach, plan_.description.study.record))
      sources += "\n  " + gap;
    throw InputError(fmt::format(
        "the weather does not reach the boundary (lat {:g} to {:g}, lon {:g} to {:g}), or has gaps everywhere: no cell "
        "has rain with no gap over 3 days and on 99% of days, and temperature with no gap over 7 days, within {:g} "
        "km.{}\nCheck the area and the "
        "years, or raise max_distance_km. A year of zero rain counts as missing, and so does an empty cell: write 0 "
        "for a dry day.",
        box.south, box.north, box.west, box.east, plan_.weather.max_distance_km, sources));
  }

  void add_report(int rank, const RankReport& report) {
    for (size_t stage = 0; stage < report.seconds.size(); ++stage)
      summary_.stage_seconds[stage] += report.seconds[stage];
    summary_.bytes_by_rank.at(rank) += report.bytes_written;
  }

  struct Stopped {};

  const RunOptions& options_;
  Cluster* cluster_;
  std::string store_;
  Profile profile_;
  RunPlan plan_;
  Journal journal_;
  std::optional<StoreWriter> writer_;
  std::string to_do_;  // 1 for each tile that is still to be simulated
  std::atomic<bool> has_failed_ = false;
  std::mutex mutex_;
  RunSummary summary_;
  int done_ = 0;
};

}  // namespace

RunSummary lead_run(const Settings& config, const std::string& store, const RunOptions& options, bool keeps_finished) {
  return Leader(config, store, options).run(keeps_finished);
}

}  // namespace sunlift
