#include "io/text/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>
#include <random>

#include "engine/core/error.hpp"
#include "io/text/encoding.hpp"
#include "io/text/job.hpp"

namespace sunlift {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

[[noreturn]] void fail_to_write(const std::string& path) {
  throw std::runtime_error(
      fmt::format("{}: cannot be written ({}). Any earlier file is unchanged. Make room, or choose another folder.",
                  path, std::strerror(errno)));
}

InputError unreadable_file(const std::string& path) {
  return {path, fmt::format("cannot be read ({}). Check the name and the folder.", std::strerror(errno))};
}

fs::path folder_of(const std::string& path) {
  const fs::path folder = fs::path(path).parent_path();
  return folder.empty() ? "." : folder;
}

File open_input(const std::string& path) {
  File file(std::fopen(path.c_str(), "rb"));
  if (!file) throw unreadable_file(path);
  note_input(path);
  return file;
}

void write_parts(const std::string& path, std::initializer_list<std::string_view> parts) {
  PendingFile pending(path);
  File file(std::fopen(pending.path().c_str(), "wb"));
  if (!file) fail_to_write(path);
  for (const std::string_view part : parts) {
    if (!part.empty() && std::fwrite(part.data(), part.size(), 1, file.get()) != 1) fail_to_write(path);
  }
  // A network file system may report a full disk only now.
  if (std::fclose(file.release()) != 0) fail_to_write(path);
  pending.commit();
}

}  // namespace

std::string read_file(const std::string& path, size_t max_bytes) {
  const File file = open_input(path);
  std::error_code unknown_size;
  const size_t size = fs::file_size(path, unknown_size);
  // A pipe has no size, so the block doubles until the input ends.
  size_t block = unknown_size ? size_t{1} << 16U : size + 1;
  std::string bytes;
  while ((unknown_size || size <= max_bytes) && bytes.size() <= max_bytes) {
    const size_t start = bytes.size();
    bytes.resize(start + block);
    bytes.resize(start + std::fread(&bytes[start], 1, block, file.get()));
    if (std::ferror(file.get()) != 0) throw unreadable_file(path);
    if (bytes.size() < start + block && bytes.size() <= max_bytes) return bytes;
    block = bytes.size();
  }
  throw InputError(path,
                   fmt::format("it is larger than the limit of {} MB. Split it, or check that it is the right file.",
                               max_bytes >> 20U));
}

std::string read_file_start(const std::string& path, size_t bytes) {
  const File file = open_input(path);
  std::string start(bytes, '\0');
  start.resize(std::fread(start.data(), 1, bytes, file.get()));
  return start;
}

std::string read_text_file(const std::string& path, size_t max_bytes) {
  return decode_text(read_file(path, max_bytes), path);
}

bool sync_to_disk(const std::string& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool synced = ::fsync(descriptor) == 0;
  return ::close(descriptor) == 0 && synced;
}

std::string unique_word() {
  thread_local std::random_device dice;
  return fmt::format("{:08x}{:08x}", dice(), dice());
}

void refuse_special_target(const std::string& target) {
  if (std::error_code absent; fs::exists(target, absent) && !fs::is_regular_file(target, absent)) {
    throw InputError(target, "this is a folder or a device. Name a file to write.");
  }
}

void check_target(const std::string& target) {
  if (std::error_code absent; !fs::exists(target, absent)) return;
  refuse_special_target(target);
  InputFiles().refuse_to_replace(target);
}

void prepare_target(const std::string& target) {
  std::error_code error;
  fs::create_directories(folder_of(target), error);
  check_target(target);  // only now does a path such as new/../site.toml lead anywhere
  if (error || ::access(folder_of(target).c_str(), W_OK) != 0) {
    throw InputError(target, fmt::format("cannot write there ({}). Choose another folder.",
                                         error ? error.message() : std::strerror(errno)));
  }
}

void replace_file(const std::string& finished, const std::string& target) {
  check_target(target);  // the job may have read more since it began the file
  if (!sync_to_disk(finished) || std::rename(finished.c_str(), target.c_str()) != 0) fail_to_write(target);
  // Some network file systems cannot sync a folder, and the file is in place either way.
  sync_to_disk(folder_of(target));
}

PendingFile::PendingFile(std::string target) : target_(std::move(target)) {
  prepare_target(target_);
  path_ = folder_of(target_) / fmt::format(".sunlift-{}{}", unique_word(), fs::path(target_).extension().string());
}

PendingFile::~PendingFile() { std::remove(path_.c_str()); }

void PendingFile::commit() { replace_file(path_, target_); }

void write_file(const std::string& path, std::string_view bytes) { write_parts(path, {bytes}); }

void write_csv_file(const std::string& path, std::string_view csv) {
  const bool is_ascii = std::ranges::all_of(csv, [](unsigned char byte) { return byte < 0x80U; });
  write_parts(path, {is_ascii ? "" : "\xEF\xBB\xBF", csv});
}

}  // namespace sunlift
