// An open file that threads read and write at offsets of their own.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

namespace sunlift {

class Descriptor {
 public:
  Descriptor() = default;
  /// `flags` are open()'s. On failure it is not open, and errno says why.
  Descriptor(const std::string& path, int flags);
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  /// False once `path` is removed, or is another file.
  [[nodiscard]] bool is_at(const std::string& path) const;
  [[nodiscard]] std::uint64_t size() const;

  /// Fewer bytes at the end of the file.
  [[nodiscard]] std::string read(std::uint64_t offset, size_t size) const;
  /// On failure, errno says why.
  [[nodiscard]] bool write(std::uint64_t offset, std::initializer_list<std::string_view> parts) const;

 private:
  int number_ = -1;
};

}  // namespace sunlift
