"""How many seeded random operating procedures finish: `python -m benchmarks.random_operations [count]`."""

import sys

import sim
from sim.studies.parallel.pool import map_jobs
from testbed.random_operations import energy_error, mass_error, random_operation


def outcome(seed):
    """The mass and energy errors of one run, or its error's message. Any other exception is a fault."""
    try:
        result = sim.run(random_operation(seed))
    except sim.SolverError as error:
        return str(error)
    return mass_error(result), energy_error(result)


def outcomes(count):
    """The errors of the runs that finish. Those that do not are printed."""
    finished = []
    for seed, found in map_jobs(outcome, list(range(count))):
        if isinstance(found, str):
            print(f"seed {seed}: {found}", flush=True)
        else:
            finished.append(found)
    return finished


def main(count):
    finished = outcomes(count)
    mass, energy = (max(errors) for errors in zip(*finished, strict=True))
    print(
        f"{len(finished)} of {count} finished; worst mass error {mass:.1e}, worst energy error {energy:.1e}"
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 400)
