#include "io/text/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>

#include "engine/core/error.hpp"
#include "io/text/encoding.hpp"

namespace sunlift {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

[[noreturn]] void fail_to_write(const std::string& path) {
  throw std::runtime_error(
      fmt::format("{}: cannot be written ({}). Any earlier file is unchanged.", path, std::strerror(errno)));
}

InputError unreadable_file(const std::string& path) {
  return {path, fmt::format("cannot be read ({}). Check the name and the folder.", std::strerror(errno))};
}

fs::path folder_of(const std::string& path) {
  const fs::path folder = fs::path(path).parent_path();
  return folder.empty() ? "." : folder;
}

bool sync_path(const fs::path& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool synced = ::fsync(descriptor) == 0;
  return ::close(descriptor) == 0 && synced;
}

}  // namespace

std::string read_file(const std::string& path, size_t max_bytes) {
  const File file(std::fopen(path.c_str(), "rb"));
  if (!file) throw unreadable_file(path);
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
  const File file(std::fopen(path.c_str(), "rb"));
  if (!file) throw unreadable_file(path);
  std::string start(bytes, '\0');
  start.resize(std::fread(start.data(), 1, bytes, file.get()));
  return start;
}

std::string read_text_file(const std::string& path, size_t max_bytes) {
  return decode_text(read_file(path, max_bytes), path);
}

void prepare_target(const std::string& target) {
  std::error_code error;
  if (fs::exists(target, error) && !fs::is_regular_file(target, error)) {
    throw InputError(target, "this is a folder or a device. Name a file to write.");
  }
  fs::create_directories(folder_of(target), error);
  if (error || ::access(folder_of(target).c_str(), W_OK) != 0) {
    throw InputError(target, fmt::format("cannot write there ({}). Choose another folder.",
                                         error ? error.message() : std::strerror(errno)));
  }
}

void replace_file(const std::string& finished, const std::string& target) {
  if (!sync_path(finished) || std::rename(finished.c_str(), target.c_str()) != 0) fail_to_write(target);
  // Some network file systems cannot sync a folder, and the file is in place either way.
  sync_path(folder_of(target));
}

PendingFile::PendingFile(std::string target) : target_(std::move(target)) {
  static std::atomic<int> serial = 0;
  prepare_target(target_);
  path_ = folder_of(target_) /
          fmt::format(".sunlift-{}-{}{}", ::getpid(), serial++, fs::path(target_).extension().string());
}

PendingFile::~PendingFile() { std::remove(path_.c_str()); }

void PendingFile::commit() { replace_file(path_, target_); }

void write_file(const std::string& path, std::string_view bytes) {
  PendingFile pending(path);
  const File file(std::fopen(pending.path().c_str(), "wb"));
  if (!file || (!bytes.empty() && std::fwrite(bytes.data(), bytes.size(), 1, file.get()) != 1) ||
      std::fflush(file.get()) != 0) {
    fail_to_write(path);
  }
  pending.commit();
}

}  // namespace sunlift
