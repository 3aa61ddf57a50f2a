#!/usr/bin/env bash
# One run shared among nodes:  sbatch slurm.sh run.toml india.nc
# If the job is requeued or submitted again, it goes on from the tiles that were finished.
#SBATCH --job-name=sunlift
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --mem=8G
#SBATCH --time=00:30:00
#SBATCH --requeue
set -euo pipefail

# Every node must see the config and the weather at the same paths. Only the first writes.
mpirun --map-by ppr:1:node --bind-to none \
  sunlift simulate "$1" -o "$2" --threads "$SLURM_CPUS_PER_TASK" --resume
