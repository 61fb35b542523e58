"""Authors' theorems. A file carries each with its proof, which is checked whenever it is cited."""

from dataclasses import replace
from functools import lru_cache, partial

from geometry_core.documents.encodings import decode
from geometry_core.documents.proof_file import Document, read_document, theorems_in
from geometry_core.geometry.deduction.checker import judge, judge_all
from geometry_core.geometry.deduction.discoveries import sketch_of
from geometry_core.geometry.deduction.reasons import is_named
from geometry_core.geometry.deduction.setting import GeometrySetting, open_setting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.knowledge import know
from geometry_core.geometry.kernel.theorem import ProvedRule
from geometry_core.geometry.prover.statement_keys import pieces
from geometry_core.geometry.reading.name_index import distinctive, words_of
from geometry_core.geometry.reading.printer import write, write_all
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import is_position
from geometry_core.geometry.terms.statements import Fact, Inequality, Points, atoms
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import listed, quote
from geometry_core.protocol.problems import Theorem

_LONGEST_NAME = 60
_MOST_POINTS = 12


def rules_of(document: Document) -> tuple[ProvedRule, ...]:
    found = []
    for heading, body in theorems_in(document):
        try:
            found.append(_proved(heading.text, body))
        except ReadError as error:
            cause = ReadError(f"In the theorem {quote(heading.text)}: {error.message}")
            raise heading.error(cause) from None
    return tuple(found)


def described(document: Document, rules: tuple[ProvedRule, ...]) -> dict[ProvedRule, Theorem]:
    bodies = (body for _, body in theorems_in(document))
    return {rule: _shown(rule, body) for rule, body in zip(rules, bodies, strict=True)}


def make(name: str, document: Document, setting: GeometrySetting, lines: list[str]) -> Theorem:
    """Raises `ReadError` unless the lines prove the goal, and the name can be cited."""
    name = " ".join(name.split())
    verdicts, _ = judge_all(ProofState.blank(setting), lines)
    cited = {verdict.rule for verdict in verdicts if verdict.status == "ok"}
    lemmas = described(document, setting.theorems)
    body = "".join(
        [
            *(
                f"{heading.title()}: {entry.text}\n"
                for heading in ("given", "with", "checking")
                for entry in document.get(heading, ())
            ),
            f"Sketch:\n{sketch_of(setting.figure)}",
            f"Prove: {write_all(setting.goal)}\n" if setting.goal else "",
            *(lemma.text for lemma in lemmas.values() if lemma.slug in cited),
            "Proof:\n",
            *(f"  {line}\n" for line in lines),
        ]
    )
    if setting.sought is not None:
        raise ReadError("Only an exercise with something to prove can be a theorem.")
    made = _shown(_proved(name, body), body)
    rules_of(read_document(decode(made.text)))  # as every file that carries it will be read
    return made


def _shown(rule: ProvedRule, body: str) -> Theorem:
    quoted = "".join(f"  | {line}\n" for line in body.splitlines())
    return Theorem(rule.name, rule.slug, rule.sentence, f"Theorem: {rule.name}\n{quoted}")


@lru_cache(maxsize=64)
def _proved(name: str, body: str) -> ProvedRule:
    _check_name(name)
    document = read_document(body)
    setting = open_setting(document, None, theorems=rules_of(document))
    figure, lines = setting.figure, tuple(entry.text for entry in document.get("proof", ()))
    conclusions = [piece for goal in atoms(setting.goal) for piece in pieces(goal)]
    if not (conclusions := [atom for atom in conclusions if not is_position(atom)]):
        raise ReadError("A theorem needs something to prove that a figure cannot show.")
    if figure.is_solid:
        raise ReadError("Only an exercise in plane geometry can be a theorem.")
    if figure.points != figure.system.names:
        raise ReadError("A theorem is about points alone. Write its givens without letters like x.")
    if len(figure.points) > _MOST_POINTS:
        raise ReadError(f"A theorem may name {_MOST_POINTS} points at most.")
    verdicts, end = judge_all(ProofState.blank(setting), lines)
    if not end.is_complete:
        raise ReadError("Its proof is not complete.")
    read = dict.fromkeys(atom for atom in end.position if isinstance(atom, Fact))
    conditions = tuple(atom for atom in read if not end.figure.truth_elsewhere([atom]).all())
    cited = {verdict.rule for verdict in verdicts if verdict.status == "ok"}
    used = [rule for rule in setting.rules if rule.slug in cited]
    # An inequality that nothing was drawn from has only chosen the position.
    compares = any(isinstance(atom, Inequality) for atom in end.stated)
    givens = [
        a for a in atoms(setting.problem.statements) if compares or not isinstance(a, Inequality)
    ]
    rule = ProvedRule(
        name,
        _sentence(setting, conditions, end),
        cost=1.5,
        points=figure.points,
        givens=tuple(piece for given in givens for piece in pieces(given)),
        conclusions=tuple(conclusions),
        conditions=conditions,
        rests_on=frozenset(used).union(*(r.rests_on for r in used if isinstance(r, ProvedRule))),
        goes_through=lru_cache(maxsize=64)(partial(_goes_through, setting, lines)),
    )
    trial = replace(setting, theorems=(rule,), allowed=frozenset([rule]))
    if judge(ProofState.blank(trial), f"{write(conclusions[0])} by {name}")[0].status != "ok":
        raise ReadError(f"A line that ends “by {name}” would not be read. Choose a plainer name.")
    return rule


def _check_name(name: str) -> None:
    if len(name) > _LONGEST_NAME:
        raise ReadError(f"A theorem's name may have {_LONGEST_NAME} characters at most.")
    if not distinctive(words_of(name)) or not name.isprintable() or set("#|") & set(name):
        raise ReadError("Give the theorem a name in words, such as “kite lemma”.")
    if is_named(name) and words_of(name)[-1] != "lemma":
        raise ReadError(f"{quote(name)} is already a name in the rule book. Choose another.")


def _sentence(setting: GeometrySetting, conditions: tuple[Fact, ...], end: ProofState) -> str:
    givens = "; ".join(given.text for given in setting.problem.givens)
    sentence = f"If {givens}, then {write_all(setting.goal)}."
    own = [write(fact) for fact in conditions if set(fact.points) <= set(setting.figure.points)]
    needs = own[:4] + ["the points lie as in its own figure"] * (len(conditions) > len(own[:4]))
    if not needs and not end.figure.truth_elsewhere(end.stated).all():
        needs = ["the points lie as in its own figure"]
    return sentence + f" It was proved for when {listed(needs)}." * bool(needs)


def _goes_through(
    setting: GeometrySetting, lines: tuple[str, ...], other: Figure, at: Points
) -> bool:
    spots = other.coordinates[:, [other.index[name] for name in at]]
    figure = Figure(setting.figure.system, spots, setting.figure.seed)
    knowledge = know(figure, setting.knowledge.written, setting.knowledge.strict)
    moved = replace(setting, figure=figure, knowledge=knowledge)
    return judge_all(ProofState.blank(moved), lines)[1].is_complete
