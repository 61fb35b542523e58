"""Small exercises for tests, independent of the built-in library."""

BASE_ANGLES = """\
Title: Base angles
Given:
  triangle ABC
  AB = AC
Prove: ∠ABC = ∠ACB
Without: base angles
"""
PROOF = [
    "Let M be the midpoint of BC",
    "BM = CM by definition of midpoint",
    "△ABM ≅ △ACM by SSS from 2",
    "∠ABC = ∠ACB by CPCTC from 3",
]
DETOUR = [*PROOF[:3], "Let N be the midpoint of AB", PROOF[3]]
WRONG_ORDER = "△ABM ≅ △CAM by SSS"

THIRD_ANGLE = """\
Title: The third angle
Given:
  triangle ABC
  ∠BAC = 50°
  ∠ABC = 60°
Find: ∠ACB
"""
IMPOSSIBLE = "Given:\n  triangle ABC\n  AB = 1\n  BC = 2\n  AC = 5\nFind: ∠ABC\n"


def with_proof(problem, lines):
    return problem + "Proof:\n" + "".join(f"  {line}\n" for line in lines)


def small_library(place):
    """Returns the folder of its one course."""
    folder = place / "01-triangles"
    folder.mkdir(parents=True)
    (folder / "course.toml").write_text('title = "Triangles"\nsummary = "Three sides."\n')
    (folder / "01-base-angles.proof").write_text(with_proof(BASE_ANGLES, PROOF), "utf-8")
    (folder / "02-third-angle.proof").write_text(THIRD_ANGLE, "utf-8")
    return folder
