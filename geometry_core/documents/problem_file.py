"""A `.proof` file on its way to the method that will open it."""

from dataclasses import dataclass

from geometry_core.documents.proof_file import PROSE_HEADERS, Document
from geometry_core.protocol.problems import Problem
from geometry_core.protocol.verdicts import Coordinates, Displayed


@dataclass(frozen=True)
class ProblemFile:
    text: str
    document: Document
    position: Coordinates | None  # of a figure that was drawn before
    method_id: str

    @property
    def headers(self) -> dict[str, str]:
        """The title and the other sections that are for people."""
        return {
            name: " ".join(entry.text for entry in self.document[name])
            for name in PROSE_HEADERS
            if name in self.document
        }

    @property
    def proof_lines(self) -> tuple[str, ...]:
        return tuple(entry.text for entry in self.document.get("proof", ()))

    def problem(
        self,
        *,
        position: Coordinates,
        givens: tuple[Displayed, ...],
        task: str,
        goal: Displayed,
        terms: tuple[tuple[str, Displayed], ...] = (),
    ) -> Problem:
        """The file as callers see it, with standard checking and no rule barred."""
        return Problem(
            source_text=self.text,
            position=position,
            method=self.method_id,
            headers=self.headers,
            checking="standard",
            givens=givens,
            task=task,
            goal=goal,
            without=(),
            using=(),
            lines=self.proof_lines,
            terms=terms,
        )
