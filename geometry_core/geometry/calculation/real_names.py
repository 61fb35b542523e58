"""The names with which a calculation starts, before it adds those of its figure."""

from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.algebra.common.setting import plain_reals


def real_names() -> NameScope:
    """The vocabulary of the real numbers, with no variables and no assumptions."""
    setting = plain_reals()
    return NameScope(setting.world, setting.vocabulary)
