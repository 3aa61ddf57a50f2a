#include "io/store/hdf5.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "io/store/hdf5_lock.hpp"
#include "io/text/libraries.hpp"

namespace sunlift {

std::unique_lock<std::recursive_mutex> lock_hdf5() {
  static std::recursive_mutex mutex;
  std::unique_lock lock(mutex);
  // After a failed write, HDF5 1.10 crashes when it tries at exit to close the file again.
  [[maybe_unused]] static const herr_t no_clean_up = H5dont_atexit();
  [[maybe_unused]] thread_local const herr_t silent = H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  silence_loaded_hdf5();
  return lock;
}

namespace h5 {
namespace {

constexpr unsigned creation_order = H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED;
constexpr std::array chunk_filters{H5Z_FILTER_SHUFFLE, H5Z_FILTER_DEFLATE, H5Z_FILTER_FLETCHER32};

Handle file_access() {
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
  check(H5Pset_file_locking(access, false, true));
  // A tile's chunks lie on hundreds of pages of the index, which the default cache of 2 MB would evict at every tile.
  H5AC_cache_config_t cache{.version = H5AC__CURR_CACHE_CONFIG_VERSION};
  check(H5Pget_mdc_config(access, &cache));
  cache.set_initial_size = true;
  cache.initial_size = cache.min_size = cache.max_size = size_t{64} << 20U;
  check(H5Pset_mdc_config(access, &cache));
  return access;
}

void set_attribute(hid_t object, const std::string& name, hid_t type, hid_t space, const void* values) {
  const Handle attribute(H5Acreate2(object, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, type, values));
}

// None unless it exists, is of the class, and holds one value.
std::optional<Handle> open_attribute(hid_t object, const std::string& name, H5T_class_t type_class) {
  if (check(H5Aexists(object, name.c_str())) == 0) return std::nullopt;
  Handle attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT));
  const Handle type(H5Aget_type(attribute));
  const bool fits = H5Tget_class(type) == type_class && H5Tis_variable_str(type) == 0 &&
                    H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) == 1;
  return fits ? std::optional(std::move(attribute)) : std::nullopt;
}

}  // namespace

hid_t check(hid_t status) {
  if (status >= 0) return status;
  std::string cause = "an HDF5 call failed";
  const auto innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, innermost, &cause);
  // A failed system call is described with every detail, of which the system's own message is the useful one.
  const std::string mark = "error message = '";
  if (const size_t start = cause.find(mark); start != std::string::npos) {
    cause.erase(0, start + mark.size());
    cause.erase(std::min(cause.find('\''), cause.size()));
  }
  throw Error(cause);
}

bool is_want_of_locks(const Error& error) {
  return std::ranges::any_of(std::array{ENOSYS, ENOLCK, EOPNOTSUPP},
                             [&](int number) { return std::strcmp(error.what(), std::strerror(number)) == 0; });
}

Handle::~Handle() {
  if (id_ < 0) return;
  const auto lock = lock_hdf5();
  H5Idec_ref(id_);
}

Handle create_file(const std::string& path) {
  const Handle access = file_access();
  // From this version on, the index of chunks has checksums too.
  check(H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110));
  const Handle creation(H5Pcreate(H5P_FILE_CREATE));
  check(H5Pset_link_creation_order(creation, creation_order));
  check(H5Pset_attr_creation_order(creation, creation_order));
  check(H5Pset_obj_track_times(creation, false));
  return Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation, access));
}

Handle open_file(const std::string& path) { return Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, file_access())); }

