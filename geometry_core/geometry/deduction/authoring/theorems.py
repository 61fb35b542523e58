"""Authors' own theorems, which a line may cite like a rule of the rule book.

A file carries each one in a `Theorem:` section, as a whole exercise with its proof. The proof is
checked when the file is read, and again for the very points at which a line cites the theorem.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial

from geometry_core.documents.encodings import decode
from geometry_core.documents.proof_file import Document, read_document, theorems_in
from geometry_core.geometry.deduction.checking.checker import finishes_proof, judge, judge_proof
from geometry_core.geometry.deduction.coordinates import write_sketch
from geometry_core.geometry.deduction.rule_names import is_rule_or_chapter_name
from geometry_core.geometry.deduction.setting import GeometrySetting, open_setting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.rule import Bars, Rule
from geometry_core.geometry.kernel.theorem import ProvedRule
from geometry_core.geometry.layout.other_positions import holds_in_other_positions
from geometry_core.geometry.prover.statement_keys import split_statement
from geometry_core.geometry.reading.name_index import distinctive, words_of
from geometry_core.geometry.reading.printer import write, write_all
from geometry_core.geometry.rules.table import build_knowledge
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import is_position
from geometry_core.geometry.terms.statements import Atom, Fact, Inequality, Points, atoms
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import listed, quote
from geometry_core.protocol.problems import Theorem
from geometry_core.protocol.verdicts import Verdict

_MAX_NAME_LENGTH = 60
_MAX_THEOREM_POINTS = 12
_MAX_CONDITIONS_SHOWN = 4
_PROVER_COST = 1.5


def read_theorems(document: Document) -> tuple[ProvedRule, ...]:
    """A rule for each `Theorem:` section. Raises `ReadError` if one is not proved."""
    rules = []
    for heading, body in theorems_in(document):
        try:
            rules.append(_check_theorem(heading.text, body))
        except ReadError as error:
            cause = ReadError(f"In the theorem {quote(heading.text)}: {error.message}")
            raise heading.error(cause) from None
    return tuple(rules)


def describe_theorems(
    document: Document, rules: tuple[ProvedRule, ...]
) -> dict[ProvedRule, Theorem]:
    """The document's theorems as callers see them. `rules` come from `read_theorems`."""
    bodies = (body for _, body in theorems_in(document))
    return {rule: _describe(rule, body) for rule, body in zip(rules, bodies, strict=True)}


def make_theorem(
    name: str, document: Document, setting: GeometrySetting, lines: Sequence[str]
) -> Theorem:
    """Turn an exercise and its proof into a theorem, which carries the lemmas that it cites.

    Raises `ReadError` unless the lines prove the goal and the name can be cited.
    """
    if setting.sought is not None:
        raise ReadError("Only an exercise with something to prove can be a theorem.")
    verdicts, _ = judge_proof(setting, lines)
    cited = _rules_cited(setting, verdicts)
    lemmas = describe_theorems(document, setting.theorems)
    sections = [
        f"{heading.title()}: {entry.text}\n"
        for heading in ("given", "with", "checking")
        for entry in document.get(heading, ())
    ]
    sections.append(f"Sketch:\n{write_sketch(setting.figure)}")
    if setting.goal:
        sections.append(f"Prove: {write_all(setting.goal)}\n")
    sections += [lemma.text for rule, lemma in lemmas.items() if rule in cited]
    sections += ["Proof:\n", *(f"  {line}\n" for line in lines)]
    body = "".join(sections)
    theorem = _describe(_check_theorem(" ".join(name.split()), body), body)
    # Read it back now, as every file that carries it will be read.
    read_theorems(read_document(decode(theorem.text)))
    return theorem


def _describe(rule: ProvedRule, body: str) -> Theorem:
    quoted = "".join(f"  | {line}\n" for line in body.splitlines())
    return Theorem(rule.name, rule.slug, rule.sentence, f"Theorem: {rule.name}\n{quoted}")


def _rules_cited(setting: GeometrySetting, verdicts: list[Verdict]) -> frozenset[Rule]:
    slugs = {verdict.rule for verdict in verdicts if verdict.status == "ok"}
    return frozenset(rule for rule in setting.rules if rule.slug in slugs)


