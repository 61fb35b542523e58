"""Every instance of the prover's rules that is true in a figure. It depends on nothing known."""

from functools import cache
from weakref import WeakKeyDictionary

from geometry_core.figure.figure import Figure
from geometry_core.figure.measure import Value
from geometry_core.kernel.rule import Form, Rule
from geometry_core.kernel.rules import RULES
from geometry_core.language.statements import Fact, quantities
from geometry_core.prover.deadline import Deadline
from geometry_core.prover.matching import Matcher

# The kernel knows this without a line: circles that share three points are one.
SAME_CIRCLE = Rule(
    "same circle",
    "",
    means=("A, B, C, D are concyclic; A, B, C, E are concyclic => A, B, D, E are concyclic",),
)

_found: WeakKeyDictionary[Figure, tuple[Matcher, dict[Form, Value]]] = WeakKeyDictionary()


@cache
def forms_for(allowed: frozenset[Rule], areas: bool, directed: bool) -> list[Form]:
    forms = [
        form
        for rule in (*RULES.values(), SAME_CIRCLE)
        for form in (rule.for_prover if rule in allowed else rule.tacit)
        if directed or form.role != "directed"
    ]
    return [form for form in forms if areas or not _is_about_area(form)]


def _is_about_area(form: Form) -> bool:
    statements = (*form.premises, form.conclusion)
    return any(quantity.kind == "area" for atom in statements for quantity in quantities(atom))


def instances_of(form: Form, figure: Figure, deadline: Deadline) -> Value:
    """A row of point numbers for each, in the order of the form's variables."""
    if figure not in _found:
        _found[figure] = (Matcher(figure), {})
    matcher, known = _found[figure]
    if form not in known:
        known[form] = _search(form, matcher, deadline)
    return known[form]


def _search(form: Form, matcher: Matcher, deadline: Deadline) -> Value:
    conclusion = form.conclusion
    rows = matcher.everywhere((*form.premises, *form.position, conclusion), deadline)
    if isinstance(conclusion, Fact) and conclusion.kind in ("collinear", "concyclic"):
        points = rows.columns(conclusion.points)
        repeats = matcher.together[points[:, :, None], points[:, None, :]].sum((1, 2))
        return rows.columns(form.variables)[repeats == len(conclusion.points)]
    return rows.columns(form.variables)
