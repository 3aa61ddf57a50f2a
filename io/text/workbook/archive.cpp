#include "io/text/workbook/archive.hpp"

#include <cpl_vsi.h>
#include <expat.h>
#include <fmt/format.h>

#include <charconv>
#include <exception>
#include <memory>

#include "engine/core/error.hpp"
#include "io/text/gdal.hpp"

namespace sunlift {
namespace {

constexpr char namespace_end = '|';

std::string_view local_name(std::string_view name) { return name.substr(name.rfind(namespace_end) + 1); }

// No exception may pass through Expat, so the first is kept until it has returned.
struct XmlSession {
  XML_Parser parser;
  const XmlHandlers& handlers;
  std::exception_ptr error;

  static void call(void* data, auto action) {
    auto& session = *static_cast<XmlSession*>(data);
    if (session.error) return;
    try {
      action(session.handlers);
    } catch (...) {
      session.error = std::current_exception();
      XML_StopParser(session.parser, XML_FALSE);
    }
  }

  void listen() {
    XML_SetUserData(parser, this);
    XML_SetStartElementHandler(parser, [](void* data, const char* name, const char** attributes) {
      call(data, [&](const XmlHandlers& to) { to.start({name, attributes}); });
    });
    XML_SetEndElementHandler(parser, [](void* data, const char* name) {
      call(data, [&](const XmlHandlers& to) { to.end(local_name(name)); });
    });
    XML_SetCharacterDataHandler(parser, [](void* data, const char* text, int length) {
      call(data, [&](const XmlHandlers& to) { to.text({text, static_cast<size_t>(length)}); });
    });
    // No workbook has a document type, whose entities could expand without end.
    XML_SetStartDoctypeDeclHandler(parser, [](void* data, const char*, const char*, const char*, int) {
      XML_StopParser(static_cast<XmlSession*>(data)->parser, XML_FALSE);
    });
  }
};

}  // namespace

XmlElement::XmlElement(const char* full_name, const char** attributes)
    : name(local_name(full_name)), attributes_(attributes) {}

std::string_view XmlElement::operator[](std::string_view attribute) const {
  for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == attribute) return pair[1];
  }
  return {};
}

bool XmlElement::is_true(std::string_view attribute) const {
  const std::string_view value = (*this)[attribute];
  return value == "1" || value == "true";
}

size_t XmlElement::count(std::string_view attribute, size_t fallback) const {
  const std::string_view value = (*this)[attribute];
  std::uint32_t number = 0;
  return std::from_chars(value.begin(), value.end(), number).ec == std::errc{} ? number : fallback;
}

Archive::Archive(std::string path, size_t max_bytes) : path_(std::move(path)), max_bytes_(max_bytes) { ensure_gdal(); }

bool Archive::read(const std::string& part, const XmlHandlers& handlers) {
  if (part.find("..") != std::string::npos) refuse_as_damaged();
  const std::string name = "/vsizip/{" + path_ + "}/" + part;
  VSIStatBufL status{};
  if (VSIStatL(name.c_str(), &status) != 0) return false;
  if (static_cast<size_t>(status.st_size) > max_bytes_ - unpacked_) refuse_as_large();
  const auto close = [](VSILFILE* file) { VSIFCloseL(file); };
  const std::unique_ptr<VSILFILE, decltype(close)> file(VSIFOpenL(name.c_str(), "rb"), close);
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreateNS(nullptr, namespace_end),
                                                                            XML_ParserFree);
  if (!file) refuse_as_damaged();
  XmlSession session{parser.get(), handlers, nullptr};
  session.listen();
  std::string block(size_t{1} << 18U, '\0');
  for (size_t length = 1; length > 0;) {
    length = VSIFReadL(block.data(), 1, block.size(), file.get());
    if (length > max_bytes_ - unpacked_) refuse_as_large();
    unpacked_ += length;
    const XML_Status result = XML_Parse(parser.get(), block.data(), static_cast<int>(length), length == 0 ? 1 : 0);
    if (session.error) std::rethrow_exception(session.error);
    if (result != XML_STATUS_OK) refuse_as_damaged();
  }
  return true;
}

void Archive::refuse_as_damaged() const {
  throw InputError(path_, "it cannot be opened as a spreadsheet. Save it again as .xlsx or as CSV.");
}

void Archive::refuse_as_large() const {
  throw InputError(path_, fmt::format("it unpacks to over {} MB. Save it as CSV, or split it.", max_bytes_ >> 20U));
}

}  // namespace sunlift
