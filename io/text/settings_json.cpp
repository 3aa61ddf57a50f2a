// Settings from and to JSON.
#include <fmt/format.h>

#include <cmath>
#include <set>

#include "io/text/json.hpp"
#include "io/text/settings.hpp"

namespace sunlift {
namespace {

// Builds the tree as the parser goes, so that keys keep their order and depth is refused before it costs anything.
class JsonReader final : public nlohmann::json_sax<Json> {
 public:
  JsonReader(const std::string& name, const std::optional<std::string>& folder) : name_(name), folder_(folder) {}

  bool null() override { return open_.empty() || open_.back().value.is_table() || add({}); }
  bool boolean(bool value) override { return add(Settings::of_boolean(value, name_)); }
  bool number_integer(number_integer_t value) override { return add(Settings::of_number(value, name_)); }
  bool number_unsigned(number_unsigned_t value) override { return add(Settings::of_number(value, name_)); }
  bool number_float(double value, const std::string& /*text*/) override {
    return add(Settings::of_number(value, name_));
  }
  bool string(std::string& text) override { return add(Settings::of_text(std::move(text), name_, folder_)); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(size_t /*size*/) override { return open(Settings::of_table(name_, folder_)); }
  bool start_array(size_t /*size*/) override { return open(Settings::of_list(name_)); }
  bool end_array() override { return end_object(); }

  bool key(std::string& key) override {
    if (!open_.back().keys.insert(key).second)
      throw InputError(name_, fmt::format("the key '{}' is there twice. Remove one.", key));
    open_.back().key = key;
    return true;
  }

  bool end_object() override {
    Settings finished = std::move(open_.back().value);
    open_.pop_back();
    return add(std::move(finished));
  }

  bool parse_error(size_t /*at*/, const std::string& /*token*/, const Json::exception& error) override {
    throw InputError(name_, fmt::format("this is not valid JSON ({}). Correct it.", error.what()));
  }

  Settings root;

 private:
  struct Level {
    Settings value;
    std::string key;  // of the next item. A list's items have the list's
    std::set<std::string> keys;
  };

  bool open(Settings&& value) {
    if (open_.size() == Settings::max_depth) {
      throw InputError(name_, fmt::format("settings are nested over {} deep. Flatten them.", Settings::max_depth));
    }
    open_.push_back({std::move(value), open_.empty() ? "" : open_.back().key});
    return true;
  }

  bool add(Settings&& value) {
    if (open_.empty()) {
      root = std::move(value);
    } else {
      open_.back().value.add(open_.back().key, std::move(value));
    }
    return true;
  }

  const std::string& name_;
  const std::optional<std::string>& folder_;
  std::vector<Level> open_;
};

Json write_json(const Settings& settings) {
  constexpr double largest_exact_integer = 9e15;
  switch (settings.kind()) {
    case Settings::Kind::table: {
      auto object = Json::object();
      for (const Settings& item : settings.items()) object[item.key()] = write_json(item);
      return object;
    }
    case Settings::Kind::list: {
      auto array = Json::array();
      for (const Settings& item : settings.items()) array.push_back(write_json(item));
      return array;
    }
    case Settings::Kind::number: {
      const double number = settings.number(any_number);
      if (number == std::floor(number) && std::abs(number) < largest_exact_integer) return static_cast<int64_t>(number);
      return number;
    }
    case Settings::Kind::text:
      return settings.text();
    case Settings::Kind::boolean:
      return settings.boolean();
    case Settings::Kind::absent:
      break;
  }
  return nullptr;
}

}  // namespace

Settings Settings::from_json(std::string_view text, const std::string& name, const std::optional<std::string>& folder) {
  if (text.size() > max_bytes) throw InputError(name, fmt::format("it is over {} MB. Send less.", max_bytes >> 20U));
  JsonReader reader(name, folder);
  Json::sax_parse(text, &reader);
  return std::move(reader.root);
}

std::string Settings::to_json() const { return json_text(write_json(*this)); }

}  // namespace sunlift
