#include "io/text/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <string_view>

#include "engine/core/error.hpp"

namespace sunlift {
namespace {

using namespace std::string_view_literals;

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 4) return nullptr;
  // Without a mark, UTF-16 shows by the zero half of each Latin letter.
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return nullptr;
}

std::string to_utf8(std::string bytes, const char* encoding, const std::string& name) {
  std::string text(bytes.size() * 3, '\0');
  char* in = bytes.data();
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) throw InputError(name, fmt::format("it begins as {} but is not. Save it as UTF-8.", encoding));
  text.resize(text.size() - out_left);
  return text;
}

// The length of the character that `text` starts with, or 0 if that is NUL or not UTF-8 (RFC 3629).
size_t character_length(std::string_view text) {
  const auto byte = [&](size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U; };
  const unsigned lead = byte(0);
  if (lead < 0x80) return lead == 0 ? 0 : 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  const unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  const unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  if (byte(1) < low || byte(1) > high) return 0;
  for (size_t i = 2; i < length; ++i) {
    if ((byte(i) & 0xC0U) != 0x80) return 0;
  }
  return length;
}

// Excel's plain "CSV" is in a Windows code page. Which one is unknown, but °, ², dashes and quotes are alike in most.
bool has_only_common_signs(std::string_view bytes) {
  constexpr std::string_view signs = "\x91\x92\x93\x94\x96\x97\xA0\xB0\xB1\xB2";
  return std::ranges::all_of(bytes, [&](char c) {
    return (c != 0 && static_cast<unsigned char>(c) < 0x80) || signs.find(c) != std::string_view::npos;
  });
}

// Not if it has control codes, the five bytes that Windows-1252 lacks, or UTF-8 as well, as in files that were joined.
bool may_be_code_page(std::string_view bytes) {
  constexpr std::string_view unused = "\x81\x8D\x8F\x90\x9D";
  for (size_t i = 0; i < bytes.size(); ++i) {
    const char c = bytes[i];
    if (static_cast<unsigned char>(c) < 0x80) {
      if (c < '\t' || (c > '\r' && c < ' ')) return false;
    } else if (unused.find(c) != std::string_view::npos || character_length(bytes.substr(i)) > 2) {
      return false;
    }
  }
  return true;
}

std::string decode(std::string bytes, const std::string& name, std::string* doubt) {
  if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(std::move(bytes), encoding, name);
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // the end mark of DOS
  const std::string_view text = bytes;
  size_t sound = 0;
  for (size_t length = 1; sound < text.size() && length > 0; sound += length)
    length = character_length(text.substr(sound));
  if (sound == text.size()) return bytes;
  if (!has_only_common_signs(text)) {
    const std::string place = fmt::format("{}:{}", name, std::count(text.begin(), text.begin() + sound, '\n') + 1);
    constexpr std::string_view remedy = "Save the file as UTF-8 (in Excel, \"CSV UTF-8\")";
    if (doubt == nullptr || !may_be_code_page(text)) {
      throw InputError(place, fmt::format("the byte 0x{:02X} is not UTF-8 text. {}.",
                                          static_cast<unsigned char>(text[sound]), remedy));
    }
    *doubt = fmt::format(
        "{}: this is not UTF-8, so the file is read as Windows-1252, which has '{}' here. {} if that is wrong.", place,
        to_utf8(std::string(1, text[sound]), "CP1252", name), remedy);
  }
  return to_utf8(std::move(bytes), "CP1252", name);
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& name) { return decode(std::move(bytes), name, nullptr); }

std::string decode_text(std::string bytes, const std::string& name, std::string& doubt) {
  return decode(std::move(bytes), name, &doubt);
}

}  // namespace sunlift
