#include "io/fetch/fetch.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <filesystem>
#include <map>
#include <mutex>
#include <thread>

#include "engine/core/names.hpp"
#include "io/fetch/inspect.hpp"
#include "io/text/files.hpp"

namespace sunlift {
namespace {

using FetchClock = std::chrono::steady_clock;

constexpr std::string_view empty_reply = "the reply is empty";

void gather_texts(const Settings& json, std::string& texts) {
  if (json.is_text()) texts += " " + json.text();
  if (json.is_table() && json["msg"]) return gather_texts(json["msg"], texts);
  if (!json.is_table() && !json.is_list()) return;
  for (const Settings& item : json.items()) gather_texts(item, texts);
}

// POWER explains a refusal in a JSON list, `messages` or `detail`. An HTML page is not worth printing.
std::string explanation(const std::string& body) {
  std::string texts;
  try {
    const Settings json = Settings::from_json(body, "");
    for (const char* key : {"messages", "detail"}) gather_texts(json[key], texts);
  } catch (const InputError&) {
    return "";
  }
  std::erase_if(texts, [](char c) { return static_cast<unsigned char>(c) < ' '; });
  return texts.empty() ? "" : ":" + texts;
}

class Fetcher {
 public:
  Fetcher(const FetchPlan& plan, std::filesystem::path folder, const FetchOptions& options)
      : plan_(plan), folder_(std::move(folder)), options_(options), doubts_(plan.downloads.size()) {}

  FetchSummary run() {
    {
      std::vector<std::jthread> workers(plan_.at_once);
      for (std::jthread& worker : workers) worker = std::jthread([this] { work(); });
    }
    if (error_) std::rethrow_exception(error_);
    for (size_t i = 0; i < doubts_.size(); ++i) {
      for (const std::string& doubt : doubts_[i]) summary_.warnings.push_back(plan_.downloads[i].path + ": " + doubt);
    }
    return summary_;
  }

 private:
  void work() {
    try {
      while (const Download* download = next()) fetch(*download);
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      if (!error_) error_ = std::current_exception();
      stopped_.notify_all();
    }
  }

  const Download* next() {
    const std::scoped_lock lock(mutex_);
    return error_ || next_ == plan_.downloads.size() ? nullptr : &plan_.downloads[next_++];
  }

  // False if another download has failed for good.
  bool wait_for_turn() {
    std::unique_lock lock(mutex_);
    while (!error_ && FetchClock::now() < pause_until_) stopped_.wait_until(lock, FetchClock::time_point(pause_until_));
    return !error_;
  }

  // A service that fails one request is overloaded, so all requests wait.
  void pause(double seconds, const std::string& reason) {
    const std::scoped_lock lock(mutex_);
    if (error_) return;
    const auto wait = std::chrono::duration_cast<FetchClock::duration>(std::chrono::duration<double>(seconds));
    pause_until_ = std::max(pause_until_, FetchClock::now() + wait);
    options_.report(fmt::format("{}. Trying again in {:.3g} s.", reason, seconds));
    last_report_ = pause_until_;
  }

  bool watch(const Download& download, size_t bytes, size_t total) {
    const std::scoped_lock lock(mutex_);
    under_way_[&download] = {bytes, total};
    if (FetchClock::now() - last_report_ > std::chrono::seconds(5)) report_under_way();
    return !error_;
  }

  void report_under_way() {
    std::vector<std::string> files;
    for (const auto& [download, sizes] : under_way_) {
      const auto [bytes, total] = sizes;
      files.push_back(bytes == 0 ? download->path + " has no answer yet"
                                 : fmt::format("{} {:.1f}{} MB so far", download->path, bytes / 1e6,
                                               total > 0 ? fmt::format(" of {:.1f}", total / 1e6) : ""));
    }
    last_report_ = FetchClock::now();
    options_.report(brief_list(files));
  }

  Transfer request(const Download& download, const std::string& partial) {
    Transfer reply = transfer(
        download, partial, [&](size_t bytes, size_t total) { return watch(download, bytes, total); },
        options_.timeout_s);
    const std::scoped_lock lock(mutex_);
    under_way_.erase(&download);
    return reply;
  }

  void finish(const Download& download, Inspection found, int& count, std::string_view how) {
    const std::scoped_lock lock(mutex_);
    doubts_[&download - plan_.downloads.data()] = std::move(found.doubts);
    ++count;
    last_report_ = FetchClock::now();
    options_.report(fmt::format("[{}/{}] {} {}", summary_.downloaded + summary_.already_there, plan_.downloads.size(),
                                download.path, how));
  }

