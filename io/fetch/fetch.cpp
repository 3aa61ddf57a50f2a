#include "io/fetch/fetch.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <filesystem>
#include <mutex>
#include <thread>

#include "io/fetch/transfer.hpp"
#include "io/text/files.hpp"
#include "io/weather/variable_reader.hpp"

namespace sunlift {
namespace {

using FetchClock = std::chrono::steady_clock;

// Reads the file as `simulate` will. Returns what is wrong with it, or nothing.
std::string fault_in(const std::string& path, const Download& download, const Box& box) {
  try {
    VariableReader reader({}, download.record);
    for (const Variable variable : download.variables) {
      const std::shared_ptr<FileSource> source = reader.open(variable, Settings::of_text(path, "", ""));
      for (int day = 0; day < download.record.days(); ++day) {
        const Date date = download.record.date(day);
        if (!source->has(date)) return fmt::format("the date {} is missing", to_string(date));
      }
      const size_t points = source->points(box.widened(200)).size();
      for (int year = download.record.first_year; year <= download.record.last_year; ++year) {
        std::vector<float> values(points * days_in_year(year));
        source->read(box.widened(200), year, values);
        if (std::ranges::all_of(values, [](float value) { return std::isnan(value); })) {
          return fmt::format("it has no {} for the area in {}", name_of(variable), year);
        }
      }
    }
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    return std::string(message.starts_with(path + ": ") ? message.substr(path.size() + 2) : message);
  }
  return "";
}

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
      : plan_(plan), folder_(std::move(folder)), options_(options) {}

  FetchSummary run() {
    {
      std::vector<std::jthread> workers(plan_.at_once);
      for (std::jthread& worker : workers) worker = std::jthread([this] { work(); });
    }
    if (error_) std::rethrow_exception(error_);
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
    const auto wait = std::chrono::duration_cast<FetchClock::duration>(std::chrono::duration<double>(seconds));
    pause_until_ = std::max(pause_until_, FetchClock::now() + wait);
    options_.report(fmt::format("{}. Trying again in {:.3g} s.", reason, seconds));
  }

  bool watch(const Download& download, size_t bytes, size_t total) {
    const std::scoped_lock lock(mutex_);
    if (bytes > 0 && FetchClock::now() - last_report_ > std::chrono::seconds(5)) {
      last_report_ = FetchClock::now();
      options_.report(fmt::format("{}: {:.1f}{} MB so far", download.path, bytes / 1e6,
                                  total > 0 ? fmt::format(" of {:.1f}", total / 1e6) : ""));
    }
    return !error_;
  }

  void finish(const Download& download, int& count, std::string_view how) {
    const std::scoped_lock lock(mutex_);
    ++count;
    last_report_ = FetchClock::now();
    options_.report(fmt::format("[{}/{}] {} {}", summary_.downloaded + summary_.already_there, plan_.downloads.size(),
                                download.path, how));
  }

  // What went wrong that another try may cure, or nothing. Throws at what it cannot.
  std::string judge(const Transfer& reply, const Download& download, const std::string& partial) const {
    constexpr long range_not_satisfiable = 416;
    const bool is_busy = reply.status == 408 || reply.status == 429;
    if (reply.too_large || reply.status == range_not_satisfiable) discard_partial(partial);
    if (reply.too_large) {
      throw std::runtime_error(fmt::format("{}: the reply is over {} MB, so it is not the weather.", download.path,
                                           download.max_bytes >> 20U));
    }
    if (reply.status >= 400 && reply.status < 500 && !is_busy && reply.status != range_not_satisfiable) {
      throw InputError(download.path,
                       fmt::format("{} refused the request (HTTP {}{}). Check the years, or try another --source.",
                                   plan_.service_name, reply.status, explanation(reply.refusal)));
    }
    if (reply.status >= 300) return fmt::format("HTTP {}", reply.status);
    if (!reply.succeeded()) return reply.failure.empty() ? fmt::format("HTTP {}", reply.status) : reply.failure;
    if (!download.form.empty() && std::filesystem::file_size(partial) == 0) {
      discard_partial(partial);
      throw InputError(download.path, fmt::format("{} has no data for {}. Choose other --years.", plan_.service_name,
                                                  download.record.first_year));
    }
    std::string fault = fault_in(partial, download, plan_.box);
    if (!fault.empty()) discard_partial(partial);
    if (fault.ends_with('.')) fault.pop_back();
    return fault;
  }

  void fetch(const Download& download) {
    constexpr double longest_wait_s = 900;
    const std::filesystem::path target = folder_ / download.path;
    if (std::filesystem::exists(target) && fault_in(target, download, plan_.box).empty()) {
      return finish(download, summary_.already_there, "is already here");
    }
    prepare_target(target);
    // The dot hides it from the patterns of a run config.
    const std::string partial = target.parent_path() / ("." + target.filename().string());
    for (int attempt = 1; wait_for_turn(); ++attempt) {
      const Transfer reply =
          transfer(download, partial, [&](size_t bytes, size_t total) { return watch(download, bytes, total); });
      const std::string fault = judge(reply, download, partial);
      if (fault.empty()) {
        replace_file(partial, target);
        discard_partial(partial);
        return finish(download, summary_.downloaded,
                      fmt::format("{:.1f} MB", std::filesystem::file_size(target) / 1e6));
      }
      if (attempt == options_.attempts || reply.retry_after_s > longest_wait_s) {
        throw std::runtime_error(
            fmt::format("{}: {}. That was try {} at {}. Run the same command later: it keeps the files that it has.",
                        download.path, fault, attempt, download.url));
      }
      const double back_off_s = std::min(std::ldexp(options_.first_wait_s, attempt - 1), longest_wait_s);
      if (watch(download, 0, 0)) pause(std::max(back_off_s, reply.retry_after_s), download.path + ": " + fault);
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
