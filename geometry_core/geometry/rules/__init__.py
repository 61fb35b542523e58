"""The rules of the course: school geometry, what contests add to it, and geometry in space.

Each chapter is a module with a tuple `RULES`, written in the students' language (see
`written_rule`). `table` collects the chapters, and `syllabus` says which rules an exercise allows.
Checking a rule belongs to `kernel`, and finding its instances to `matching`.
"""

import geometry_core.geometry.kernel.knowledge  # noqa: F401  # FORWARD
from geometry_core.geometry.rules.table import (
    CHAPTERS,  # noqa: F401  # FORWARD
    RULES,  # noqa: F401  # FORWARD
    converses,  # noqa: F401  # FORWARD
    with_corollaries,  # noqa: F401  # FORWARD
)
from geometry_core.geometry.rules.table import SPATIAL_RULES as OF_SPACE  # noqa: F401  # FORWARD
