#include "io/config/presets.hpp"

#include <fmt/format.h>

#include "io/config/keyed.hpp"
#include "io/text/embedded.hpp"

namespace sunlift {

Preset::Preset(const Settings& given, const std::string& fallback) {
  static const Key& key = key_named("preset");
  const Settings stored = given || fallback.empty() ? Settings() : Settings::of_text(fallback, "the store's preset");
  const Settings& name = given ? given : stored;
  id_ = key.choices[name ? Keyed(name, key).choice() : 0].front();
}

std::optional<ConfigFile> Preset::file(const std::string& path) const {
  const std::string name = fmt::format("presets/{}/{}", id_, path);
  if (std::ranges::count(embedded_configs(), name, &EmbeddedFile::name) == 0) return std::nullopt;
  return ConfigFile::builtin(name);
}

Settings Preset::settings(const std::string& path) const {
  const std::optional<ConfigFile> found = file(path);
  return found ? found->toml() : Settings();
}

Settings Preset::under(const Settings& run) const {
  Settings layered = run;
  const Settings own = settings("run.toml");
  for (const Settings& section : own.items()) {
    const bool may_add = run[section.key()].is_table() || !run[section.key()];
    for (const Settings& item : may_add ? section.items() : std::span<const Settings>()) {
      if (!run[section.key()][item.key()]) layered.set(section.key() + "." + item.key(), item);
    }
  }
  return layered;
}

}  // namespace sunlift
