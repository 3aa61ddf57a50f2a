#include "app/cli/mpi.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "engine/core/error.hpp"

#ifdef SUNLIFT_WITH_MPI
#include <mpi.h>

#endif

namespace sunlift::cli {
namespace {

// Starting MPI takes a good part of a second, so the launcher's variables decide whether to.
bool is_one_of_many() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* value = std::getenv(name)) return std::atoi(value) > 1;
  }
  return std::getenv("PMIX_RANK") != nullptr;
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
    MPI_Wait(&request_, MPI_STATUS_IGNORE);
    sending_ = std::move(message.bytes);
    // A synchronous send keeps tiles from piling up at the leader.
    MPI_Issend(sending_.data(), static_cast<int>(sending_.size()), MPI_BYTE, 0, static_cast<int>(message.kind),
               MPI_COMM_WORLD, &request_);
    if (message.kind != Kind::tile) MPI_Wait(&request_, MPI_STATUS_IGNORE);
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
    Message message{static_cast<Kind>(status.MPI_TAG), std::string(length, '\0')};
    MPI_Recv(message.bytes.data(), length, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return message;
  }

 private:
  int rank_ = 0;
  int size_ = 1;
  std::string sending_;
  MPI_Request request_ = MPI_REQUEST_NULL;
};
#endif

}  // namespace

void with_cluster(const std::function<void(Cluster*)>& work) {
  if (!is_one_of_many()) return work(nullptr);
#ifdef SUNLIFT_WITH_MPI
  MpiCluster cluster;
  try {
    work(&cluster);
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
