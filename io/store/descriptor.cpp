#include "io/store/descriptor.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <vector>

namespace sunlift {

Descriptor::Descriptor(const std::string& path, int flags) : number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {}

Descriptor::~Descriptor() {
  if (is_open()) ::close(number_);
}

bool Descriptor::is_at(const std::string& path) const {
  struct stat own {};
  struct stat named {};
  return ::fstat(number_, &own) == 0 && ::stat(path.c_str(), &named) == 0 && own.st_ino == named.st_ino;
}

std::uint64_t Descriptor::size() const {
  struct stat status {};
  return ::fstat(number_, &status) == 0 ? status.st_size : 0;
}

std::string Descriptor::read(std::uint64_t offset, size_t size) const {
  std::string bytes(size, '\0');
  size_t done = 0;
  for (ssize_t got = 0; done < size && (got = ::pread(number_, &bytes[done], size - done, offset + done)) > 0;)
    done += got;
  bytes.resize(done);
  return bytes;
}

bool Descriptor::write(std::uint64_t offset, std::initializer_list<std::string_view> parts) const {
  std::vector<iovec> left;
  for (const std::string_view part : parts) left.push_back({const_cast<char*>(part.data()), part.size()});
  while (std::ranges::any_of(left, [](const iovec& part) { return part.iov_len > 0; })) {
    const ssize_t written = ::pwritev(number_, left.data(), static_cast<int>(left.size()), static_cast<off_t>(offset));
    if (written < 0 && errno != EINTR) return false;
    size_t done = std::max<ssize_t>(written, 0);
    offset += done;
    for (iovec& part : left) {
      const size_t own = std::min(done, part.iov_len);
      part = {static_cast<char*>(part.iov_base) + own, part.iov_len - own};
      done -= own;
    }
  }
  return true;
}

}  // namespace sunlift
