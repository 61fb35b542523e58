"""The rule book as its page shows it, worked out once in each process."""

from dataclasses import dataclass
from functools import cache

from geometry_core import RulePage
from tutor.exercises import svg
from tutor.pool import jobs
from tutor.pool.lanes import LINES

DRAWING_SECONDS = 60


@dataclass(frozen=True)
class Entry:
    rule: RulePage
    figure: str
    follows_from: tuple[RulePage, ...]
    converse: RulePage | None


@cache
def chapters() -> dict[str, list[Entry]]:
    rules = {rule.slug: rule for rule in LINES.run(jobs.rule_book, deadline=DRAWING_SECONDS)}
    book: dict[str, list[Entry]] = {}
    for rule in rules.values():
        book.setdefault(rule.chapter, []).append(
            Entry(
                rule,
                svg.labelled(rule.drawing) if rule.drawing else "",
                tuple(rules[slug] for slug in rule.corollary_of if slug in rules),
                rules.get(rule.converse),
            )
        )
    return book
