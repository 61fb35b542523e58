"""Every method by its id, and the choice of a method for a file.

The ids are stored with each exercise, so none may ever change.
"""

import re
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from geometry_core.algebra.chain import method as chain
from geometry_core.algebra.comparison import method as comparison
from geometry_core.algebra.procedure import method as procedure
from geometry_core.algebra.procedure.algorithms.index import ALGEBRA_PROCEDURES, GEOMETRY_PROCEDURES
from geometry_core.algebra.procedure.catalogue import ProcedureCatalogue
from geometry_core.algebra.quantifiers import method as quantifiers
from geometry_core.algebra.solve import method as solve
from geometry_core.algebra.varieties import method as varieties
from geometry_core.documents.problem_file import ProblemFile
from geometry_core.documents.proof_file import (
    ALGEBRA_HEADERS,
    ALGEBRA_TASKS,
    Document,
    read_document,
)
from geometry_core.geometry.calculation import locus_method as locus
from geometry_core.geometry.calculation import method as calculation
from geometry_core.geometry.construction import method as construction
from geometry_core.geometry.construction.constraint_procedures import CONSTRAINT_PROCEDURES
from geometry_core.geometry.deduction import method as deduction
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.methods import Method
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.styles import MethodStyle
from geometry_core.protocol.verdicts import Coordinates


class Registration(NamedTuple):
    # Each method has its own type of state, which callers only ever hand back to that method.
    open: Callable[[ProblemFile], Method[Any]]
    style: MethodStyle


# What `Procedure:` may name, in the order in which the editor lists them.
PROCEDURES = ProcedureCatalogue((*ALGEBRA_PROCEDURES, *CONSTRAINT_PROCEDURES, *GEOMETRY_PROCEDURES))

METHODS = {
    "deduction": Registration(deduction.open_deduction, deduction.STYLE),
    "area": Registration(calculation.open_area, calculation.AREA_STYLE),
    "wu": Registration(calculation.open_wu, calculation.WU_STYLE),
    "vector": Registration(calculation.open_vector, calculation.VECTOR_STYLE),
    "complex": Registration(calculation.open_complex, calculation.COMPLEX_STYLE),
    "full-angle": Registration(calculation.open_full_angle, calculation.FULL_ANGLE_STYLE),
    "locus": Registration(locus.open_locus, locus.STYLE),
    "construction": Registration(construction.open_construction, construction.STYLE),
    "chain": Registration(chain.open_chain, chain.STYLE),
    "comparing": Registration(comparison.open_comparison, comparison.STYLE),
    "solve": Registration(solve.open_solve, solve.STYLE),
    "eliminate": Registration(quantifiers.open_elimination, quantifiers.STYLE),
    "decompose": Registration(varieties.open_decomposition, varieties.STYLE),
    "procedure": Registration(partial(procedure.open_procedure, PROCEDURES), procedure.STYLE),
}
# What `Method:` may name in a problem of geometry. The first is the default.
GEOMETRY_METHOD_IDS = ("deduction", "area", "wu", "vector", "complex", "full-angle")

# The tasks that have a method to themselves. Any other task of algebra is a chain.
_METHOD_OF_TASK = {
    "construct": "construction",
    "locus": "locus",
    "procedure": "procedure",
    "solve": "solve",
    "eliminate": "eliminate",
    "decompose": "decompose",
}
_TASK_HEADERS = ("prove", "find", "construct", "locus", "method", *ALGEBRA_HEADERS)
_FILLER_WORDS = ("", "the", "method", "of", "number")


def open_method(text: str, position: Coordinates | None) -> Method[Any]:
    """Read a `.proof` file, and open it with the method that it calls for."""
    document = read_document(text)
    _check_headers_agree(document)
    method_id = _choose_method(document)
    return METHODS[method_id].open(ProblemFile(text, document, position, method_id))


def _check_headers_agree(document: Document) -> None:
    for task, companion in (("construct", "tools"), ("locus", "fixed")):
        if companion in document and task not in document:
            raise ReadError(f"{companion.title()}: goes with {task.title()}:.")
        if task in document:
            for header in _TASK_HEADERS:
                if header in document and header != task:
                    raise ReadError(f"{header.title()}: does not go with {task.title()}:.")
    if any(task in document for task in ALGEBRA_TASKS):
        if "method" in document:
            raise ReadError("Method: is for problems of geometry only.")
        return
    for header in ALGEBRA_HEADERS:
        if header in document:
            raise ReadError(f"{header.title()}: goes with a task of algebra, such as Solve:.")


def _choose_method(document: Document) -> str:
    for task, method_id in _METHOD_OF_TASK.items():
        if task in document:
            return method_id
    if any(task in document for task in ALGEBRA_TASKS):
        return "comparing" if comparison.is_comparison(document) else "chain"
    return _named_geometry_method(document)


def _named_geometry_method(document: Document) -> str:
    """The id that `Method:` names. "The method of complex numbers" names "complex"."""
    if not document.get("method"):
        return GEOMETRY_METHOD_IDS[0]
    entry = document["method"][0]
    words = (word.removesuffix("s") for word in re.findall(r"[a-z]+", entry.text.lower()))
    method_id = "-".join(word for word in words if word not in _FILLER_WORDS)
    if method_id not in GEOMETRY_METHOD_IDS:
        raise entry.error(ReadError(f"Method: must be {listed(GEOMETRY_METHOD_IDS, 'or')}."))
    return method_id
