"""Times two MPI ranks against one thread, and checks that they print the same. It needs two idle cores.

    python3 bench/mpi_speedup.py build/selfforce compute --r0 7 --tolerance 1e-8
"""

import os
import subprocess
import sys
import time

REPEATS = 3


def timed(command: list[str]) -> tuple[float, bytes]:
    """The wall time, MPI's start-up included, and the output."""
    environment = {**os.environ, "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    start = time.perf_counter()
    output = subprocess.check_output(command, env=environment)
    return time.perf_counter() - start, output


def main() -> int:
    if len(sys.argv) < 3:
        raise SystemExit(__doc__)
    alone = [*sys.argv[1:], "--threads", "1", "--json"]
    shared = ["mpirun", "-n", "2", "--host", "localhost:2", *alone]
    runs = [timed(command) for _ in range(REPEATS) for command in (alone, shared)]
    one, two = min(runs[0::2])[0], min(runs[1::2])[0]
    same = len({output for _, output in runs}) == 1
    print(f"one thread {one:.2f} s, two ranks {two:.2f} s, speed-up {one / two:.2f};"
          f" outputs {'identical' if same else 'DIFFER'}")
    return 0 if same else 1


if __name__ == "__main__":
    sys.exit(main())