Handle create_dataset(hid_t file, const std::string& name, hid_t type, const Layout& layout) {
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_attr_creation_order(creation, creation_order));
  check(H5Pset_obj_track_times(creation, false));
  const int rank = static_cast<int>(layout.shape.size());
  // A chunk may not be larger than its dataset can become.
  std::vector<hsize_t> limits = layout.shape;
  if (!layout.chunk.empty()) {
    for (int axis = 0; axis < rank; ++axis) limits[axis] = std::max(limits[axis], layout.chunk[axis]);
    // With no room for a second chunk, HDF5 would make no index for the store's writer to fill in.
    if (limits == layout.chunk) ++limits.back();
    check(H5Pset_chunk(creation, rank, layout.chunk.data()));
    check(H5Pset_shuffle(creation));
    check(H5Pset_deflate(creation, 1));
    check(H5Pset_fletcher32(creation));
  }
  if (layout.fill != nullptr) check(H5Pset_fill_value(creation, type, layout.fill));
  const Handle space(H5Screate_simple(rank, layout.shape.data(), limits.data()));
  Handle dataset(H5Dcreate2(file, name.c_str(), type, space, H5P_DEFAULT, creation, H5P_DEFAULT));
  if (layout.fill != nullptr) set_numbers(dataset, "_FillValue", type, layout.fill);
  return dataset;
}

bool has_chunks(hid_t dataset, const std::vector<hsize_t>& chunk) {
  const Handle creation(H5Dget_create_plist(dataset));
  std::vector<hsize_t> found(chunk.size());
  const int rank = static_cast<int>(chunk.size());
  bool same = H5Pget_chunk(creation, rank, found.data()) == rank && found == chunk &&
              H5Pget_nfilters(creation) == std::ssize(chunk_filters);
  for (unsigned i = 0; same && i < chunk_filters.size(); ++i) {
    same = H5Pget_filter2(creation, i, nullptr, nullptr, nullptr, 0, nullptr, nullptr) == chunk_filters[i];
  }
  return same;
}

bool read_chunk(hid_t dataset, const std::vector<hsize_t>& offset, std::string& bytes) {
  std::uint32_t skipped_filters = 0;
#if H5_VERS_MAJOR >= 2
  size_t room = bytes.size();
  return H5Dread_chunk2(dataset, H5P_DEFAULT, offset.data(), &skipped_filters, bytes.data(), &room) >= 0;
#else
  return H5Dread_chunk(dataset, H5P_DEFAULT, offset.data(), &skipped_filters, bytes.data()) >= 0;
#endif
}

void set_text(hid_t object, const std::string& name, const std::string& text) {
  const Handle type(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type, std::max<size_t>(text.size(), 1)));
  check(H5Tset_strpad(type, H5T_STR_NULLPAD));
  check(H5Tset_cset(type, H5T_CSET_UTF8));
  set_attribute(object, name, type, Handle(H5Screate(H5S_SCALAR)), text.c_str());
}

void set_numbers(hid_t object, const std::string& name, hid_t type, const void* values, hsize_t count) {
  set_attribute(object, name, type, Handle(H5Screate_simple(1, &count, nullptr)), values);
}

std::optional<std::string> get_text(hid_t object, const std::string& name) {
  const std::optional<Handle> attribute = open_attribute(object, name, H5T_STRING);
  if (!attribute) return std::nullopt;
  const Handle type(H5Aget_type(*attribute));
  std::string text(H5Tget_size(type), '\0');
  check(H5Aread(*attribute, type, text.data()));
  return text.substr(0, text.find_last_not_of('\0') + 1);
}

std::optional<int> get_integer(hid_t object, const std::string& name) {
  const std::optional<Handle> attribute = open_attribute(object, name, H5T_INTEGER);
  if (!attribute) return std::nullopt;
  int value = 0;
  check(H5Aread(*attribute, H5T_NATIVE_INT, &value));
  return value;
}

void read_all(hid_t file, const std::string& name, hid_t type, void* values, size_t count) {
  const Handle dataset(H5Dopen2(file, name.c_str(), H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(Handle(H5Dget_space(dataset))) != static_cast<hssize_t>(count)) {
    throw Error(name + " has the wrong size");
  }
  check(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
}

}  // namespace h5
}  // namespace sunlift
