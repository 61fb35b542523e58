"""Each decision procedure gives each of its kinds of answer."""

from fractions import Fraction

from geometry_core.cas.decisions.assumptions import solve_givens
from geometry_core.cas.decisions.equality import Counterexample, decide_equality
from geometry_core.cas.decisions.one_unknown import simplest_between
from geometry_core.cas.decisions.orders_of_magnitude import leading_term
from geometry_core.cas.decisions.results import Proved, Unsatisfiable
from geometry_core.cas.decisions.truth import Query
from geometry_core.cas.decisions.z3_encoding import Satisfiable, decide_query
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.polynomials.components import Irreducible, Split, decide_irreducible
from geometry_core.cas.polynomials.groebner import groebner_basis
from geometry_core.cas.polynomials.root_classification import classify_roots
from geometry_core.cas.polynomials.varieties import LocallyClosedSet
from geometry_core.cas.rings import integer_ring
from geometry_core.expressions.tree import ONE, ZERO, Relation, Sym, as_rational, call
from geometry_core.protocol.deadline import Deadline

X, Y = Sym("x"), Sym("y")
REALS = NumberSystem()
RING = integer_ring(2)


def compare(expected, line, *givens):
    return decide_equality(solve_givens(REALS, givens, Deadline()), expected, line, Deadline())


def test_an_identity_is_proved_only_under_the_givens_that_it_needs():
    assert compare(call("sqrt", X**2), X, Relation(X, ">", ZERO)) == Proved()
    counterexample = compare(call("sqrt", X**2), X)
    assert isinstance(counterexample, Counterexample)
    assert counterexample.point["x"].real < 0


def test_a_line_may_be_undefined_at_a_point_but_not_on_an_interval():
    assert compare(X, X**2 / X) == Proved()
    counterexample = compare(X, call("sqrt", X) ** 2)
    assert counterexample.actual is None
    assert counterexample.reason == "it takes an even root of a negative number"


def test_a_query_is_met_or_proved_unsatisfiable():
    in_disc = Relation(X**2 + Y**2, "<", ONE)
    assert decide_query(REALS, Query((in_disc,), (Relation(X, "<", ONE),)), Deadline()) == (
        Unsatisfiable()
    )
    answer = decide_query(REALS, Query((in_disc,), (Relation(X, "<", Y),)), Deadline())
    assert isinstance(answer, Satisfiable)
    assert answer.is_certain
    assert answer.values["x"] >= answer.values["y"]


def test_the_leading_term_is_found_past_terms_that_cancel():
    assumptions = solve_givens(NumberSystem(infinitesimal="x"), [], Deadline())
    term = leading_term(assumptions, call("sin", X) - X, Deadline(), up_to=3)
    assert (term.order, as_rational(term.coefficient)) == (3, Fraction(-1, 6))


def test_the_simplest_fraction_lies_strictly_between_the_ends():
    assert simplest_between(Fraction(1, 3), Fraction(1, 2)) == Fraction(2, 5)
    assert simplest_between(None, Fraction(-2)) == -3


def test_a_lexicographic_basis_eliminates_the_highest_variable():
    x, y = RING.gens()
    assert groebner_basis([x**2 + y**2 - 5, x - 2 * y], Deadline()) == [x - 2 * y, y**2 - 1]


def test_a_variety_is_proved_irreducible_or_split():
    x, y = RING.gens()

    def decide(*equations):
        return decide_irreducible(LocallyClosedSet(equations, RING.constant(1)), Deadline())

    assert decide(x**2 - 2, y**2 - 3) == Irreducible()
    assert isinstance(decide(x**2 - 2, y**2 - 2), Split)


def test_a_square_root_exists_on_one_side_of_its_border():
    x, a = RING.gens()
    classification = classify_roots([x**2 + a], [], 1, Deadline())
    assert [border.poly for border in classification.borders] == [a]
    assert classification.counts == {(-1,): 2, (1,): 0}
