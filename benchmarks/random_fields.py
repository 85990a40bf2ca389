"""Solve seeded random fields, and count those that converge. Run as `python -m benchmarks.random_fields`."""

import argparse
import time

import sim
from testbed.random_fields import mass_imbalance, random_field


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    arguments = parser.parse_args()
    solved, on_a_step, imbalance, start = 0, 0, 0.0, time.process_time()
    for seed in range(arguments.first, arguments.first + arguments.count):
        try:
            result = sim.run(random_field(seed))
        except sim.SolverError as error:
            print(f"seed {seed}: {error}", flush=True)
            continue
        solved += 1
        on_a_step += "sits on a step" in result.attrs["warnings"]
        imbalance = max(imbalance, mass_imbalance(result))
    print(f"{solved} of {arguments.count} converge, {on_a_step} of them with a warning of a step in a method")
    print(f"largest mass imbalance {imbalance:.1e}; {time.process_time() - start:.0f} s of CPU")


if __name__ == "__main__":
    main()
