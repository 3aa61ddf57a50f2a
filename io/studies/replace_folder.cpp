#include "io/studies/replace_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <tbb/parallel_for.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <set>

#include "engine/core/names.hpp"
#include "io/store/codec.hpp"
#include "io/text/files.hpp"

namespace sunlift {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view record_name = ".sunlift-files";
constexpr std::string_view staging_prefix = ".sunlift-staging-";
constexpr std::string_view only_guessed = "unknown";

// The checksum of each file by its name, or `only_guessed` for one that was here before there was a record.
using FolderRecord = std::map<std::string, std::string>;

bool is_present(const fs::path& path) {
  std::error_code absent;
  return fs::exists(fs::symlink_status(path, absent));
}

std::optional<FolderRecord> read_folder_record(const fs::path& folder) {
  std::ifstream file(folder / record_name);
  if (!file) return std::nullopt;
  FolderRecord record;
  for (std::string line; std::getline(file, line);) {
    if (line.ends_with('\r')) line.pop_back();
    const size_t space = line.find(' ');
    if (line.starts_with('#') || space == std::string::npos) continue;
    // Folders are passed around, so a record may not name anything outside its own.
    const fs::path name = line.substr(space + 1);
    if (name.has_filename() && name.is_relative() && std::ranges::count(name, "..") == 0)
      record[name.lexically_normal()] = line.substr(0, space);
  }
  return record;
}

std::string record_text(const FolderRecord& record) {
  std::string text = "# Sunlift's results in this folder, with their checksums. The next run removes only these.\n";
  for (const auto& [name, checksum] : record) text += fmt::format("{} {}\n", checksum, name);
  return text;
}

bool is_as_written(const fs::path& path, const std::string& checksum) try {
  std::error_code absent;
  return fs::is_regular_file(fs::symlink_status(path, absent)) && checksum_of_file(path) == checksum;
} catch (const InputError&) {
  return false;
}

// A hidden folder inside the output folder, where new files wait and old ones go. It keeps other runs out meanwhile.
class Staging {
 public:
  explicit Staging(fs::path folder) : folder_(std::move(folder)) {
    prepare_target(folder_ / record_name);
    descriptor_ = ::open(folder_.c_str(), O_RDONLY | O_CLOEXEC);
    if (::flock(descriptor_, LOCK_EX | LOCK_NB) == 0) {
      remove_abandoned();
    } else if (errno == EWOULDBLOCK) {  // other failures mean a file system without locks
      ::close(descriptor_);
      throw InputError(folder_, "another run is writing into this folder. Wait for it, or choose another folder.");
    }
    path_ = folder_ / (std::string(staging_prefix) + unique_word());
  }
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;

  ~Staging() {
    std::error_code ignored;
    if (!holds_earlier_files_) fs::remove_all(path_, ignored);
    for (const fs::path& subfolder : subfolders_) ::rmdir(subfolder.c_str());  // only if it is empty
    ::close(descriptor_);
  }

  /// Returns the checksum of what it wrote.
  [[nodiscard]] std::string write(const FolderFile& file) const try {
    file.write(waiting(file.name));
    return checksum_of_file(waiting(file.name));
  } catch (const std::runtime_error& error) {
    // The user knows the file by the name that it was to have.
    std::string message = error.what();
    if (!message.starts_with(waiting(file.name).string())) throw;
    throw std::runtime_error(message.replace(0, waiting(file.name).string().size(), (folder_ / file.name).string()));
  }

  void take_out(const std::string& name) { moves_.emplace_back(within(name), path_ / "earlier" / name); }
  void rename(const std::string& name, const std::string& to) { moves_.emplace_back(within(name), within(to)); }
  void put_in(const std::string& name) { moves_.emplace_back(waiting(name), within(name)); }

  /// Makes the moves in the order in which they were asked for, or undoes them.
  void commit() {
    for (size_t done = 0; done < moves_.size(); ++done) {
      const auto& [from, to] = moves_[done];
      std::error_code error;
      fs::create_directories(to.parent_path(), error);
      if (!error) fs::rename(from, to, error);
      if (!error) continue;
      undo(done);
      throw std::runtime_error(fmt::format(
          "{}: cannot be replaced ({}). {} Close any program that has it open, or choose another folder.",
          (from.string().starts_with(path_.string()) ? to : from).string(), error.message(),
          holds_earlier_files_ ? fmt::format("Some earlier results are now in {}.", (path_ / "earlier").string())
                               : "Any earlier results are unchanged."));
    }
    for (const fs::path& subfolder : subfolders_) sync_to_disk(subfolder);
    sync_to_disk(folder_);
  }

 private:
  [[nodiscard]] fs::path waiting(const std::string& name) const { return path_ / "new" / name; }

  fs::path within(const fs::path& name) {
    if (name.has_parent_path()) subfolders_.insert(folder_ / name.parent_path());
    return folder_ / name;
  }

