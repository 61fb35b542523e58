"""A line of working, parted from its number and its reason. Also `Let` lines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from geometry_core.algebra.common.setting import FUNCTION, shown
from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.isolation import undone
from geometry_core.cas.numbers import calculus
from geometry_core.expressions.parser import Vocabulary, read_formula
from geometry_core.expressions.tokenizer import FUNCTIONS, tokenize
from geometry_core.expressions.tree import Call, Condition, Node, Relation, Sym, variables_of, walk
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_LINE_CHARACTERS
from geometry_core.protocol.verdicts import Displayed

_OPENING = re.compile(
    r"(?i)\s*(?:(?:\d{1,3}[.)]|\(\d{1,3}\))\s+(?![-+*/^]\s))?"
    r"(?:(?:so|then|hence|thus|therefore)\b,?|[⇒⇔⟹⟺∴→]|<?=>)?\s*"
)
_REASON = re.compile(r"(?<=[^-+*/=(^,<>−·\s])[\s,]+(?:by|because|since|using)\s+(?=\S)")
# Where b and y are letters, “by” may be their product, unless a word follows.
_WORDY_REASON = re.compile(_REASON.pattern + r"(?:(?<!by )|(?=[^\W\d_]{3}))")
_ASIDE = re.compile(r"\s[(\[]([^\W\d_]{5,})(?:\s[^()\[\]]*)?[)\]]$")
_LET = re.compile(r"(?i)(?:let|put|set)\s+")


@dataclass(frozen=True)
class TypedLine:
    """`text` ends where the mathematics does, and `start` is where that begins."""

    text: str
    start: int
    reason: str = ""

    @property
    def span(self) -> tuple[int, int]:
        return self.start, len(self.text)

    @property
    def body(self) -> str:
        return self.text[self.start :]

    def pieces(self, between: str) -> Iterator[tuple[int, int]]:
        """The spans that this pattern parts, where it is outside all brackets."""
        depth, start = 0, self.start
        for match in re.compile(r"[([{]|[)\]}]|" + between).finditer(self.text, start):
            depth += (match[0] in "([{") - (match[0] in ")]}")
            if depth == 0 and match[0] not in ")]}":
                yield start, match.start()
                start = match.end()
        yield start, len(self.text)


def _is_a_word(text: str, vocabulary: Vocabulary) -> bool:
    return text.lower() not in FUNCTIONS and len(set(text) - vocabulary.names) > 1


def split_line(line: str, vocabulary: Vocabulary) -> TypedLine:
    if len(line) > MAX_LINE_CHARACTERS:
        limit = f"A line may have {MAX_LINE_CHARACTERS:,} characters at most."
        raise ReadError(limit, (0, len(line)), "limit")
    text, reason = line.partition("#")[0].rstrip().removesuffix(".").rstrip(), ""
    if match := (_WORDY_REASON if {"b", "y"} <= vocabulary.names else _REASON).search(text):
        text, reason = text[: match.start()], text[match.end() :]
    elif (match := _ASIDE.search(text)) and _is_a_word(match[1], vocabulary):
        text, reason = text[: match.start()], match[0].strip()[1:-1]
    opening = _OPENING.match(text)
    start = opening.end() if opening else 0
    if start == len(text):
        raise ReadError("This line states nothing.", (0, len(line)))
    return TypedLine(text, start, " ".join(reason.split())[:120])


@dataclass(frozen=True)
class Names:
    """The letters at hand, and what they stand for."""

    world: Assumptions
    vocabulary: Vocabulary
    own: frozenset[str] = frozenset()  # those that the student brought in

    def after_let(self, typed: TypedLine) -> "tuple[Names, Displayed] | None":
        if not (opening := _LET.match(typed.text, typed.start)):
            return None
        text, words = typed.text, self.vocabulary
        if match := FUNCTION.match(text, opening.end()):
            name, parameters, start = match[1], tuple(re.split(r"\s*,\s*", match[2])), match.end()
            span = match.span(1)
        else:
            first, second, *_ = (
                *tokenize(text, words.names, opening.end(), bool(words.grades)),
                None,
            )
            if not (first and second and first.kind == "name" and second.kind == "="):
                advice = " For parts, name v and not dv." * bool(first and first.text == "d")
                raise ReadError(
                    f"Bring in one letter at a time, as in “Let u = x²”.{advice}", typed.span
                )
            name, parameters, start, span = first.text, (), second.span[1], first.span
        if (
            name in words.letters
            and not parameters
            and (found := self._substituted(name, typed, start))
        ):
            return found
        if name in words.names | words.operators:
            message = f"{name} has a meaning already. Put the new letter alone on the left."
            raise ReadError(message, span, "reused-name")
        body = read_formula(text, replace(words, letters=words.letters | set(parameters)), start)
        meaning = calculus.unfolded(body, self.world.system) if not parameters else body
        if parameters:
            world = self.world.defining(functions={name: (parameters, meaning)})
            words = replace(words, functions=words.functions | {name})
        else:
            world = self.world.defining(definitions={name: meaning})
            words = replace(words, letters=words.letters | {name})
        words = replace(words, grades=world.system.grades)
        left = Call(name, tuple(map(Sym, parameters))) if parameters else Sym(name)
        return Names(world, words, self.own | {name}), shown("Let ", Relation(left, "=", body))

    def _substituted(
        self, old: str, typed: TypedLine, start: int
    ) -> "tuple[Names, Displayed] | None":
        """Putting x = 2 sin t brings in t, as the principal value arcsin(x/2)."""
        words = self.vocabulary
        body = read_formula(typed.text, replace(words, admits=lambda _: True), start)
        new = [name for name in variables_of(body) if name not in words.letters]
        if (
            len(new) != 1
            or old in variables_of(body)
            or not (meaning := undone(body, new[0], Sym(old)))
        ):
            return None
        world = self.world.defining(
            definitions={new[0]: calculus.unfolded(meaning, self.world.system)}
        )
        names = Names(world, replace(words, letters=words.letters | {*new}), self.own | {*new})
        return names, shown("Let ", Relation(Sym(old), "=", body))

    def are_original(self, *trees: Node | Condition) -> bool:
        """Is none of the student's own letters or functions in these?"""
        nodes = (part for tree in trees for part in walk(tree))
        return not any(getattr(part, "name", "").rstrip("'") in self.own for part in nodes)


parted = split_line  # FORWARD
