#include "io/store/packing.hpp"

#include <cstring>
#include <limits>

#include "io/store/codec.hpp"

namespace sunlift {
namespace {

void pack_chunk(const ChunkKey& key, std::span<const kernels::Lanes> values, LaneSet with_data, std::string& packed) {
  constexpr float infinity = std::numeric_limits<float>::infinity();
  // A day that was not measured is negative in memory, and fill in the store.
  const float lowest = key.array >= StoreArray::vapour_pressure ? 0 : -infinity;
  kernels::Lanes least;
  for (size_t lane = 0; lane < kernels::lane_count; ++lane) least[lane] = with_data[lane] ? lowest : infinity;
  const size_t start = packed.size();
  packed.resize(start + sizeof(PackedChunk));
  encode_chunk(values, least, packed);
  const PackedChunk header{key, static_cast<std::uint32_t>(packed.size() - start - sizeof header)};
  std::memcpy(&packed[start], &header, sizeof header);
}

}  // namespace

ResultSink chunk_packer(const Study& study) {
  const size_t slab_rows = ArrayLayout(StoreArray::etir_net, study).rows();
  size_t tile_rows = 4 * study.record.days();
  for (const StoreArray array : {StoreArray::rzwb_net, StoreArray::etir_net, StoreArray::crop_et}) {
    tile_rows += chunks_of_tile(array, study).size() * slab_rows;
  }
  ResultSink sink;
  sink.pack_weather = [tile_rows](const Atmosphere& air, const Forcing& forcing, LaneSet lanes, std::string& packed) {
    packed.reserve(tile_rows * sizeof(kernels::Lanes) * 2 / 3);
    int array = static_cast<int>(StoreArray::et0);
    for (const DailyLanes* days : {&forcing.et0_mm, &forcing.rain_mm, &air.tmax_c, &air.tmin_c,
                                   &air.vapour_pressure_kpa, &air.wind_m_s, &air.radiation_mj}) {
      if (!days->empty()) pack_chunk({static_cast<StoreArray>(array)}, *days, lanes, packed);
      ++array;
    }
  };
  sink.pack_slab = [slab_rows](const SlabKey& key, std::span<const kernels::MonthlyLanes> plantings, LaneSet lanes,
                               std::string& packed) {
    std::span rows(plantings.data()->data(), plantings.size() * 12);
    // HDF5 takes a chunk at the edge at its full size.
    std::vector<kernels::Lanes> padded;
    if (rows.size() < slab_rows) {
      padded.assign(rows.begin(), rows.end());
      padded.resize(slab_rows);
      rows = padded;
    }
    pack_chunk(ChunkKey::of(key), rows, lanes, packed);
  };
  return sink;
}

std::vector<PackedChunk> chunks_in(std::string_view packed) {
  std::vector<PackedChunk> chunks;
  for (size_t at = 0; at + sizeof(PackedChunk) <= packed.size(); at += sizeof(PackedChunk) + chunks.back().bytes)
    std::memcpy(&chunks.emplace_back(), &packed[at], sizeof(PackedChunk));
  return chunks;
}

}  // namespace sunlift
