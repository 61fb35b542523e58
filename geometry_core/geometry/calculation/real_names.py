"""The names with which a calculation starts, before it adds those of its figure."""

from geometry_core.algebra.common.lines import Names
from geometry_core.algebra.common.setting import plain_reals


def real_names() -> Names:
    """The vocabulary of the real numbers, with no variables and no assumptions."""
    setting = plain_reals()
    return Names(setting.world, setting.vocabulary)
