#pragma once

#include <memory>

#include <selfforce/app/cluster.hpp>

namespace selfforce::cli {

/// The MPI job that this process is a rank of, or null if it runs alone. MPI lives in a module that is loaded
/// only here, so a single process neither needs the library nor waits for it to start.
std::unique_ptr<app::Cluster> join_mpi_job();

}  // namespace selfforce::cli
