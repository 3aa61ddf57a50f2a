// A setting with its row of the key table, which gives its range, its default, and the keys that it may hold.
#pragma once

#include <variant>

#include "engine/core/date.hpp"
#include "io/config/keys.hpp"

namespace sunlift {

/// Making one refuses any key of the table that is unknown, or out of its place. Reading one that is absent gives its
/// default, or else says that it is missing. It must not outlive the settings.
class Keyed {
 public:
  /// A whole config.
  Keyed(const Settings& config, Where where) : Keyed(config, config, all_keys().front(), where) {}
  /// A part of one.
  Keyed(const Settings& value, std::string_view key) : Keyed(value, key_named(key)) {}
  Keyed(const Settings& value, const Key& key) : Keyed(value, value, key, Where::any) {}

  Keyed operator[](std::string_view name) const;
  /// The items of a list, or of a table whose names are the user's. A lone value is a list of one.
  [[nodiscard]] std::vector<Keyed> items() const;
  /// Checks the names at every depth, and not only those that are read.
  void check_all() const;

  explicit operator bool() const { return static_cast<bool>(*value_); }
  const Settings& operator*() const { return *value_; }
  const Settings* operator->() const { return value_; }
  [[nodiscard]] const Key& key() const { return *key_; }
  /// Throws InputError if it is absent.
  [[nodiscard]] const Settings& given() const;

  [[nodiscard]] double number() const { return !*this && key_->number ? *key_->number : given().number(key_->range); }
  [[nodiscard]] double number_or(double fallback) const { return value_->number_or(fallback, key_->range); }
  [[nodiscard]] std::optional<double> optional() const { return *this ? std::optional(number()) : std::nullopt; }
  /// A percentage, as a share of 1.
  [[nodiscard]] double share() const { return number() / 100; }
  [[nodiscard]] int integer() const { return *this ? value_->integer(key_->range) : static_cast<int>(number()); }
  [[nodiscard]] bool boolean() const { return value_->boolean_or(key_->fallback == "true"); }
  [[nodiscard]] std::string text() const { return !*this && has_default() ? key_->fallback : given().text(); }
  /// The index among the key's choices, as an int or an enum in the same order.
  template <class Choice = int>
  [[nodiscard]] Choice choice() const {
    return static_cast<Choice>(choice_index());
  }
  [[nodiscard]] std::vector<double> numbers() const;
  /// One number for every month, or a list of twelve.
  [[nodiscard]] std::optional<Monthly> monthly() const;

  /// Sets each target whose key is given. One whose name ends in _percent is kept as a share.
  using Target = std::variant<double*, std::optional<double>*, int*>;
  void read(std::initializer_list<std::pair<std::string_view, Target>> targets) const;

 private:
  Keyed(const Settings& value, const Settings& holder, const Key& key, Where where);
  [[nodiscard]] bool has_default() const { return !key_->fallback.empty() && key_->fallback.front() != '('; }
  [[nodiscard]] int choice_index() const;

  const Settings* value_;
  const Settings* holder_;  // the nearest that is present, for the place of a missing value
  const Key* key_;
  Where where_;
};

}  // namespace sunlift
