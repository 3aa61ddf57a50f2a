#include "app/cli/mpi.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <list>

#include "engine/core/error.hpp"
#include "io/text/libraries.hpp"

#ifdef SUNLIFT_WITH_MPI
#include <mpi.h>

// Open MPI's constants are addresses within its library, which is loaded only when it is needed.
#if defined(OPEN_MPI) && defined(SUNLIFT_LAZY_LIBRARIES)
#undef OMPI_PREDEFINED_GLOBAL
#define OMPI_PREDEFINED_GLOBAL(type, name) static_cast<type>(sunlift::loaded_symbol(#name))
#endif
#endif

namespace sunlift::cli {
namespace {

constexpr const char* launch_remedy =
    "Start it with `mpirun` inside the job, or with `srun --mpi=pmix`. If each copy is meant to make a store of its "
    "own, add --alone.";

// Starting MPI takes a good part of a second, so the launcher's variables decide whether to. 0 if they give no count.
int copies_launched() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* value = std::getenv(name)) return std::max(std::atoi(value), 1);
  }
  return std::getenv("PMIX_RANK") != nullptr ? 0 : 1;
}

bool has_process_manager() {
  return std::ranges::any_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMI_RANK", "PMIX_RANK"},
                             [](const char* name) { return std::getenv(name) != nullptr; });
}

[[noreturn]] void refuse_strangers(int copies) {
  throw InputError(fmt::format(
      "{} copies of Sunlift were started with no way to find each other, so each would write the same store. {}",
      copies, launch_remedy));
}

#ifdef SUNLIFT_WITH_MPI
class MpiCluster final : public Cluster {
 public:
  MpiCluster() {
    int threading = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &threading);
    if (threading < MPI_THREAD_SERIALIZED)
      throw std::runtime_error("this MPI cannot be called from threads. Use another.");
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }

  [[nodiscard]] bool leader_can_reply() const override { return true; }
  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }

  std::string broadcast(std::string bytes) override {
    int length = static_cast<int>(bytes.size());
    MPI_Bcast(&length, 1, MPI_INT, 0, MPI_COMM_WORLD);
    bytes.resize(length);
    MPI_Bcast(bytes.data(), length, MPI_BYTE, 0, MPI_COMM_WORLD);
    return bytes;
  }

  void send(Message message) override {
    // A synchronous send of one tile at a time keeps them from piling up at the leader.
    if (message.kind == Kind::tile) await_sends();
    sending_.remove_if([](Sending& earlier) {
      int has_gone = 0;
      MPI_Test(&earlier.request, &has_gone, MPI_STATUS_IGNORE);
      return has_gone != 0;
    });
    Sending& next = sending_.emplace_back(Sending{std::move(message.bytes)});
    MPI_Issend(next.bytes.data(), static_cast<int>(next.bytes.size()), MPI_BYTE, message.rank,
               static_cast<int>(message.kind), MPI_COMM_WORLD, &next.request);
    if (message.kind == Kind::done || message.kind == Kind::bad_input || message.kind == Kind::failure) await_sends();
  }

  void await_sends() {
    for (Sending& message : sending_) MPI_Wait(&message.request, MPI_STATUS_IGNORE);
    sending_.clear();
  }

  std::optional<Message> poll() override {
    int has_come = 0;
    MPI_Status status;
    // Open MPI looks for new messages only after it has failed to match one.
    for (int attempt = 0; attempt < 2 && has_come == 0; ++attempt) {
      MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_come, &status);
    }
    if (has_come == 0) return std::nullopt;
    int length = 0;
    MPI_Get_count(&status, MPI_BYTE, &length);
    Message message{static_cast<Kind>(status.MPI_TAG), std::string(length, '\0'), status.MPI_SOURCE};
    MPI_Recv(message.bytes.data(), length, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return message;
  }

 private:
  struct Sending {
    std::string bytes;
    MPI_Request request{};
  };

  int rank_ = 0;
  int size_ = 1;
  std::list<Sending> sending_;
};
#endif

}  // namespace

void with_cluster(const std::function<void(Cluster*)>& work) {
  const int copies = copies_launched();
  if (copies == 1) return work(nullptr);
  if (!has_process_manager()) refuse_strangers(copies);
#ifdef SUNLIFT_WITH_MPI
  MpiCluster cluster;
  // An MPI that does not speak the launcher's language makes each copy a world of its own.
  if (cluster.size() < copies) {
    MPI_Finalize();
    refuse_strangers(copies);
  }
  try {
    work(&cluster);
    cluster.await_sends();
  } catch (const std::exception& error) {
    fmt::print(stderr, "error: {}\n", error.what());
    MPI_Abort(MPI_COMM_WORLD, dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 1);
  }
  MPI_Finalize();
#else
  throw InputError("this Sunlift was built without MPI, so it cannot share a run. Start it without mpirun.");
#endif
}

}  // namespace sunlift::cli
