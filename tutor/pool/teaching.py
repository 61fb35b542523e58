from tutor.pool.teacher_jobs import analyse_constraints as constraints  # noqa: F401  # FORWARD
from tutor.pool.teacher_jobs import appraise  # noqa: F401  # FORWARD
from tutor.pool.teacher_jobs import draw_givens as givens_drawn  # noqa: F401  # FORWARD
from tutor.pool.teacher_jobs import find_circular_theorems as circular  # noqa: F401  # FORWARD
from tutor.pool.teacher_jobs import find_overlaps as overlaps  # noqa: F401  # FORWARD
from tutor.pool.teacher_jobs import find_solution as solve  # noqa: F401  # FORWARD
from tutor.pool.teacher_jobs import is_goal_false as is_false  # noqa: F401  # FORWARD
from tutor.pool.teacher_jobs import make_theorem as theorem  # noqa: F401  # FORWARD
from tutor.pool.teacher_jobs import measure_progress as share_done  # noqa: F401  # FORWARD