  // Its fault is one that another try may cure. Throws at any other.
  Inspection judge(const Transfer& reply, const Download& download, const std::string& partial) const {
    constexpr long range_not_satisfiable = 416;
    const bool is_busy = reply.status == 408 || reply.status == 429;
    const bool can_go_on = download.form.empty() && !reply.too_large && reply.status != range_not_satisfiable;
    if (!reply.succeeded() && !can_go_on) discard_partial(partial);
    if (reply.too_large) {
      throw ServiceFailure(fmt::format("{}: the reply is over {} MB, so it is not the weather.", download.path,
                                       download.max_bytes >> 20U));
    }
    if (reply.status >= 400 && reply.status < 500 && !is_busy && reply.status != range_not_satisfiable) {
      throw ServiceRefusal(download.path, fmt::format("{} refused the request (HTTP {}{}). Check the years.",
                                                      plan_.service_name, reply.status, explanation(reply.refusal)));
    }
    if (reply.status >= 300) return {fmt::format("HTTP {}", reply.status)};
    if (!reply.succeeded()) return {reply.failure.empty() ? fmt::format("HTTP {}", reply.status) : reply.failure};
    Inspection found = std::filesystem::file_size(partial) == 0 ? Inspection{std::string(empty_reply)}
                                                                : inspect_download(partial, download, plan_.box);
    if (!found.fault.empty()) discard_partial(partial);
    return found;
  }

  void fetch(const Download& download) {
    constexpr double longest_wait_s = 900;
    constexpr int most_idle_tries = 2;  // since each takes the whole timeout
    const std::filesystem::path target = folder_ / download.path;
    if (std::filesystem::exists(target)) {
      const Inspection found = inspect_download(target, download, plan_.box);
      if (found.fault.empty()) return finish(download, found, summary_.already_there, "is already here");
    }
    prepare_target(target);
    // The dot hides it from the patterns of a run config.
    const std::string partial = target.parent_path() / ("." + target.filename().string());
    int idle_tries = 0;
    int empty_tries = 0;
    for (int attempt = 1; wait_for_turn(); ++attempt) {
      const Transfer reply = request(download, partial);
      const Inspection found = judge(reply, download, partial);
      if (found.fault.empty()) {
        replace_file(partial, target);
        discard_partial(partial);
        return finish(download, found, summary_.downloaded,
                      fmt::format("{:.1f} MB", std::filesystem::file_size(target) / 1e6));
      }
      // A service that answers a form sends nothing for a year that it lacks, and also when it is overloaded.
      empty_tries += found.fault == empty_reply && !download.form.empty() ? 1 : 0;
      if (empty_tries == options_.attempts) {
        throw ServiceRefusal(download.path,
                             fmt::format("{} has no data for {}: its reply stayed empty to try {}. Choose "
                                         "other --years.",
                                         plan_.service_name, download.record.first_year, attempt));
      }
      const bool is_idle =
          reply.stalled && static_cast<double>(reply.received) < 2 * least_bytes_per_s * options_.timeout_s;
      idle_tries = is_idle ? idle_tries + 1 : 0;
      if (attempt == options_.attempts || idle_tries == most_idle_tries || reply.retry_after_s > longest_wait_s) {
        throw ServiceFailure(
            fmt::format("{}: {}. That was try {} at {}. Run the same command later: it keeps the files that it has.",
                        download.path, found.fault, attempt, download.url));
      }
      const double back_off_s = std::min(std::ldexp(options_.first_wait_s, attempt - 1), longest_wait_s);
      pause(std::max(back_off_s, reply.retry_after_s), download.path + ": " + found.fault);
    }
  }

  const FetchPlan& plan_;
  std::filesystem::path folder_;
  const FetchOptions& options_;

  std::mutex mutex_;  // guards all below
  std::condition_variable stopped_;
  size_t next_ = 0;
  FetchClock::time_point pause_until_;
  FetchClock::time_point last_report_ = FetchClock::now();
  std::exception_ptr error_;
  std::map<const Download*, std::pair<size_t, size_t>> under_way_;  // bytes so far and in all
  std::vector<std::vector<std::string>> doubts_;                    // for each download
  FetchSummary summary_;
};

// Two downloads into one folder would write the same partial files.
class FolderLock {
 public:
  explicit FolderLock(const std::string& folder) : descriptor_(::open(folder.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (::flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
    ::close(descriptor_);
    throw InputError(folder, "another download into this folder is running. Wait for it, or choose another folder.");
  }
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock() { ::close(descriptor_); }

 private:
  int descriptor_;
};

}  // namespace

FetchSummary fetch_weather(const FetchPlan& plan, const std::string& folder, const FetchOptions& options) {
  std::filesystem::path config = std::filesystem::path(folder) / "run.toml";
  prepare_target(config);
  const FolderLock lock(folder);
  FetchSummary summary = Fetcher(plan, folder, options).run();
  for (int copy = 2; std::filesystem::exists(config) && read_file(config, Settings::max_bytes) != plan.run_config;
       ++copy) {
    config.replace_filename(fmt::format("run-{}.toml", copy));
  }
  write_file(config, plan.run_config);
  summary.run_config = config;
  return summary;
}

}  // namespace sunlift
