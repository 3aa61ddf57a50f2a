#!/usr/bin/env bash
# One run, or one ensemble, shared among nodes:  sbatch slurm.sh run.toml india.nc
# Options of sbatch go over those below, as in:  sbatch --nodes=16 --cpus-per-task=128 slurm.sh ...
# If the job is requeued or submitted again, it goes on from the tiles that were finished.
#SBATCH --job-name=sunlift
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --mem=8G
#SBATCH --time=00:30:00
#SBATCH --requeue
set -euo pipefail

# mpirun reaches the other nodes through srun, which some releases of Slurm would give one core.
export SRUN_CPUS_PER_TASK=$SLURM_CPUS_PER_TASK

# Every node must see the config and the weather at the same paths. Each that sees the store's folder writes its share.
mpirun -n "$SLURM_NTASKS" --bind-to none \
  sunlift simulate "$1" -o "$2" --threads "$SLURM_CPUS_PER_TASK" --resume
