#!/bin/bash
#SBATCH --job-name=selfforce
#SBATCH --ntasks=64
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=1G
#SBATCH --time=00:30:00
#SBATCH --requeue
# Asks for SIGTERM a minute before the time limit, so that long tasks can save their state.
#SBATCH --signal=TERM@60

# Build once with `./run build`, then submit from the checkout:   sbatch examples/cluster.slurm
# All ranks must see the folder of the output. --resume starts the run if there is none, so the same script
# continues a job that was stopped, with any number of ranks.
# shellcheck disable=SC2046
srun --mpi=pmix build/selfforce compute --r0 $(LC_ALL=C seq 6 0.25 9.75) --tolerance 1e-8 \
  --ranks-per-radius 4 --output radii.h5 --csv radii.csv --resume
