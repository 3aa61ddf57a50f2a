// A tree of settings that remembers where each came from: a TOML file, JSON, a flag or a row of a table.
#pragma once

#include <initializer_list>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/error.hpp"
#include "io/text/quantities.hpp"

namespace sunlift {

/// The values that a number may take, ends included.
struct Range {
  double low = 0;
  double high = std::numeric_limits<double>::max();
  std::string_view unit;  // of the two, and what a value with a unit of its own is turned into
};

inline constexpr Range any_number{std::numeric_limits<double>::lowest()};
inline constexpr Range above_zero{std::numeric_limits<double>::min()};

/// "from 0 to 100"
std::string describe(Range range);

/// "plots[0].crop" as plots, 0 and crop.
std::vector<std::string> split_key(std::string_view dotted);

/// Reading a value of the wrong kind, or a required one that is absent, throws an InputError that names its place.
class Settings {
 public:
  enum class Kind { absent, table, list, text, number, boolean };

  static constexpr size_t max_bytes = 16U << 20U;
  static constexpr int max_depth = 32;

  Settings() = default;

  /// A TOML file. Paths in it start from its folder.
  static Settings from_file(const std::string& path);

  /// `name` stands for the text in messages. Paths start from `folder`; without one, a path is refused.
  static Settings from_toml(std::string_view text, const std::string& name,
                            const std::optional<std::string>& folder = std::nullopt);
  static Settings from_json(std::string_view text, const std::string& name,
                            const std::optional<std::string>& folder = std::nullopt);

  static Settings of_table(std::string origin, std::optional<std::string> folder = std::nullopt);
  static Settings of_list(std::string origin);
  static Settings of_text(std::string text, std::string origin, std::optional<std::string> folder = std::nullopt);
  /// Text from a table, which has settled how its numbers and dates are spelled.
  static Settings of_cell(std::string text, std::string origin, Spelling spelling);
  static Settings of_number(double number, std::string origin);
  static Settings of_boolean(bool value, std::string origin);

  /// Sets "source.depth_m" or "plots.0.crop" (also "plots[0].crop"), making the tables and list items on the way.
  /// "plots.*.method" sets it in every item.
  void set(std::string_view dotted_key, const Settings& value);

  /// A typed value for this config: TOML if it parses as such, and otherwise text.
  [[nodiscard]] Settings typed(std::string_view text, const std::string& origin) const;
  /// Applies `key=value`, with the value as typed() reads it.
  void assign(std::string_view assignment);

  /// Tables are merged key by key; any other value of `over` replaces this one.
  void merge(const Settings& over);

  /// In this value and all within it. Returns how many times `mark` stood there.
  size_t replace_text(std::string_view mark, std::string_view text);

  /// Adds to a table, under exactly this key, or to the end of a list.
  void add(std::string key, Settings value);
  void erase(std::string_view key);

  [[nodiscard]] Kind kind() const { return kind_; }
  explicit operator bool() const { return kind_ != Kind::absent; }
  [[nodiscard]] bool is_table() const { return kind_ == Kind::table; }
  [[nodiscard]] bool is_list() const { return kind_ == Kind::list; }
  [[nodiscard]] bool is_text() const { return kind_ == Kind::text; }
  [[nodiscard]] bool is_number() const { return kind_ == Kind::number; }

  /// A table's entry, which is absent if there is none.
  const Settings& operator[](std::string_view key) const;
  [[nodiscard]] const Settings& required(std::string_view key) const;

  /// A table's entries or a list's items, in the order written. A lone value is a list of one; absent, of none.
  [[nodiscard]] std::span<const Settings> items() const;
  [[nodiscard]] const std::string& key() const { return key_; }

  /// Refuses any other key of a table, suggesting the nearest.
  void allow_only(std::span<const std::string_view> keys) const;
  void allow_only(std::initializer_list<std::string_view> keys) const {
    allow_only(std::span(keys.begin(), keys.size()));
  }

  /// That of a table's cell, or else `usual`.
  [[nodiscard]] Spelling spelling(Spelling usual = {}) const {
    return is_text() ? spelling_.value_or(usual) : Spelling{};
  }

  /// Text that spells a number is one, with or without a unit, and a number is text as well.
  [[nodiscard]] double number(Range range = {}) const;
  [[nodiscard]] int integer(Range range = {}) const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] std::string text() const;

  /// The text as a path from the current folder.
  [[nodiscard]] std::string path() const;

  /// The index of the choice that the text names, as fold_name() compares them.
  [[nodiscard]] int choice(std::initializer_list<std::string_view> choices) const;

  [[nodiscard]] double number_or(double fallback, Range range = {}) const { return *this ? number(range) : fallback; }
  [[nodiscard]] bool boolean_or(bool fallback) const { return *this ? boolean() : fallback; }
  [[nodiscard]] std::string text_or(const std::string& fallback) const { return *this ? text() : fallback; }

  /// Returns `parser(text())`, and gives this place to an InputError that has none.
  template <class Parser>
  auto parse(Parser&& parser) const {
    try {
      return parser(text());
    } catch (const InputError& error) {
      if (error.has_place()) throw;
      fail(error.what());
    }
  }

  /// "site.toml:12: area"
  [[nodiscard]] std::string place() const;
  [[noreturn]] void fail(const std::string& message) const;

  [[nodiscard]] std::string to_json() const;

 private:
  Settings(Kind kind, std::string origin, std::optional<std::string> folder);
  Settings& entry(std::string_view key, const Settings& value);
  void set_at(std::span<const std::string> keys, const Settings& value);
  void expect(Kind kind, std::string_view wanted) const;

  Kind kind_ = Kind::absent;
  std::optional<Spelling> spelling_;
  std::string key_;
  std::string origin_;
  std::optional<std::string> folder_;
  std::string text_;
  double number_ = 0;
  std::vector<Settings> items_;
};

}  // namespace sunlift
