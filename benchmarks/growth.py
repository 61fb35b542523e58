"""How the time to draw and to prove grows with the number of points."""

import random
import resource
import statistics
import time

import geometry_core as core

SIZES = (10, 15, 20, 25, 30, 35, 40)
ARITIES = {"midpoint": 2, "foot": 3, "circle": 3, "on_circle": 2, "intersection_ll": 4, "mirror": 2}


def problem_with(count: int, seed: int) -> str:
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
            continue
        clauses.append(clause)
        points.append(f"x{len(points)}")
    return f"growth\n{'; '.join(clauses)} ? coll d e f"


def main() -> None:
    print(f"{'points':>6}{'draw, s':>10}{'prove, s':>10}{'proved':>8}{'peak MB':>9}")
    for count in SIZES:
        drawing, proving, proved = [], [], 0
        for text in (problem_with(count, seed) for seed in range(3)):
            start = time.process_time()
            problem = core.read_problem(text)
            drawing.append(time.process_time() - start)
            proved += core.prove(problem, 60, auxiliary=False).status == "proved"
            proving.append(time.process_time() - start - drawing[-1])
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        draw, prove = map(statistics.median, (drawing, proving))
        print(f"{count:6}{draw:10.2f}{prove:10.2f}{proved:6}/3{peak:9}", flush=True)


if __name__ == "__main__":
    main()