  // What a killed run left.
  void remove_abandoned() const {
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_, ignored)) {
      if (entry.path().filename().string().starts_with(staging_prefix)) fs::remove_all(entry.path(), ignored);
    }
  }

  void undo(size_t done) {
    while (done-- > 0) {
      std::error_code error;
      fs::rename(moves_[done].second, moves_[done].first, error);
      holds_earlier_files_ = holds_earlier_files_ || error;
    }
  }

  fs::path folder_;
  fs::path path_;
  int descriptor_ = -1;
  std::vector<std::pair<fs::path, fs::path>> moves_;
  std::set<fs::path> subfolders_;
  bool holds_earlier_files_ = false;
};

// "regions.kept.csv", or "regions.kept-2.csv" if that is taken.
std::string name_to_keep(const fs::path& folder, const fs::path& name) {
  for (int copy = 1;; ++copy) {
    const std::string mark = copy == 1 ? "kept" : fmt::format("kept-{}", copy);
    const fs::path kept = fs::path(name).replace_extension(mark + name.extension().string());
    if (!is_present(folder / kept)) return kept;
  }
}

// What becomes of a file that is in the folder already.
enum class Fate { replaced, removed, renamed, left_as_input, left_as_edited, left_as_unknown };

Fate fate_of(const fs::path& path, const std::string& checksum, bool is_in_the_way, const InputFiles& inputs) {
  if (checksum == only_guessed) return is_in_the_way ? Fate::replaced : Fate::left_as_unknown;
  if (inputs.holds(path)) return Fate::left_as_input;
  if (is_as_written(path, checksum)) return is_in_the_way ? Fate::replaced : Fate::removed;
  return is_in_the_way ? Fate::renamed : Fate::left_as_edited;
}

void warn_of_fates(const std::string& folder, const std::map<Fate, std::vector<std::string>>& names) {
  constexpr std::array<std::pair<Fate, std::string_view>, 5> words{{
      {Fate::removed, "the earlier run's results that this run does not write were removed: {}."},
      {Fate::renamed, "files that you edited or added had the names of results. They are kept under new names: {}."},
      {Fate::left_as_input, "these results of an earlier run are inputs of this one, so they stay: {}."},
      {Fate::left_as_edited,
       "these results of an earlier run have been edited, so they stay: {}. Move them, lest they be taken for this "
       "run's."},
      {Fate::left_as_unknown,
       "these are not from this run, and may be results of an earlier one that kept no record: {}. Move or delete "
       "them, or choose another folder."},
  }};
  for (const auto& [fate, text] : words) {
    if (const auto found = names.find(fate); found != names.end())
      warn_of_files(fmt::format("{}: {}", folder, fmt::format(fmt::runtime(text), brief_list(found->second))));
  }
}

// Every file that is in the way or is an earlier result, with the checksum that it was written with, if any.
FolderRecord find_earlier_files(const fs::path& folder, const FolderRecord& fresh, const InputFiles& inputs,
                                const std::function<std::vector<std::string>()>& guess) {
  const std::optional<FolderRecord> recorded = read_folder_record(folder);
  FolderRecord earlier = recorded.value_or(FolderRecord());
  if (!recorded) {
    for (const std::string& name : guess()) {
      if (!inputs.holds(folder / name)) earlier.emplace(name, only_guessed);
    }
  }
  for (const auto& [name, checksum] : fresh) earlier.emplace(name, recorded ? "" : only_guessed);
  std::erase_if(earlier, [&](const auto& entry) { return !is_present(folder / entry.first); });
  return earlier;
}

}  // namespace

void replace_folder(const std::string& folder, std::span<const FolderFile> files, const InputFiles& inputs,
                    const std::function<std::vector<std::string>()>& guess) {
  const fs::path root(folder);
  Staging staging(root);
  for (const FolderFile& file : files) {
    inputs.refuse_to_replace(root / file.name);
    refuse_special_target(root / file.name);
  }
  FolderRecord record;
  for (const FolderFile& file : files) record[file.name];
  tbb::parallel_for(
      size_t{0}, files.size(), [&](size_t i) { record.at(files[i].name) = staging.write(files[i]); },
      tbb::simple_partitioner{});

  const FolderRecord earlier = find_earlier_files(root, record, inputs, guess);
  std::map<Fate, std::vector<std::string>> names;
  // Every old file goes before any new one comes, so that not even a kill leaves two runs mixed.
  for (const auto& [name, checksum] : earlier) {
    const Fate fate = fate_of(root / name, checksum, record.contains(name), inputs);
    const std::string& now = names[fate].emplace_back(fate == Fate::renamed ? name_to_keep(root, name) : name);
    if (fate == Fate::replaced || fate == Fate::removed) {
      staging.take_out(name);
    } else if (fate == Fate::renamed) {
      staging.rename(name, now);
    } else {
      record.emplace(name, checksum);
    }
  }
  const FolderFile list{std::string(record_name),
                        [&](const std::string& path) { write_file(path, record_text(record)); }};
  std::ignore = staging.write(list);
  if (is_present(root / list.name)) staging.take_out(list.name);
  staging.put_in(list.name);
  for (const FolderFile& file : files) staging.put_in(file.name);
  staging.commit();
  warn_of_fates(folder, names);
}

}  // namespace sunlift
