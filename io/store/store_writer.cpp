#include "io/store/store_writer.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "io/store/chunk_index.hpp"
#include "io/store/skeleton.hpp"
#include "io/text/files.hpp"

namespace sunlift {
namespace {

std::string quality_text(const Quality& quality) {
  nlohmann::json json{{"dry_years", nlohmann::json::array()}};
  for (size_t repair = 0; repair < repair_meanings.size(); ++repair) {
    json["repaired_cell_days"][std::string(repair_meanings[repair].id)] = quality.cell_days[repair];
  }
  for (const DryYear& dry : quality.dry_years) {
    json["dry_years"].push_back({{"lat", dry.point.lat},
                                 {"lon", dry.point.lon},
                                 {"year", dry.year},
                                 {"total_mm", std::round(dry.total_mm * 10.0) / 10},
                                 {"usual_mm", std::round(dry.usual_mm * 10.0) / 10},
                                 {"outcome", dry.is_replaced != 0 ? "replaced" : "suspect"}});
  }
  return json.dump();
}

}  // namespace

struct StoreWriter::State {
  // A tile's chunks, in the order of the arrays and then of each array's index.
  struct TileChunks {
    struct Part {
      std::uint32_t start = 0;
      std::uint32_t bytes = 0;
    };

    std::uint64_t offset = 0;
    std::vector<Part> parts;
  };

  State(Journal* given, const std::string& name, StoreDescription about)
      : own_journal(given == nullptr ? std::make_unique<Journal>(name + ".tiles") : nullptr),
        journal(given == nullptr ? *own_journal : *given),
        target(name),
        description(std::move(about)),
        tiles(description.study.land.grid.tiles()) {
    check_target(skeleton_path(target));
    if (own_journal) own_journal->restart("");
    for (size_t i = 0; i < store_arrays.size(); ++i)
      first_part[i + 1] = first_part[i] + chunks_of_tile(static_cast<StoreArray>(i), description.study).size();
  }

  ~State() {
    if (own_journal) own_journal->discard();
  }

  [[nodiscard]] size_t part_of(const ChunkKey& key) const {
    const Study& study = description.study;
    const size_t slabs = (study.plantings.size() - 1) / plantings_per_slab + 1;
    return first_part.at(static_cast<size_t>(key.array)) + (key.schedule * study.crops.size() + key.crop) * slabs +
           key.slab;
  }

  // An index runs through the tiles of one key, row by row, before those of the next.
  [[nodiscard]] ChunkPlace place_of(size_t array, size_t entry, size_t columns) const {
    const Grid& grid = description.study.land.grid;
    const size_t rows = grid.tiles() / grid.tile_columns();
    if (entry % columns >= static_cast<size_t>(grid.tile_columns())) return {};
    const TileChunks& tile = tiles[entry / columns % rows * grid.tile_columns() + entry % columns];
    if (tile.parts.empty()) return {};
    const TileChunks::Part part = tile.parts.at(first_part[array] + entry / columns / rows);
    return {tile.offset + part.start, part.bytes};
  }

  std::unique_ptr<Journal> own_journal;
  Journal& journal;
  std::string target;
  StoreDescription description;
  Quality quality;
  std::array<size_t, store_arrays.size() + 1> first_part{};
  std::vector<TileChunks> tiles;
};

StoreWriter::StoreWriter(Journal& journal, const std::string& target, StoreDescription description)
    : state_(std::make_unique<State>(&journal, target, std::move(description))) {}

StoreWriter::StoreWriter(const std::string& target, StoreDescription description)
    : state_(std::make_unique<State>(nullptr, target, std::move(description))) {}

StoreWriter::~StoreWriter() = default;

const Land& StoreWriter::land() const { return state_->description.study.land; }

void StoreWriter::write(const TileResult& tile) { add(state_->journal.append(tile)); }

void StoreWriter::add(const StoredTile& stored) {
  State& state = *state_;
  const TileResult& tile = stored.tile;
  Land& land = state.description.study.land;
  for (int lane = 0; lane < std::ssize(tile.cells); ++lane) {
    if (const std::optional<int> cell = land.grid.cell_in(tile.tile, lane)) land.cells[*cell] = tile.cells[lane];
  }
  state.quality.add(tile.quality);
  State::TileChunks& chunks = state.tiles.at(tile.tile) = {stored.offset};
  if (!stored.chunks.empty()) chunks.parts.resize(state.first_part.back());
  for (std::uint32_t start = sizeof(PackedChunk); const PackedChunk& chunk : stored.chunks) {
    chunks.parts.at(state.part_of(chunk.key)) = {start, chunk.bytes};
    start += chunk.bytes + sizeof(PackedChunk);
  }
}

void StoreWriter::finish() {
  State& state = *state_;
  Journal& journal = state.journal;
  state.description.provenance.quality = quality_text(state.quality);
  const Skeleton skeleton = make_skeleton(state.description, Journal::head_bytes, journal.end(), state.target);
  for (const auto& [offset, bytes] : skeleton.pieces) journal.write_at(offset, {bytes});
  const Grid& grid = state.description.study.land.grid;
  for (const auto& [array, index] : skeleton.indexes) {
    const size_t keys = state.first_part[array + 1] - state.first_part[array];
    const size_t columns = index.entries / keys / (grid.tiles() / grid.tile_columns());
    write_chunk_index(
        index, [&, array = array](size_t entry) { return state.place_of(array, entry, columns); },
        [&](std::uint64_t offset, std::string_view bytes) { journal.write_at(offset, {bytes}); });
  }
  journal.become(state.target, skeleton.file_bytes);
}

}  // namespace sunlift
