#include "io/fetch/transfer.hpp"

#include <curl/curl.h>
#include <fmt/format.h>

#include <chrono>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <memory>

#include "engine/core/version.hpp"

namespace sunlift {
namespace {

constexpr size_t longest_refusal = 4096;

// Holds the ETag or the date of the file that `partial` is the start of.
std::string version_path(const std::string& partial) { return partial + ".version"; }

std::string reply_header(CURL* curl, const char* name) {
  curl_header* header = nullptr;
  return curl_easy_header(curl, name, 0, CURLH_HEADER, -1, &header) == CURLHE_OK ? header->value : "";
}

struct Receiver {
  const Download& download;
  const std::string& partial;
  const TransferWatcher& watcher;
  CURL* curl;
  size_t size;  // of the file so far
  double timeout_s;
  size_t resumed_from = 0;
  bool began = false;
  std::ofstream file;
  Transfer result;

  // The period over which the speed is being judged. libcurl's own limit looks at the last few seconds alone, so a
  // burst now and then would keep a trickle alive.
  std::chrono::steady_clock::time_point period_start = std::chrono::steady_clock::now();
  size_t received_before = 0;

  void start_period() {
    period_start = std::chrono::steady_clock::now();
    received_before = result.received;
  }

  bool keeps_pace() {
    if (std::chrono::steady_clock::now() - period_start < std::chrono::duration<double>(timeout_s)) return true;
    result.stalled = static_cast<double>(result.received - received_before) < least_bytes_per_s * timeout_s;
    start_period();
    return !result.stalled;
  }

  void begin_file() {
    began = true;
    resumed_from = size = result.status == 206 ? size : 0;
    file.open(partial, std::ios::binary | (size > 0 ? std::ios::app : std::ios::trunc));
    const std::string tag = reply_header(curl, "ETag");
    if (size == 0)
      std::ofstream(version_path(partial)) << (tag.starts_with('"') ? tag : reply_header(curl, "Last-Modified"));
  }

  bool take(std::string_view bytes) {
    if (result.received == 0) start_period();
    result.received += bytes.size();
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &result.status);
    if (result.status != 200 && result.status != 206) {
      result.refusal += bytes.substr(0, longest_refusal - result.refusal.size());
      return result.refusal.size() < longest_refusal;
    }
    if (!began) begin_file();
    size += bytes.size();
    result.too_large = size > download.max_bytes;
    return !result.too_large && file.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  }
};

size_t on_bytes(char* bytes, size_t /*one*/, size_t count, void* receiver) {
  return static_cast<Receiver*>(receiver)->take({bytes, count}) ? count : 0;
}

int on_progress(void* data, curl_off_t total, curl_off_t so_far, curl_off_t /*to_send*/, curl_off_t /*sent*/) {
  auto& receiver = *static_cast<Receiver*>(data);
  if (receiver.result.stalled || !receiver.keeps_pace()) return 1;
  return receiver.watcher(receiver.resumed_from + so_far, total > 0 ? receiver.resumed_from + total : 0) ? 0 : 1;
}

void set_limits(CURL* curl, const std::string& url) {
  curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, url.starts_with("https") ? "https" : "http,https");
  curl_easy_setopt(curl, CURLOPT_FOLLOWLOCATION, 1L);
  curl_easy_setopt(curl, CURLOPT_MAXREDIRS, 5L);
  curl_easy_setopt(curl, CURLOPT_POSTREDIR, static_cast<long>(CURL_REDIR_POST_301 | CURL_REDIR_POST_302));
  curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, 30L);
  curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
}

}  // namespace

Transfer transfer(const Download& download, const std::string& partial, const TransferWatcher& watcher,
                  double timeout_s) {
  static const CURLcode started = curl_global_init(CURL_GLOBAL_DEFAULT);
  const std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> handle(curl_easy_init(), curl_easy_cleanup);
  if (started != CURLE_OK || !handle) throw std::runtime_error("libcurl cannot be started");
  CURL* const curl = handle.get();

  std::string file_version;
  std::getline(std::ifstream(version_path(partial)), file_version);
  std::error_code absent;
  const size_t size = std::filesystem::file_size(partial, absent);
  Receiver receiver{
      download, partial, watcher, curl, absent || file_version.empty() || !download.form.empty() ? 0 : size, timeout_s};
  std::unique_ptr<curl_slist, decltype(&curl_slist_free_all)> headers(nullptr, curl_slist_free_all);
  if (receiver.size > 0) {
    headers.reset(curl_slist_append(nullptr, ("If-Range: " + file_version).c_str()));
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers.get());
    curl_easy_setopt(curl, CURLOPT_RANGE, fmt::format("{}-", receiver.size).c_str());
  }

  std::array<char, CURL_ERROR_SIZE> detail{};
  set_limits(curl, download.url);
  curl_easy_setopt(curl, CURLOPT_URL, download.url.c_str());
  if (!download.form.empty()) curl_easy_setopt(curl, CURLOPT_POSTFIELDS, download.form.c_str());
  curl_easy_setopt(curl, CURLOPT_USERAGENT, fmt::format("sunlift/{}", version()).c_str());
  curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, detail.data());
  curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, on_bytes);
  curl_easy_setopt(curl, CURLOPT_WRITEDATA, &receiver);
  curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, on_progress);
  curl_easy_setopt(curl, CURLOPT_XFERINFODATA, &receiver);
  curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
  const CURLcode code = curl_easy_perform(curl);

  Transfer& result = receiver.result;
  curl_off_t retry_after = 0;
  curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &result.status);
  curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &retry_after);
  result.retry_after_s = static_cast<double>(retry_after);
  if (code != CURLE_OK) result.failure = detail[0] != 0 ? detail.data() : curl_easy_strerror(code);
  if (result.stalled) {
    result.failure = result.received == 0 ? fmt::format("no answer came in {:g} s", timeout_s)
                                          : fmt::format("the answer came at under {:g} kB/s for {:g} s",
                                                        least_bytes_per_s / 1000, timeout_s);
  }
  if (result.succeeded() && !receiver.began) receiver.begin_file();
  if (receiver.began && !receiver.file.flush()) {
    throw std::runtime_error(fmt::format("{}: cannot be written ({}).", partial, std::strerror(errno)));
  }
  return result;
}

void discard_partial(const std::string& partial) {
  std::remove(partial.c_str());
  std::remove(version_path(partial).c_str());
}

}  // namespace sunlift
