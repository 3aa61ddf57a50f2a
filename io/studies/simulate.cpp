#include "io/studies/simulate.hpp"

#include "io/studies/run/follower.hpp"
#include "io/studies/run/leader.hpp"
#include "io/studies/run/members.hpp"
#include "io/text/files.hpp"
#include "io/text/job.hpp"

namespace sunlift {
namespace {

bool is_follower(const RunOptions& options) { return options.cluster != nullptr && options.cluster->rank() > 0; }

RunSummary run_one(const Settings& config, const std::string& store, const RunOptions& options, bool keeps_finished) {
  if (is_follower(options)) {
    follow_run(config, store, *options.cluster);
    return {};
  }
  const auto start = std::chrono::steady_clock::now();
  const Job job(job_inputs());
  note_files_named_in(config);
  check_target(store);
  RunSummary summary = lead_run(config, store, options, keeps_finished);
  summary.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return summary;
}

}  // namespace

RunSummary run_simulation(const Settings& config, const std::string& store, const RunOptions& options) {
  if (config["ensemble"])
    config["ensemble"].fail(
        "an ensemble makes several stores. In Python, call sunlift.ensemble(), and in C++, run_ensemble().");
  if (!is_follower(options)) refuse_member_mark(config, store);
  return run_one(config, store, options, false);
}

void run_ensemble(const Settings& config, const std::string& store, const RunOptions& options,
                  const std::function<void(const MemberRun&)>& report) {
  Cluster* cluster = options.cluster;
  const Job job(job_inputs());
  // The leader reads the members first, so that a slip in them is reported once.
  if (is_follower(options)) cluster->broadcast({});
  const std::vector<EnsembleMember> members = read_members(config, store);
  if (cluster != nullptr && !is_follower(options)) cluster->broadcast({});
  for (const EnsembleMember& member : members) check_target(member.store);
  for (const EnsembleMember& member : members) {
    const RunSummary summary = run_one(member.config, member.store, options, options.resume);
    // No rank may start on the next member while the leader still listens for this one.
    if (cluster != nullptr) cluster->broadcast({});
    if (!is_follower(options)) report({member.name, member.store, summary});
  }
}

}  // namespace sunlift
