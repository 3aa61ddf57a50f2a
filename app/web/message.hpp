// A request and its reply, apart from how they travel.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace sunlift::web {

struct Request {
  std::string_view method;
  std::string_view path;
  std::multimap<std::string, std::string> query;
  std::string_view body;
};

struct Reply {
  std::string body;
  std::string_view content_type = "application/json";
  std::string download_name;  // never a user's text
  int status = 200;
};

/// {"error": message}
Reply error_reply(int status, std::string_view message);

/// An InputError becomes a reply of status 400. Called on many threads.
using Handler = std::function<Reply(const Request&)>;

}  // namespace sunlift::web
