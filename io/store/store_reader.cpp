#include "io/store/store_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <tbb/parallel_for.h>

#include <atomic>
#include <filesystem>

#include "engine/core/error.hpp"
#include "engine/land/tile.hpp"
#include "io/store/codec.hpp"
#include "io/store/hdf5_lock.hpp"
#include "io/store/store.hpp"
#include "io/text/job.hpp"
#include "kernels/reference_et.hpp"

namespace sunlift {

namespace {

std::string why_no_store(const std::string& path) {
  std::error_code unknown;
  if (std::filesystem::exists(path + ".partial", unknown))
    return "the store is unfinished. Run `sunlift simulate` again with --resume.";
  if (std::filesystem::is_directory(path, unknown)) return "this is a folder, and no store. Name a store's file.";
  if (path.find_first_of("*{") == std::string::npos)
    return "there is no such store. Check the name, or make one with `sunlift simulate`.";
  return "there is no such store. Only the --store of `sunlift map` and `sunlift compare` takes a pattern, such as "
         "stores/*.nc, and their climate.store may then have {member}. Anywhere else, name one store.";
}

}  // namespace

StoreReader::StoreReader(std::string path) : path_(std::move(path)) {
  std::error_code unknown;
  if (!std::filesystem::is_regular_file(path_, unknown)) {
    throw InputError(path_, why_no_store(path_));
  }
  note_input(path_);
  const auto lock = lock_hdf5();
  if (H5Fis_hdf5(path_.c_str()) == 0) {
    throw InputError(path_, "this is not a Sunlift store, or an unfinished one. Make a store with `sunlift simulate`.");
  }
  try {
    file_ = h5::open_file(path_);
    description_ = read_description(file_, path_);
    for (size_t i = 0; i < store_arrays.size(); ++i) {
      layouts_.emplace_back(static_cast<StoreArray>(i), study());
      datasets_.emplace_back();
      if (!description_.has(static_cast<StoreArray>(i))) continue;
      datasets_[i] = h5::Handle(H5Dopen2(file_, std::string(store_arrays[i].name).c_str(), H5P_DEFAULT));
      if (h5::has_chunks(datasets_[i], layouts_[i].chunk)) continue;
      throw InputError(path_, "another program has rewritten this store. Use the file that `sunlift simulate` made.");
    }
  } catch (const h5::Error& error) {
    if (h5::is_want_of_locks(error))
      throw std::runtime_error(fmt::format("{}: cannot be read. {}", path_, h5::lock_remedy));
    refuse_damaged(error.what());
  }
}

void StoreReader::refuse_damaged(const std::string& cause) const {
  throw InputError(path_, fmt::format("the store is truncated, corrupt or unfinished ({}). Copy it again, or make it "
                                      "again with `sunlift simulate`.",
                                      cause));
}

void StoreReader::refuse_chunk(const ChunkKey& key, int tile) const {
  const LatLon corner = Tile(study().land, tile).centres[0];
  refuse_damaged(fmt::format("{} near lat {:g}, lon {:g} is damaged: it fails its checksum",
                             store_arrays[static_cast<size_t>(key.array)].name, corner.lat, corner.lon));
}

std::string StoreReader::read_chunk(const ChunkKey& key, int tile) const {
  const auto array = static_cast<size_t>(key.array);
  const std::vector<hsize_t> offset = layouts_[array].offset(key, tile, study().land.grid);
  const auto lock = lock_hdf5();
  hsize_t bytes = 0;
  if (H5Dget_chunk_storage_size(datasets_[array], offset.data(), &bytes) < 0 ||
      bytes > 2 * layouts_[array].rows() * sizeof(kernels::Lanes) + 1024) {
    refuse_chunk(key, tile);
  }
  std::string chunk(bytes, '\0');
  if (bytes == 0 || !h5::read_chunk(datasets_[array], offset, chunk)) refuse_chunk(key, tile);
  return chunk;
}

void StoreReader::read_values(const ChunkKey& key, int tile, std::span<kernels::Lanes> values) const {
  const float missing = key.array >= StoreArray::vapour_pressure ? kernels::not_measured : 0;
  if (!decode_chunk(read_chunk(key, tile), layouts_[static_cast<size_t>(key.array)].rows(), missing, values)) {
    refuse_chunk(key, tile);
  }
}

DailyLanes StoreReader::read_days(StoreArray array, int tile) const {
  if (!description_.has(array)) return {};
  DailyLanes days(study().record.days());
  read_values({array}, tile, days);
  return days;
}

void StoreReader::read_slab(const SlabKey& key, std::span<kernels::MonthlyLanes> plantings) const {
  read_values(ChunkKey::of(key), key.tile, {plantings.data()->data(), plantings.size() * 12});
}

Forcing StoreReader::read_forcing(int tile) const {
  return {read_days(StoreArray::et0, tile), read_days(StoreArray::rain, tile)};
}

Atmosphere StoreReader::read_atmosphere(int tile) const {
  return {read_days(StoreArray::tmax, tile), read_days(StoreArray::tmin, tile),
          read_days(StoreArray::vapour_pressure, tile), read_days(StoreArray::wind, tile),
          read_days(StoreArray::radiation, tile)};
}

size_t StoreReader::verify() const {
  std::atomic<size_t> chunks = 0;
  for_each_whole_chunk([&](int /*tile*/, std::string_view /*chunk*/) { ++chunks; });
  return chunks;
}

std::string StoreReader::checksum_of_arrays() const {
  std::vector<std::string> by_tile(study().land.grid.tiles());
  for_each_whole_chunk(
      [&](int tile, std::string_view chunk) { by_tile[tile] = checksum_of(by_tile[tile] + checksum_of(chunk)); });
  return checksum_of(fmt::format("{}", fmt::join(by_tile, " ")));
}

// A tile's chunks come in order, and the tiles in parallel.
void StoreReader::for_each_whole_chunk(const std::function<void(int tile, std::string_view chunk)>& visit) const {
  std::vector<ChunkKey> keys;
  for (size_t i = 0; i < store_arrays.size(); ++i) {
    const auto array = static_cast<StoreArray>(i);
    if (description_.has(array)) std::ranges::copy(chunks_of_tile(array, study()), std::back_inserter(keys));
  }
  tbb::parallel_for(0, study().land.grid.tiles(), [&](int tile) {
    if (Tile(study().land, tile).with_data().none()) return;
    for (const ChunkKey& key : keys) {
      const std::string chunk = read_chunk(key, tile);
      if (!is_chunk_whole(chunk)) refuse_chunk(key, tile);
      visit(tile, chunk);
    }
  });
}

std::shared_ptr<const Results> open_store(const std::string& path) { return std::make_shared<StoreReader>(path); }

}  // namespace sunlift
