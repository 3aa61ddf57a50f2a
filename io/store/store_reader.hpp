// A store that is open for reading.
#pragma once

#include <functional>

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

  /// Does the same, and returns a checksum of all the chunks that does not depend on where they lie in the file.
  [[nodiscard]] std::string checksum_of_arrays() const;

 private:
  void for_each_whole_chunk(const std::function<void(int tile, std::string_view chunk)>& visit) const;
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
