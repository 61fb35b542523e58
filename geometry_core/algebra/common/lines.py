from geometry_core.algebra.common.name_scope import NameScope as Names  # noqa: F401  # FORWARD
from geometry_core.algebra.common.typed_line import TypedLine as TypedLine  # noqa: F401  # FORWARD
from geometry_core.algebra.common.typed_line import split_line as parted  # noqa: F401  # FORWARD
from geometry_core.algebra.common.typed_line import split_line as split_line  # noqa: F401  # FORWARD
