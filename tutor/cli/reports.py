"""The results of `check`, `hint` and `prove` for one problem.

Each can be printed as JSON or as text for people, and has an exit status. The keys of the JSON and
the statuses are part of the public surface.
"""

import textwrap
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from geometry_core import Hint, Proof, Verdict

SUCCEEDED = 0
NOT_PROVED = 1
FAILED = 2

_TEXT_WIDTH = 100
_LINE_INDENT = " " * 19  # as wide as the columns for a line's number and its status


class Report(Protocol):
    @property
    def exit_status(self) -> int: ...

    def as_json(self) -> dict[str, object]: ...

    def as_text(self) -> str: ...


@dataclass(frozen=True)
class ErrorReport:
    file: str
    message: str
    name: str = ""  # of the problem, if the file is a list

    exit_status = FAILED

    def as_json(self) -> dict[str, object]:
        fields: dict[str, object] = {"file": self.file, "error": self.message}
        if self.name:
            fields["name"] = self.name
        return fields

    def as_text(self) -> str:
        return f"{self.file}: {self.message}"


@dataclass(frozen=True)
class CheckReport:
    file: str
    lines: tuple[str, ...]
    verdicts: tuple[Verdict, ...]  # one for each line

    @property
    def is_complete(self) -> bool:
        return any(verdict.complete for verdict in self.verdicts)

    @property
    def note(self) -> str:
        notes = (verdict.note for verdict in self.verdicts if verdict.complete and verdict.note)
        return next(notes, "")

    @property
    def exit_status(self) -> int:
        return SUCCEEDED if self.is_complete else NOT_PROVED

    def as_json(self) -> dict[str, object]:
        return {
            "file": self.file,
            "complete": self.is_complete,
            "note": self.note,
            "lines": [
                {
                    "verdict": verdict.status,
                    "message": verdict.message,
                    "read_as": verdict.read_as,
                    "text": line,
                    "span": verdict.span,
                }
                for line, verdict in zip(self.lines, self.verdicts, strict=True)
            ],
        }

    def as_text(self) -> str:
        """An accepted line is shown as it was read, and any other as typed, with its message."""
        rows = [f"{self.file}: {'complete' if self.is_complete else 'not complete'}"]
        for number, (line, verdict) in enumerate(zip(self.lines, self.verdicts, strict=True), 1):
            columns = f"{number:>4}  {verdict.status:<13}"
            if verdict.status == "ok":
                rows.append(columns + verdict.read_as)
                continue
            rows.append(columns + line.replace("\t", " "))
            if verdict.span:
                start, end = verdict.span
                rows.append(_LINE_INDENT + " " * start + "^" * max(1, end - start))
            rows.append(
                textwrap.fill(
                    verdict.message,
                    _TEXT_WIDTH,
                    initial_indent=_LINE_INDENT,
                    subsequent_indent=_LINE_INDENT,
                )
            )
        if self.note:
            rows.append(f"      Note: {self.note}")
        return "\n".join(rows)


@dataclass(frozen=True)
class HintReport:
    file: str
    hint: Hint

    exit_status = SUCCEEDED

    def as_json(self) -> dict[str, object]:
        return {
            "file": self.file,
            "ladder": list(self.hint.ladder),
            "line": self.hint.line,
            "kind": self.hint.kind,
            "backward": self.hint.backward.text,
        }

    def as_text(self) -> str:
        hint = self.hint
        if hint.line is None:
            return f"{self.file}: {' '.join(hint.ladder)}"
        rows = [f"{number:>4}. {rung}" for number, rung in enumerate(hint.ladder, 1)]
        if not any(hint.line in row for row in rows):
            rows.append(f"      {hint.line}")
        return "\n".join([f"{self.file}:", *rows, f"      {hint.backward.text}"])


@dataclass(frozen=True)
class ProofReport:
    file: str
    name: str  # of the problem, if the file is a list
    proof: Proof
    cpu_seconds: float

    @property
    def exit_status(self) -> int:
        return SUCCEEDED if self.proof.status == "proved" else NOT_PROVED

    def as_json(self) -> dict[str, object]:
        proof = self.proof
        fields: dict[str, object] = {
            "name": self.name or Path(self.file).stem,
            "file": self.file,
            "status": proof.status,
            "cpu_s": round(self.cpu_seconds, 3),
            "steps": len(proof.lines),
            "auxiliary": list(proof.auxiliary),
            "text": proof.text,
        }
        if proof.counterexample:
            fields["counterexample"] = proof.counterexample
        if proof.why:
            fields["why"] = proof.why
        return fields

    def as_text(self) -> str:
        """The summary is a comment, so that the output for one problem is itself a .proof file."""
        title = self.file if self.name in ("", Path(self.file).stem) else self.name
        rows = [f"# {title}: {self._outcome()} ({self.cpu_seconds:.2f} s)"]
        for point, (x, y) in (self.proof.counterexample or {}).items():
            rows.append(f"#   {point} ({x:.4f}, {y:.4f})")
        if self.proof.status == "proved":
            rows.append(self.proof.text)
        return "\n".join(rows)

    def _outcome(self) -> str:
        if self.proof.status == "proved":
            count = len(self.proof.lines)
            return f"proved in {count} {'line' if count == 1 else 'lines'}"
        if self.proof.status == "false":
            return f"false: {self.proof.why or 'the goal fails in a figure that meets the givens'}"
        return "no proof found"
