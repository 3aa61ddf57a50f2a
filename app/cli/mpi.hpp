// Joining the other ranks that mpirun or srun started.
#pragma once

#include <functional>

#include "io/studies/cluster.hpp"

namespace sunlift::cli {

/// Calls `work` with the cluster, or with null if this process is alone. In a cluster, a failure ends every rank.
void with_cluster(const std::function<void(Cluster*)>& work);

}  // namespace sunlift::cli
