// The few HDF5 calls that the store needs, with owned handles. Callers hold lock_hdf5().
#pragma once

#include <hdf5.h>

#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sunlift::h5 {

/// Holds the innermost of HDF5's messages.
struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Sunlift asks for no locks, but HDF5 lets the environment overrule that.
bool is_want_of_locks(const Error& error);
inline constexpr std::string_view lock_remedy =
    "This file system has no locks. Set HDF5_USE_FILE_LOCKING=FALSE in the environment, and run again.";

/// Returns `status` unless it is negative.
hid_t check(hid_t status);

class Handle {
 public:
  Handle() = default;
  explicit Handle(hid_t id) : id_(check(id)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle();

  operator hid_t() const { return id_; }
  hid_t release() { return std::exchange(id_, -1); }

 private:
  hid_t id_ = -1;
};

/// Without file locks, which fail on some network file systems: a store is never changed in place.
Handle create_file(const std::string& path);
Handle open_file(const std::string& path);

struct Layout {
  std::vector<hsize_t> shape;
  std::vector<hsize_t> chunk;  // if not empty, the data is shuffled, deflated and checksummed
  const void* fill = nullptr;  // of the dataset's type
};

Handle create_dataset(hid_t file, const std::string& name, hid_t type, const Layout& layout);

/// Whether the dataset has the chunks and filters that create_dataset() would give it.
bool has_chunks(hid_t dataset, const std::vector<hsize_t>& chunk);

/// As it is stored. `bytes` must have its size. False on failure.
bool read_chunk(hid_t dataset, const std::vector<hsize_t>& offset, std::string& bytes);

void set_text(hid_t object, const std::string& name, const std::string& text);
void set_numbers(hid_t object, const std::string& name, hid_t type, const void* values, hsize_t count = 1);

std::optional<std::string> get_text(hid_t object, const std::string& name);
std::optional<int> get_integer(hid_t object, const std::string& name);

/// Throws unless the dataset has exactly `count` values.
void read_all(hid_t file, const std::string& name, hid_t type, void* values, size_t count);

}  // namespace sunlift::h5
