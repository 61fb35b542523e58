"""What a method is given to open: a `.proof` file that has been parted into its sections."""

from dataclasses import dataclass

from geometry_core.documents.proof_file import PROSE_HEADERS, Document
from geometry_core.protocol.problems import Problem
from geometry_core.protocol.verdicts import Coordinates, Displayed


@dataclass(frozen=True)
class ProblemFile:
    text: str  # the whole file, decoded
    document: Document  # the same text by sections
    position: Coordinates | None  # where the points were when the figure was last drawn
    method_id: str  # the method that the headings call for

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
        """The public `Problem` for this file, given the parts that its method has worked out.

        It has standard checking, and no rule is barred or required.
        """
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
