#include "io/text/job.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <filesystem>
#include <mutex>
#include <optional>

#include "io/text/stamps.hpp"

namespace sunlift {
namespace {

thread_local Job* job_of_thread = nullptr;

struct JobRegister {
  std::mutex mutex;  // also guards the inputs of each job
  std::vector<Job*> running;
  std::map<std::string, std::vector<std::string>> companions;
};

JobRegister& job_register() {
  static JobRegister all;
  return all;
}

// A job may outlast a change of the current folder.
std::string absolute_name(const std::string& path) {
  std::error_code no_folder;
  const std::filesystem::path absolute = std::filesystem::absolute(path, no_folder);
  return no_folder ? path : absolute.string();
}

std::optional<std::pair<std::uint64_t, std::uint64_t>> identity_of(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) return std::nullopt;
  return std::pair(status.st_dev, status.st_ino);
}

}  // namespace

Job::Job(const std::vector<std::string>& inputs) : outer_(job_of_thread) {
  for (const std::string& path : inputs) inputs_.insert(absolute_name(path));
  const std::lock_guard lock(job_register().mutex);
  job_register().running.push_back(this);
  job_of_thread = this;
}

Job::~Job() {
  job_of_thread = outer_;
  const std::lock_guard lock(job_register().mutex);
  std::erase(job_register().running, this);
}

void note_input(const std::string& path, const std::vector<std::string>& companions) {
  std::vector<std::string> files{absolute_name(path)};
  for (const std::string& companion : companions) files.push_back(absolute_name(companion));
  JobRegister& all = job_register();
  const std::lock_guard lock(all.mutex);
  if (!companions.empty()) all.companions[files.front()] = files;
  if (const auto known = all.companions.find(files.front()); known != all.companions.end()) files = known->second;
  // A worker cannot tell whose task it has, so what it reads counts for every job that is running.
  const bool is_worker = job_of_thread == nullptr && tbb::this_task_arena::current_thread_index() > 0;
  for (Job* job : all.running) {
    if (is_worker || job == job_of_thread) job->inputs_.insert(files.begin(), files.end());
  }
}

std::vector<std::string> files_named_in(const Settings& config) {
  std::vector<std::string> files;
  if (config.is_table() || config.is_list()) {
    for (const Settings& item : config.items()) std::ranges::move(files_named_in(item), std::back_inserter(files));
  } else if (names_file(config) && config.key() != "key") {  // a sweep's key has dots too
    try {
      files.push_back(config.path());
    } catch (const InputError&) {
      // It stands where no file can be named, so it is only text with a dot.
    }
  }
  return files;
}

void note_files_named_in(const Settings& config) {
  for (const std::string& path : files_named_in(config)) note_input(path);
}

std::vector<std::string> job_inputs() {
  if (job_of_thread == nullptr) return {};
  const std::lock_guard lock(job_register().mutex);
  return {job_of_thread->inputs_.begin(), job_of_thread->inputs_.end()};
}

void warn_of_files(std::string warning) {
  if (job_of_thread == nullptr) return fmt::print(stderr, "warning: {}\n", warning);
  job_of_thread->warnings_.push_back(std::move(warning));
}

InputFiles::InputFiles(const std::vector<std::string>& more) {
  for (const std::vector<std::string>& paths : {job_inputs(), more}) {
    for (const std::string& path : paths) {
      if (const auto identity = identity_of(path)) paths_.emplace(*identity, path);
    }
  }
}

bool InputFiles::holds(const std::string& path) const {
  const auto identity = identity_of(path);
  return identity && paths_.contains(*identity);
}

void InputFiles::refuse_to_replace(const std::string& target) const {
  const auto identity = identity_of(target);
  const auto input = identity ? paths_.find(*identity) : paths_.end();
  if (input == paths_.end()) return;
  const bool has_other_name = absolute_name(input->second) != absolute_name(target);
  throw InputError(target, fmt::format("this is an input{}, and a result would replace it. Name another place for the "
                                       "results, or move the input.",
                                       has_other_name ? ", as " + input->second : ""));
}

}  // namespace sunlift
