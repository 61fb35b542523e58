"""The rule book as its page shows it, worked out once in each process."""

import threading
from dataclasses import dataclass
from functools import cache

from geometry_core.tutoring import RulePage
from tutor.exercises import svg
from tutor.pool import jobs
from tutor.pool.pools import LONG_JOB_POOL

_building_lock = threading.Lock()


@dataclass(frozen=True)
class RuleEntry:
    rule: RulePage
    figure: str  # SVG
    follows_from: tuple[RulePage, ...]
    converse: RulePage | None


def chapters() -> dict[str, list[RuleEntry]]:
    with _building_lock:  # early readers wait for the one job, instead of each starting another
        return _chapters()


@cache
def _chapters() -> dict[str, list[RuleEntry]]:
    rules = {rule.slug: rule for rule in LONG_JOB_POOL.run(jobs.rule_book)}
    book: dict[str, list[RuleEntry]] = {}
    for rule in rules.values():
        book.setdefault(rule.chapter, []).append(
            RuleEntry(
                rule,
                svg.labelled(rule.drawing) if rule.drawing else "",
                tuple(rules[slug] for slug in rule.corollary_of if slug in rules),
                rules.get(rule.converse),
            )
        )
    return book
