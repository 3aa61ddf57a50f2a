#include "io/store/journal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>
#include <xxhash.h>

#include <cstring>

#include "engine/core/error.hpp"
#include "io/store/codec.hpp"
#include "io/text/files.hpp"

namespace sunlift {
namespace {

// After the packed arrays come the dry years, and then this.
struct TileFooter {
  std::int32_t tile;
  std::int32_t dry_years;
  decltype(TileResult::cells) cells;
  decltype(Quality::cell_days) cell_days;
};

// Comes before each tile in the file.
struct RecordHeader {
  std::array<char, 8> mark;
  std::uint64_t packed_bytes;
  std::uint64_t trailer_bytes;
  std::uint64_t checksum;
};

constexpr decltype(RecordHeader::mark) record_mark{'S', 'u', 'n', 'T', 'i', 'l', 'e', '1'};
constexpr std::string_view journal_suffix = ".partial";

// After the head stands a line with the run's fingerprint, then the word by which other ranks know the file.
constexpr std::uint64_t invitation_offset = Journal::head_bytes + 96;
constexpr std::uint64_t first_record_offset = invitation_offset + 32;

// A network file system may send whole pages, so no two ranks write on one.
constexpr std::uint64_t shared_page_bytes = 4096;

std::uint64_t rounded_up(std::uint64_t bytes, std::uint64_t unit) { return (bytes + unit - 1) / unit * unit; }

template <class T>
std::string_view bytes_of(const T& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

template <class T>
T pop_value(std::string& bytes) {
  T value;
  std::memcpy(&value, &bytes.at(bytes.size() - sizeof value), sizeof value);
  bytes.resize(bytes.size() - sizeof value);
  return value;
}

std::uint64_t record_checksum(std::string_view packed, std::string_view trailer) {
  return XXH3_64bits_withSeed(trailer.data(), trailer.size(), XXH3_64bits(packed.data(), packed.size()));
}

std::string first_line(const std::string& fingerprint) {
  return fmt::format("Sunlift run {}\n", checksum_of(fingerprint));
}

// Room that a killed thread or rank had not yet filled lies between the whole records, so each is looked for by its
// mark. Returns the end of the last.
std::uint64_t for_each_record(const Descriptor& file, const std::function<void(std::uint64_t, TileResult)>& visit) {
  constexpr size_t window = size_t{1} << 16U;
  const std::uint64_t size = file.size();
  std::uint64_t end = first_record_offset;
  for (std::uint64_t offset = end; offset + sizeof(RecordHeader) <= size;) {
    const size_t found = file.read(offset, window + record_mark.size()).find(bytes_of(record_mark));
    offset += found == std::string::npos ? window : found;
    std::string bytes = file.read(offset, sizeof(RecordHeader));
    if (found == std::string::npos || bytes.size() < sizeof(RecordHeader)) continue;
    const auto [mark, packed_bytes, trailer_bytes, checksum] = pop_value<RecordHeader>(bytes);
    const std::uint64_t start = offset++ + sizeof(RecordHeader);
    if (packed_bytes > size - start || trailer_bytes > size - start - packed_bytes) continue;
    bytes = file.read(start, packed_bytes + trailer_bytes);
    const std::string_view record = bytes;
    if (record.size() < packed_bytes + trailer_bytes ||
        record_checksum(record.substr(0, packed_bytes), record.substr(packed_bytes)) != checksum) {
      continue;
    }
    end = offset = start + bytes.size();
    visit(start, tile_from_bytes(std::move(bytes)));
  }
  return end;
}

StoredTile stored_at(std::uint64_t offset, const TileResult& tile) {
  return {{tile.tile, tile.cells, tile.quality}, offset, chunks_in(tile.packed)};
}

}  // namespace

std::string tile_trailer(const TileResult& tile) {
  std::string bytes;
  for (const DryYear& dry : tile.quality.dry_years) bytes += bytes_of(dry);
  const auto dry_years = static_cast<std::int32_t>(tile.quality.dry_years.size());
  return bytes += bytes_of(TileFooter{tile.tile, dry_years, tile.cells, tile.quality.cell_days});
}

TileResult tile_from_bytes(std::string bytes) {
  const auto footer = pop_value<TileFooter>(bytes);
  TileResult tile{footer.tile, footer.cells, {footer.cell_days}};
  for (int i = 0; i < footer.dry_years; ++i) tile.quality.dry_years.insert(pop_value<DryYear>(bytes));
  tile.packed = std::move(bytes);
  return tile;
}

std::string StoredTile::to_bytes() const {
  std::string bytes;
  for (const PackedChunk& chunk : chunks) bytes += bytes_of(chunk);
  return bytes.append(tile_trailer(tile)).append(bytes_of(offset));
}

StoredTile StoredTile::from_bytes(std::string bytes) {
  const auto offset = pop_value<std::uint64_t>(bytes);
  StoredTile stored{tile_from_bytes(std::move(bytes)), offset};
  const std::string list = std::exchange(stored.tile.packed, {});
  stored.chunks.resize(list.size() / sizeof(PackedChunk));
  if (!list.empty()) std::memcpy(stored.chunks.data(), list.data(), list.size());
  return stored;
}

Journal::Journal(const std::string& store) : path_(store + std::string(journal_suffix)) {
  prepare_target(store);
  check_target(path_);
  open_and_lock();
  keep_ = file_.size() > 0;
}

Journal::Journal(std::string path, Descriptor file)
    : path_(std::move(path)), file_(std::move(file)), is_leader_(false), alignment_(shared_page_bytes) {}

Journal::~Journal() {
  if (syncing_.valid()) syncing_.wait();
  if (is_leader_ && !keep_ && file_.is_at(path_)) ::unlink(path_.c_str());
}

void Journal::open_and_lock() {
  Descriptor file(path_, O_RDWR | O_CREAT);
  if (!file.is_open())
    throw InputError(path_, fmt::format("cannot write there ({}). Choose another folder.", std::strerror(errno)));
  is_locked_ = ::flock(file.number(), LOCK_EX | LOCK_NB) == 0;
  // Other failures mean a file system without locks, where the run goes ahead. A file that has lost its name since it
  // was opened is another run's finished store.
  if (is_locked_ ? !file.is_at(path_) : errno == EWOULDBLOCK) {
    throw InputError(path_.substr(0, path_.size() - journal_suffix.size()),
                     "another run is writing this store. Wait for it, or choose another name.");
  }
  file_ = std::move(file);
}

void Journal::fail(int error) const {
  throw std::runtime_error(
      fmt::format("{}: cannot be written ({}). Any earlier store is unchanged. Make room, and run again with --resume.",
                  path_, std::strerror(error)));
}

void Journal::write_at(std::uint64_t offset, std::initializer_list<std::string_view> parts) {
  if (!file_.write(offset, parts)) fail(errno);
  for (const std::string_view part : parts) bytes_written_ += part.size();
}

void Journal::resize(std::uint64_t bytes) {
  if (::ftruncate(file_.number(), static_cast<off_t>(bytes)) != 0) fail(errno);
}

void Journal::check_resumable(const std::string& fingerprint) const {
  const std::string wanted = first_line(fingerprint);
  if (file_.size() <= first_record_offset || file_.read(head_bytes, wanted.size()) == wanted) return;
  throw InputError(path_,
                   "the config, an input file or Sunlift has changed since this run began, so it cannot be resumed. "
                   "Restore the inputs, or leave out --resume to start again.");
}

void Journal::resume(const std::string& fingerprint, const std::function<void(const TileResult&)>& accept) {
  resume_with(fingerprint, [&](const TileResult& tile, const StoredTile& /*stored*/) { accept(tile); });
}

void Journal::resume_stored(const std::string& fingerprint, const std::function<void(const StoredTile&)>& accept) {
  resume_with(fingerprint, [&](const TileResult& /*tile*/, const StoredTile& stored) { accept(stored); });
}

void Journal::resume_with(const std::string& fingerprint,
                          const std::function<void(const TileResult&, const StoredTile&)>& accept) {
  if (file_.size() <= first_record_offset) return restart(fingerprint);
  if (is_locked_) {
    end_ = for_each_record(
        file_, [&](std::uint64_t offset, const TileResult& tile) { accept(tile, stored_at(offset, tile)); });
    return resize(end_);
  }
  // With no lock, another run may still be writing that file, so its tiles are copied to a new one.
  const Descriptor earlier(path_, O_RDONLY);
  restart(fingerprint);
  for_each_record(earlier, [&](std::uint64_t /*offset*/, const TileResult& tile) { accept(tile, append(tile)); });
}

void Journal::restart(const std::string& fingerprint) {
  if (file_.size() > 0 || !is_locked_) {
    await_sync();
    ::unlink(path_.c_str());
    open_and_lock();
  }
  keep_ = false;
  write_at(head_bytes, {first_line(fingerprint)});
  end_ = first_record_offset;
}

std::string Journal::invite() {
  std::string invitation = unique_word();
  write_at(invitation_offset, {invitation});
  sync();
  // Each rank shares the lock, so no new run can start while any rank of this one lives.
  if (is_locked_) ::flock(file_.number(), LOCK_SH | LOCK_NB);
  alignment_ = shared_page_bytes;
  end_ = rounded_up(end_, alignment_);
  return invitation;
}

std::unique_ptr<Journal> Journal::join(const std::string& store, std::string_view invitation) {
  const std::string path = store + std::string(journal_suffix);
  Descriptor file(path, O_RDWR);
  if (!file.is_open() || file.read(invitation_offset, invitation.size()) != invitation) return nullptr;
  ::flock(file.number(), LOCK_SH | LOCK_NB);
  return std::unique_ptr<Journal>(new Journal(path, std::move(file)));
}

std::uint64_t Journal::room_for(const TileResult& tile) const {
  return rounded_up(sizeof(RecordHeader) + tile.packed.size() + tile_trailer(tile).size(), alignment_);
}

std::uint64_t Journal::reserve(std::uint64_t bytes) {
  keep_ = true;
  return end_.fetch_add(bytes);
}

StoredTile Journal::put(std::uint64_t offset, const TileResult& tile) {
  const std::string trailer = tile_trailer(tile);
  const RecordHeader header{record_mark, tile.packed.size(), trailer.size(), record_checksum(tile.packed, trailer)};
  write_at(offset, {bytes_of(header), tile.packed, trailer});
  sync_in_background();
  return stored_at(offset + sizeof header, tile);
}

// The disk then works while the cores do, and little is left for the sync at the end.
void Journal::sync_in_background() {
  const std::unique_lock lock(sync_mutex_, std::try_to_lock);
  if (!lock || (syncing_.valid() && syncing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)) return;
  await_sync();
  syncing_ = std::async(std::launch::async, [this] { return ::fdatasync(file_.number()) == 0 ? 0 : errno; });
}

// The system reports a failed write only once, so the last sync would not see it.
void Journal::await_sync() {
  if (const int error = syncing_.valid() ? syncing_.get() : 0) fail(error);
}

void Journal::sync() {
  const int error = ::fdatasync(file_.number()) == 0 ? 0 : errno;
  await_sync();
  if (error != 0) fail(error);
}

void Journal::become(const std::string& store, std::uint64_t bytes) {
  resize(bytes);
  // The disk may take seconds, so it is waited for before the last look at whose file this is.
  sync();
  if (!file_.is_at(path_))
    throw InputError(store, "another run began to write this store meanwhile. Give each run a name of its own.");
  replace_file(path_, store);
  // A reader that asks for a lock must not find this one.
  file_ = {};
}

}  // namespace sunlift
