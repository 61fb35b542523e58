"""Measures how the times to draw a figure and to prove a goal grow with its number of points."""

import random
import resource
import statistics
import time

import geometry_core as core

POINT_COUNTS = (10, 15, 20, 25, 30, 35, 40)
PROBLEMS_PER_COUNT = 3
TIMEOUT_SECONDS = 60
# Constructions in AlphaGeometry's language, and how many points each takes.
ARITIES = {"midpoint": 2, "foot": 3, "circle": 3, "on_circle": 2, "intersection_ll": 4, "mirror": 2}


def random_problem(count: int, seed: int) -> str:
    """The Simson line, among further points that are built at random on all before them."""
    rng = random.Random(seed)
    points = list("abcpdef")
    clauses = ["a b c = triangle", "p = on_circum a b c"]
    clauses += ["d = foot p b c", "e = foot p c a", "f = foot p a b"]
    while len(points) < count:
        kind = rng.choice(list(ARITIES))
        clause = f"x{len(points)} = {kind} {' '.join(rng.sample(points, ARITIES[kind]))}"
        try:
            core.read_problem(f"trial\n{'; '.join([*clauses, clause])} ? coll d e f")
        except core.ProblemError:
            continue  # These points do not admit the construction.
        clauses.append(clause)
        points.append(f"x{len(points)}")
    return f"growth\n{'; '.join(clauses)} ? coll d e f"


def main() -> None:
    """Print a row for each number of points, with the median CPU times of its problems."""
    print(f"{'points':>6}{'draw, s':>10}{'prove, s':>10}{'proved':>8}{'peak MB':>9}")
    for count in POINT_COUNTS:
        drawing_times, proving_times = [], []
        proved = 0
        for seed in range(PROBLEMS_PER_COUNT):
            text = random_problem(count, seed)
            start = time.process_time()
            problem = core.read_problem(text)
            drawn = time.process_time()
            if core.prove(problem, TIMEOUT_SECONDS, auxiliary=False).status == "proved":
                proved += 1
            drawing_times.append(drawn - start)
            proving_times.append(time.process_time() - drawn)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        times = f"{statistics.median(drawing_times):10.2f}{statistics.median(proving_times):10.2f}"
        print(f"{count:6}{times}{proved:6}/{PROBLEMS_PER_COUNT}{peak:9}", flush=True)


if __name__ == "__main__":
    main()
