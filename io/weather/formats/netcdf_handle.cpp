#include "io/weather/formats/netcdf_handle.hpp"

#include <fmt/format.h>
#include <netcdf.h>

#include <array>
#include <cmath>
#include <cstring>
#include <filesystem>

#include "engine/core/error.hpp"
#include "io/store/hdf5_lock.hpp"

namespace sunlift {
namespace {

using NetcdfName = std::array<char, NC_MAX_NAME + 1>;

double padded(double bytes) { return std::ceil(bytes / 4) * 4; }

double type_bytes(int file, nc_type type) {
  size_t size = 0;
  nc_inq_type(file, type, nullptr, &size);
  return static_cast<double>(size);
}

}  // namespace

bool NetcdfVariable::is_numeric() const { return type >= NC_BYTE && type <= NC_UINT64 && type != NC_CHAR; }

NetcdfHandle::NetcdfHandle(std::string path) : path_(std::move(path)) {
  // The library takes a name like http://... for an address, and a canonical path is never like that.
  std::error_code unreadable;
  const std::string local = std::filesystem::canonical(path_, unreadable);
  const auto lock = lock_hdf5();
  check(nc_open(local.c_str(), NC_NOWRITE, &id_));
}

NetcdfHandle::~NetcdfHandle() {
  const auto lock = lock_hdf5();
  nc_close(id_);
}

void NetcdfHandle::check(int status) const {
  if (status == NC_NOERR) return;
  throw InputError(path_,
                   fmt::format("this NetCDF file is truncated or damaged ({}). Get it again.", nc_strerror(status)));
}

double NetcdfHandle::attribute_bytes(int variable, double word) const {
  int count = 0;
  check(nc_inq_varnatts(id_, variable, &count));
  double bytes = 4 + word;
  for (int i = 0; i < count; ++i) {
    NetcdfName name{};
    nc_type type = 0;
    size_t length = 0;
    check(nc_inq_attname(id_, variable, i, name.data()));
    check(nc_inq_att(id_, variable, name.data(), &type, &length));
    bytes += 2 * word + 4 + padded(std::strlen(name.data())) + padded(length * type_bytes(id_, type));
  }
  return bytes;
}

// The sizes are those of the NetCDF classic format specification. HDF5 checks the length of NetCDF-4 files itself.
void NetcdfHandle::refuse_truncated() const {
  const auto lock = lock_hdf5();
  int format = 0;
  int dimensions = 0;
  check(nc_inq_format(id_, &format));
  if (format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC) return;
  check(nc_inq_ndims(id_, &dimensions));
  int unlimited = -1;
  check(nc_inq_unlimdim(id_, &unlimited));
  const double word = format == NC_FORMAT_CDF5 ? 8 : 4;
  double expected = 12 + 3 * word + attribute_bytes(NC_GLOBAL, word);
  for (int i = 0; i < dimensions; ++i) expected += 2 * word + padded(dimension_name(i).size());
  double record_bytes = 0;
  double lone_record_bytes = 0;  // the only record variable of a file is not padded
  size_t records = 0;
  for (const NetcdfVariable& variable : variables()) {
    expected += word * (3 + variable.shape.size()) + padded(variable.name.size()) + attribute_bytes(variable.id, word) +
                4 + (format == NC_FORMAT_CLASSIC ? 4 : 8);
    const bool by_record = !variable.shape.empty() && variable.dimensions.front() == unlimited;
    double bytes = type_bytes(id_, variable.type);
    for (size_t i = by_record ? 1 : 0; i < variable.shape.size(); ++i) bytes *= variable.shape[i];
    if (by_record) {
      records = variable.shape.front();
      lone_record_bytes = record_bytes == 0 ? bytes : 0;
    }
    (by_record ? record_bytes : expected) += padded(bytes);
  }
  expected += records * (lone_record_bytes > 0 ? lone_record_bytes : record_bytes);
  const auto actual = std::filesystem::file_size(path_);
  if (static_cast<double>(actual) < expected) {
    throw InputError(path_, fmt::format("this NetCDF file is truncated: it has {} bytes of {:.0f}. Get it again.",
                                        actual, expected));
  }
}

std::vector<NetcdfVariable> NetcdfHandle::variables() const {
  const auto lock = lock_hdf5();
  int count = 0;
  check(nc_inq_nvars(id_, &count));
  std::vector<NetcdfVariable> all;
  for (int id = 0; id < count; ++id) {
    NetcdfName name{};
    NetcdfVariable variable{id};
    int rank = 0;
    check(nc_inq_var(id_, id, name.data(), &variable.type, &rank, nullptr, nullptr));
    variable.name = name.data();
    variable.dimensions.resize(rank);
    check(nc_inq_vardimid(id_, id, variable.dimensions.data()));
    for (const int dimension : variable.dimensions)
      check(nc_inq_dimlen(id_, dimension, &variable.shape.emplace_back()));
    all.push_back(std::move(variable));
  }
  return all;
}

std::string NetcdfHandle::dimension_name(int dimension) const {
  const auto lock = lock_hdf5();
  NetcdfName name{};
  check(nc_inq_dimname(id_, dimension, name.data()));
  return name.data();
}

std::string NetcdfHandle::text(const NetcdfVariable& variable, const char* attribute) const {
  const auto lock = lock_hdf5();
  nc_type type = 0;
  size_t length = 0;
  if (nc_inq_att(id_, variable.id, attribute, &type, &length) != NC_NOERR) return "";
  std::string value;
  if (type == NC_CHAR) {
    value.resize(length);
    check(nc_get_att_text(id_, variable.id, attribute, value.data()));
    value.resize(std::strlen(value.c_str()));
  } else if (type == NC_STRING && length == 1) {
    char* owned = nullptr;
    check(nc_get_att_string(id_, variable.id, attribute, &owned));
    if (owned != nullptr) value = owned;
    nc_free_string(1, &owned);
  }
  return value;
}

std::vector<double> NetcdfHandle::numbers(const NetcdfVariable& variable, const char* attribute) const {
  const auto lock = lock_hdf5();
  size_t length = 0;
  if (nc_inq_attlen(id_, variable.id, attribute, &length) != NC_NOERR) return {};
  std::vector<double> values(length);
  if (nc_get_att_double(id_, variable.id, attribute, values.data()) != NC_NOERR) values.clear();
  return values;
}

std::vector<double> NetcdfHandle::values(const NetcdfVariable& variable) const {
  double size = 1;
  for (const size_t length : variable.shape) size *= length;
  if (size > max_values) {
    throw InputError(path_ + ": " + variable.name,
                     fmt::format("{:.0f} values are over the limit of {}. Cut the file down.", size, max_values));
  }
  std::vector<double> values(static_cast<size_t>(size));
  const auto lock = lock_hdf5();
  if (!values.empty()) check(nc_get_var_double(id_, variable.id, values.data()));
  return values;
}

void NetcdfHandle::enlarge_cache(const NetcdfVariable& variable) const {
  constexpr size_t bytes = size_t{256} << 20U;
  constexpr size_t slots = 4133;
  const auto lock = lock_hdf5();
  // This fails for a classic file, which has no chunks.
  nc_set_var_chunk_cache(id_, variable.id, bytes, slots, 1);
}

void NetcdfHandle::read(const NetcdfVariable& variable, std::span<const size_t> start, std::span<const size_t> count,
                        float* out) const {
  const auto lock = lock_hdf5();
  check(nc_get_vara_float(id_, variable.id, start.data(), count.data(), out));
}

void NetcdfHandle::read(const NetcdfVariable& variable, std::span<const size_t> start, std::span<const size_t> count,
                        double* out) const {
  const auto lock = lock_hdf5();
  check(nc_get_vara_double(id_, variable.id, start.data(), count.data(), out));
}

}  // namespace sunlift
