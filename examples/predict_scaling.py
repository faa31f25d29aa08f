"""Predicts how a run scales over MPI ranks, by replaying its measured task costs through the scheduler.

    python3 examples/predict_scaling.py build/selfforce compute --r0 7

With --copies N, the measured radii stand for N times as many of like cost.
"""

import argparse
import heapq
import re
import resource
import subprocess
from typing import NamedTuple

TIMING = re.compile(r"part (\d+) batch (\d+) expected (\S+) s took (\S+) s")
CORES = [1, 2, 10, 30, 100, 300, 1000]
GROUP_SIZES = [1, 2, 4, 8, 16, 32, 64]


class Task(NamedTuple):
    expected: float
    took: float


Radius = list[list[Task]]  # its batches, in order


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command: list[str]) -> tuple[list[Radius], float]:
    """Runs the command on one thread. Returns its tasks, and the CPU time per radius outside any task."""
    before = children_cpu_seconds()  # not zero if a wrapper script started Python
    done = subprocess.run([*command, "--threads", "1", "--timings"], capture_output=True, text=True)
    parts: dict[str, dict[str, list[Task]]] = {}
    for part, batch, expected, took in TIMING.findall(done.stderr):
        parts.setdefault(part, {}).setdefault(batch, []).append(Task(float(expected), float(took)))
    if not parts:
        raise SystemExit(done.stderr or "the command ran no tasks")
    radii = [list(batches.values()) for batches in parts.values()]
    in_tasks = sum(task.took for radius in radii for batch in radius for task in batch)
    return radii, (children_cpu_seconds() - before - in_tasks) / len(radii)


def batch_time(batch: list[Task], ranks: int) -> float:
    """Each rank that falls free takes the task that is expected to be the longest of those left."""
    free_at = [0.0] * min(ranks, len(batch))
    for task in sorted(batch, key=lambda task: -task.expected):
        heapq.heapreplace(free_at, free_at[0] + task.took)
    return max(free_at)


def run_time(radii: list[Radius], serial: float, cores: int, ranks_per_radius: int) -> float:
    """The ranks form groups, which take the radii in turn."""
    groups = min(max(cores // ranks_per_radius, 1), len(radii))
    times = [serial + sum(batch_time(batch, cores // groups) for batch in radius) for radius in radii]
    return max(sum(times[group::groups]) for group in range(groups))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--copies", type=int, default=1)
    parser.add_argument("--start-up", type=float, default=0.2, help="seconds that MPI takes to start and end")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    arguments = parser.parse_args()

    measured, serial = measure(arguments.command)
    radii = measured * arguments.copies
    tasks = [task.took for radius in radii for batch in radius for task in batch]
    print(f"{len(radii)} radii, {len(tasks)} tasks, the longest {max(tasks):.3g} s;"
          f" {serial:.2g} s per radius outside tasks")
    print("Predicted, with no cost for messages:\ncores  ranks per radius  seconds  speed-up")
    alone = run_time(radii, serial, 1, 1)
    for cores in CORES:
        seconds, size = min((run_time(radii, serial, cores, size), size) for size in GROUP_SIZES)
        seconds += arguments.start_up if cores > 1 else 0
        print(f"{cores:5}  {size:16}  {seconds:7.3g}  {alone / seconds:8.1f}")


if __name__ == "__main__":
    main()
