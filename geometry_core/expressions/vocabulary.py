"""The names that a formula may use, and what kind of thing each one stands for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from geometry_core.expressions.tree import EULER, Node
from geometry_core.expressions.vector_products import Grades


@dataclass(frozen=True)
class Vocabulary:
    letters: frozenset[str] = frozenset()  # the variables, which hide constants of the same name
    constants: Mapping[str, Node] = field(default_factory=lambda: {"e": EULER})
    functions: frozenset[str] = frozenset()  # those that the author or the student has defined
    operators: frozenset[str] = frozenset()  # functions such as S and V, which need no brackets
    admits: Callable[[str], bool] = lambda _: True  # whether a new name may be a variable
    grades: Grades | None = None  # given among vectors, where ·, ∧ and × are different products

    @property
    def names(self) -> frozenset[str]:
        return self.letters | self.functions | frozenset(self.constants)

    def explain_unknown(self, name: str) -> str:
        """Tell a student why the name cannot be used, and what they may have meant."""
        unknown = f"{name} is not a letter of this problem"
        if name[1:].isdigit() and name[0] in self.letters:
            return f"{unknown}. For a power, write {name[0]}^{name[1:]}."
        if name in ("i", "j", "k"):
            return f"{unknown}, and its number system has no unit {name}."
        if name.swapcase() in self.letters:
            return f"{unknown}. Did you mean {name.swapcase()}?"
        return f"{unknown}. To bring one in, write “Let {name} = …”."
