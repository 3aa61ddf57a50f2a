// A store that is open for reading.
#pragma once

#include "io/store/description.hpp"

namespace sunlift {

class StoreReader final : public Results {
 public:
  explicit StoreReader(std::string path);

  [[nodiscard]] const Study& study() const override { return description_.study; }
  [[nodiscard]] const Provenance& provenance() const { return description_.provenance; }

  void read_slab(const SlabKey& key, std::span<kernels::MonthlyLanes> plantings) const override;
  [[nodiscard]] Forcing read_forcing(int tile) const override;
  [[nodiscard]] Atmosphere read_atmosphere(int tile) const override;

  /// Tests every chunk against its checksum, and returns how many there are.
  size_t verify() const;

 private:
  [[nodiscard]] std::string read_chunk(const ChunkKey& key, int tile) const;
  void read_values(const ChunkKey& key, int tile, std::span<kernels::Lanes> values) const;
  [[nodiscard]] DailyLanes read_days(StoreArray array, int tile) const;
  [[noreturn]] void refuse_damaged(const std::string& cause) const;
  [[noreturn]] void refuse_chunk(const ChunkKey& key, int tile) const;

  std::string path_;
  h5::Handle file_;
  StoreDescription description_;
  std::vector<ArrayLayout> layouts_;
  std::vector<h5::Handle> datasets_;
};

}  // namespace sunlift
