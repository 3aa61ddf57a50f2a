#include "io/store/skeleton.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cstring>
#include <nlohmann/json.hpp>

#include "io/store/descriptor.hpp"
#include "io/store/hdf5_lock.hpp"
#include "io/store/variables.hpp"

namespace sunlift {
namespace {

// The library makes an array's index only for its first chunk. This one's size tells whose index it is.
void write_marking_chunk(hid_t dataset, size_t array, const Study& study) {
  const std::vector<hsize_t> origin(ArrayLayout(static_cast<StoreArray>(array), study).shape.size());
  const std::string mark(array + 1, '\0');
  h5::check(H5Dwrite_chunk(dataset, H5P_DEFAULT, 0, origin.data(), mark.size(), mark.data()));
}

void write_metadata(hid_t file, const StoreDescription& description) {
  const Study& study = description.study;
  const auto origins = nlohmann::json::parse(description.provenance.weather).at("variables");
  const StoreVariables variables(file, study);
  for (size_t i = 0; i < store_arrays.size(); ++i) {
    const auto array = static_cast<StoreArray>(i);
    if (!description.has(array)) continue;
    write_marking_chunk(variables.create(array, study, origins.value(std::string(store_arrays[i].name), "")), i, study);
  }
  variables.write_cells(study);
  write_description(file, description);
  h5::check(H5Fflush(file, H5F_SCOPE_LOCAL));
}

// The gap is a hole in the scratch file, which takes no room on the disk.
Descriptor write_scratch(const StoreDescription& description, std::uint64_t gap_start, std::uint64_t gap_end,
                         const std::string& path) {
  const auto lock = lock_hdf5();
  // Where there are no locks, another run may be writing it. Each must then have a file of its own.
  std::remove(path.c_str());
  h5::Handle file = h5::create_file(path);
  Descriptor scratch(path, O_RDONLY);
  if (!scratch.is_open()) throw h5::Error(std::strerror(errno));
  std::remove(path.c_str());
  hsize_t head_bytes = 0;
  h5::check(H5Fget_filesize(file, &head_bytes));
  if (head_bytes > gap_start) throw std::logic_error("this HDF5 starts a file with more bytes than a store leaves it");
  h5::check(H5Fincrement_filesize(file, gap_end - head_bytes));
  write_metadata(file, description);
  h5::check(H5Fclose(file.release()));
  return scratch;
}

// The indexes' pages are holes too, and are passed over.
void read_pieces(const Descriptor& scratch, std::uint64_t from, Skeleton& skeleton) {
  for (off_t start = 0; (start = ::lseek(scratch.number(), static_cast<off_t>(from), SEEK_DATA)) >= 0;) {
    from = ::lseek(scratch.number(), start, SEEK_HOLE);
    const std::string& piece = skeleton.pieces[start] = scratch.read(start, from - start);
    if (piece.size() != from - start) throw h5::Error(std::strerror(errno));
  }
  if (errno != ENXIO) throw h5::Error(std::strerror(errno));
}

void find_indexes(const Descriptor& scratch, const StoreDescription& description, Skeleton& skeleton) {
  for (const auto& [offset, piece] : skeleton.pieces) {
    for (size_t at = 0; (at = piece.find(ChunkIndex::signature, at)) != std::string::npos; ++at) {
      const std::optional<ChunkIndex> index = ChunkIndex::parse(std::string_view(piece).substr(at), offset + at);
      if (!index) continue;
      // An entry is an address, a size and a filter mask. The cells' own arrays have real chunks, which are larger.
      std::uint32_t mark = 0;
      const std::string size = scratch.read(index->first_entry_offset() + sizeof(std::uint64_t), sizeof mark);
      std::memcpy(&mark, size.data(), size.size());
      if (mark >= 1 && mark <= store_arrays.size()) skeleton.indexes[mark - 1] = *index;
    }
  }
  for (size_t i = 0; i < store_arrays.size(); ++i) {
    if (description.has(static_cast<StoreArray>(i)) != skeleton.indexes.contains(i))
      throw std::logic_error("this HDF5 does not index chunks as its file format says");
  }
}

}  // namespace

Skeleton make_skeleton(const StoreDescription& description, std::uint64_t gap_start, std::uint64_t gap_end,
                       const std::string& store) {
  try {
    const Descriptor scratch = write_scratch(description, gap_start, gap_end, skeleton_path(store));
    Skeleton skeleton{.pieces = {{0, scratch.read(0, gap_start)}}, .file_bytes = scratch.size()};
    read_pieces(scratch, gap_end, skeleton);
    find_indexes(scratch, description, skeleton);
    return skeleton;
  } catch (const h5::Error& error) {
    std::remove(skeleton_path(store).c_str());
    throw std::runtime_error(
        fmt::format("{}: cannot be written ({}). Any earlier store is unchanged. {}", store, error.what(),
                    h5::is_want_of_locks(error) ? h5::lock_remedy : "Make room, and run again with --resume."));
  }
}

}  // namespace sunlift
