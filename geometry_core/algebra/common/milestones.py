"""The working that an author requires under Milestones:, so that the bare answer is not enough.

An author gives either particular lines, or the least number of different lines before the last.
Lines are compared by keys that ignore the order of terms and factors. A state's `seen` holds the
keys of the lines that the student has written.
"""

import re
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass

from geometry_core.algebra.common.entry_errors import errors_located_at
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.common.typed_line import TypedLine, split_line
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import REVERSED_SIGN, Condition, Node, Relation, structure_key
from geometry_core.expressions.vector_products import bind_noncommuting
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion

LineKeys = frozenset[Hashable]
_LINE_COUNT = re.compile(r"(\d{1,2})(?: (?:lines?|steps?))?")


@dataclass(frozen=True)
class Milestone:
    line: str
    key: Hashable
    reason: str  # as in "… by completing the square", or empty


def condition_key(condition: Condition) -> Hashable:
    """Equal for conditions that differ only in the order of parts, sides, terms or factors."""
    if isinstance(condition, Relation):
        left, right = structure_key(condition.left), structure_key(condition.right)
        return min(
            (left, condition.sign, right), (right, REVERSED_SIGN[condition.sign], left), key=repr
        )
    return condition.word, *sorted(map(condition_key, condition.parts), key=repr)


class Milestones:
    def __init__(
        self,
        setting: AlgebraSetting,
        read: Callable[[TypedLine], Node | Condition] | None = None,
        min_lines: int = 0,
    ) -> None:
        """`read` reads a required line. Without it, the author may give only a number of lines.

        `min_lines` applies if the author gives no number.
        """
        self._required: list[Milestone] = []
        self._min_lines = min_lines
        for entry in setting.document.get("milestones", ()):
            if count := _LINE_COUNT.fullmatch(entry.text):
                self._min_lines = int(count[1])
                continue
            with errors_located_at(entry):
                typed = split_line(entry.text, setting.vocabulary)
                if read is None:
                    raise ReadError(
                        "For this task, give only the least number of lines, such as 2."
                    )
                formula = read(typed)
            if isinstance(formula, Node):
                key = structure_key(bind_noncommuting(formula, setting.vocabulary.grades))
                milestone = Milestone(f"= {write(formula)}", key, typed.reason)
            else:
                milestone = Milestone(write(formula), condition_key(formula), typed.reason)
            self._required.append(milestone)

    def missing_working(self, seen: LineKeys, answer_key: Hashable = None) -> str:
        """Why a right answer may not finish the work yet, or "" if it may.

        If `seen` holds the answer itself, give its key too. The answer can be a required line, but
        it does not count as working where only a number of lines is asked for.
        """
        if missing := self._first_missing(seen):
            detail = f": the step by {missing.reason} is missing" if missing.reason else ""
            return f"That is the right answer, but this exercise asks for the working too{detail}."
        working = seen if self._required else seen - {answer_key}
        shortfall = self._min_lines - len(working)
        if shortfall > 0:
            steps = "a step" if shortfall == 1 else f"{shortfall} more steps"
            return f"That is right, but it has to be reached. Show {steps} on the way to it first."
        return ""

    def key_to_record(self, key: Hashable, unpadded_key: Hashable) -> Hashable:
        """A line counts as what it is without its + 0 and ·1, unless it is asked for as it is."""
        is_required = any(milestone.key == key for milestone in self._required)
        return key if is_required else unpadded_key

    def steps(self, seen: LineKeys) -> Iterator[Suggestion]:
        """The first required line that has not been written, if there is one."""
        if missing := self._first_missing(seen):
            look = "This exercise asks to see a certain step on the way."
            how = f"Go on by {missing.reason or 'rewriting your last line'}."
            yield Suggestion(missing.line, look, how)

    def _first_missing(self, seen: LineKeys) -> Milestone | None:
        return next((milestone for milestone in self._required if milestone.key not in seen), None)
