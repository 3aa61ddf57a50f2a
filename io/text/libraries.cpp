#include "io/text/libraries.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <link.h>
#include <unistd.h>

#include <atomic>
#include <filesystem>
#include <map>
#include <mutex>
#include <stdexcept>

namespace sunlift {
namespace {

struct LoadedLibraries {
  std::mutex mutex;
  std::map<std::string, void*> by_soname;
};

// Never destroyed, since a library may be called while the program ends.
LoadedLibraries& loaded_libraries() {
  static auto* const all = new LoadedLibraries;
  return *all;
}

// The program, or the Python module.
std::filesystem::path own_binary() {
  Dl_info info{};
  link_map* map = nullptr;
  ::dladdr1(reinterpret_cast<void*>(&own_binary), &info, reinterpret_cast<void**>(&map), RTLD_DL_LINKMAP);
  std::error_code unknown;
  return std::filesystem::canonical(map != nullptr && *map->l_name != '\0' ? map->l_name : "/proc/self/exe", unknown);
}

void* open_library(const std::string& soname, const char* built_with) {
  // MPI's plug-ins look for its symbols among the program's. The others' must stay out of Python's way.
  const int mode = RTLD_LAZY | (soname.starts_with("libmpi") ? RTLD_GLOBAL : RTLD_LOCAL);
  const std::optional<std::string> carried = carried_file("sunlift-" + soname);
  void* library = ::dlopen(carried.value_or(soname).c_str(), mode);
  if (library == nullptr && !carried && ::access(built_with, F_OK) == 0) library = ::dlopen(built_with, mode);
  if (library != nullptr) return library;
  throw std::runtime_error(fmt::format(
      "this job needs the library {}, which cannot be loaded ({}). Install it, or add its folder to LD_LIBRARY_PATH.",
      soname, ::dlerror()));
}

}  // namespace

void* sunlift_find_function(LazyFunction* function) {
  LoadedLibraries& loaded = loaded_libraries();
  const std::lock_guard lock(loaded.mutex);
  void*& library = loaded.by_soname[function->soname];
  if (library == nullptr) library = open_library(function->soname, function->built_with);
  void* address = ::dlsym(library, function->name);
  if (address == nullptr) {
    throw std::runtime_error(
        fmt::format("{} has no {}. It is older than the one that Sunlift was built with: upgrade it.", function->soname,
                    function->name));
  }
  std::atomic_ref(function->address).store(address, std::memory_order_release);
  return address;
}

void* loaded_symbol(const char* name) {
  LoadedLibraries& loaded = loaded_libraries();
  const std::lock_guard lock(loaded.mutex);
  for (const auto& [soname, library] : loaded.by_soname) {
    if (void* address = library != nullptr ? ::dlsym(library, name) : nullptr) return address;
  }
  return nullptr;
}

void silence_loaded_hdf5() {
  thread_local bool is_silent = false;
  void* set_printer = is_silent ? nullptr : loaded_symbol("H5Eset_auto2");
  if (set_printer == nullptr) return;
  constexpr std::int64_t default_stack = 0;
  reinterpret_cast<int (*)(std::int64_t, void*, void*)>(set_printer)(default_stack, nullptr, nullptr);
  is_silent = true;
}

std::optional<std::string> carried_file(std::string_view name) {
  static const std::filesystem::path binary = own_binary();
  const std::filesystem::path path = binary.parent_path().parent_path() / "sunlift.libs" / name;
  std::error_code absent;
  return !binary.empty() && std::filesystem::exists(path, absent) ? std::optional(path.string()) : std::nullopt;
}

}  // namespace sunlift
