// An open NetCDF file. Each method holds lock_hdf5() for as long as it calls the library.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace sunlift {

struct NetcdfVariable {
  int id = 0;
  std::string name;
  int type = 0;
  std::vector<int> dimensions;
  std::vector<size_t> shape;

  [[nodiscard]] bool is_numeric() const;
};

class NetcdfHandle {
 public:
  /// Throws InputError if the library cannot open it.
  explicit NetcdfHandle(std::string path);
  NetcdfHandle(const NetcdfHandle&) = delete;
  NetcdfHandle& operator=(const NetcdfHandle&) = delete;
  ~NetcdfHandle();

  /// Throws InputError if the file is shorter than its header says. The library would read zeros there.
  void refuse_truncated() const;

  [[nodiscard]] std::vector<NetcdfVariable> variables() const;
  [[nodiscard]] std::string dimension_name(int dimension) const;

  /// An attribute, empty if there is none of that kind.
  [[nodiscard]] std::string text(const NetcdfVariable& variable, const char* attribute) const;
  [[nodiscard]] std::vector<double> numbers(const NetcdfVariable& variable, const char* attribute) const;

  /// All of a small variable, as stored. Refuses one of more than max_values.
  [[nodiscard]] std::vector<double> values(const NetcdfVariable& variable) const;
  static constexpr size_t max_values = 50'000'000;

  /// Makes room for chunks that span several reads.
  void enlarge_cache(const NetcdfVariable& variable) const;

  void read(const NetcdfVariable& variable, std::span<const size_t> start, std::span<const size_t> count,
            float* out) const;
  void read(const NetcdfVariable& variable, std::span<const size_t> start, std::span<const size_t> count,
            double* out) const;

 private:
  void check(int status) const;
  [[nodiscard]] double attribute_bytes(int variable, double word) const;

  std::string path_;
  int id_ = -1;
};

}  // namespace sunlift