@lru_cache(maxsize=64)
def _check_theorem(name: str, body: str) -> ProvedRule:
    """Check the proof in a section's body, and make a rule of it. May raise `ReadError`."""
    _check_name(name)
    document = read_document(body)
    setting = open_setting(document, None, theorems=read_theorems(document))
    goal_pieces = (piece for goal in atoms(setting.goal) for piece in split_statement(goal))
    conclusions = tuple(atom for atom in goal_pieces if not is_position(atom))
    if not conclusions:
        raise ReadError("A theorem needs something to prove that a figure cannot show.")
    _check_figure(setting.figure)
    lines = tuple(entry.text for entry in document.get("proof", ()))
    _, end = judge_proof(setting, lines)
    if not end.is_complete:
        raise ReadError("Its proof is not complete.")

    conditions = _conditions_of_position(end)
    rule = ProvedRule(
        name,
        _write_sentence(setting, conditions, end),
        cost=_PROVER_COST,
        points=setting.figure.points,
        givens=_premises(setting, end),
        conclusions=conclusions,
        conditions=conditions,
        figure=setting.figure,
        goes_through=lru_cache(maxsize=64)(partial(_proof_holds_at, setting, lines)),
    )
    trial = ProofState.blank(replace(setting, theorems=(rule,), allowed=frozenset([rule])))
    verdict, _ = judge(trial, f"{write(conclusions[0])} by {name}")
    if verdict.status != "ok":
        raise ReadError(f"A line that ends “by {name}” would not be read. Choose a plainer name.")
    return rule


def _check_name(name: str) -> None:
    if len(name) > _MAX_NAME_LENGTH:
        raise ReadError(f"A theorem's name may have {_MAX_NAME_LENGTH} characters at most.")
    if not distinctive(words_of(name)) or not name.isprintable() or "#" in name or "|" in name:
        raise ReadError("Give the theorem a name in words, such as “kite lemma”.")
    if is_rule_or_chapter_name(name) and words_of(name)[-1] != "lemma":
        raise ReadError(f"{quote(name)} is already a name in the rule book. Choose another.")


def _check_figure(figure: Figure) -> None:
    if figure.is_solid:
        raise ReadError("Only an exercise in plane geometry can be a theorem.")
    if figure.points != figure.system.names:
        raise ReadError("A theorem is about points alone. Write its givens without letters like x.")
    if len(figure.points) > _MAX_THEOREM_POINTS:
        raise ReadError(f"A theorem may name {_MAX_THEOREM_POINTS} points at most.")


def _conditions_of_position(end: ProofState) -> tuple[Fact, ...]:
    """The facts that the proof read from the figure, and that the givens do not force."""
    facts = dict.fromkeys(atom for atom in end.position_facts if isinstance(atom, Fact))
    return tuple(fact for fact in facts if not holds_in_other_positions(end.figure, [fact]).all())


def _premises(setting: GeometrySetting, end: ProofState) -> tuple[Atom, ...]:
    givens = atoms(setting.problem.statements)
    if not any(isinstance(atom, Inequality) for atom in end.stated):
        # An inequality from which nothing was deduced has only chosen the position.
        givens = [atom for atom in givens if not isinstance(atom, Inequality)]
    return tuple(piece for given in givens for piece in split_statement(given))


def _write_sentence(setting: GeometrySetting, conditions: tuple[Fact, ...], end: ProofState) -> str:
    """The theorem as "If …, then …", and the position for which it was proved if that matters."""
    givens = "; ".join(given.text for given in setting.problem.givens)
    sentence = f"If {givens}, then {write_all(setting.goal)}."
    # Conditions on the proof's auxiliary points would mean nothing to a reader.
    readable = [fact for fact in conditions if set(fact.points) <= set(setting.figure.points)]
    provisos = [write(fact) for fact in readable[:_MAX_CONDITIONS_SHOWN]]
    if conditions:
        has_unlisted = len(provisos) < len(conditions)
    else:
        has_unlisted = not holds_in_other_positions(end.figure, end.stated).all()
    if has_unlisted:
        provisos.append("the points lie as in its own figure")
    if provisos:
        sentence += f" It was proved for when {listed(provisos)}."
    return sentence


def _proof_holds_at(
    setting: GeometrySetting,
    lines: tuple[str, ...],
    citing_figure: Figure,
    points: Points,
    citing_bars: Bars,
) -> bool:
    """Is the proof accepted with the theorem's points moved to these points of another figure?"""
    positions = citing_figure.coordinates[:, [citing_figure.index[name] for name in points]]
    figure = Figure(setting.figure.system, positions, setting.figure.seed)
    knowledge = build_knowledge(figure, setting.knowledge.written, setting.knowledge.strict)
    theorem_bars = setting.bars
    bars = Bars(
        theorem_bars.barred | citing_bars.barred, theorem_bars.unlisted | citing_bars.unlisted
    )
    allowed = setting.allowed - bars.withheld
    moved = replace(setting, figure=figure, knowledge=knowledge, allowed=allowed, bars=bars)
    return finishes_proof(moved, lines)
