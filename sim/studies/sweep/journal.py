"""The file of finished runs from which an interrupted sweep resumes: a header, then a JSON line to a run."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from sim.diagnostics.stored import as_json, from_json
from sim.errors import CaseError
from sim.studies.sweep.outcome import Outcome, Shape


def digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()


class Journal:
    """`outcomes` holds the finished runs by number. With no `path`, nothing is read or written."""

    def __init__(self, path: Path | None, fingerprint: str, *, resume: bool) -> None:
        self.path = path
        self.outcomes: dict[int, Outcome] = {}
        self._header = json.dumps({"slugline_sweep": fingerprint}).encode()
        # Runs mostly have the same variables, so each description of them is held and written once.
        self._layouts: dict[str, tuple[dict[str, Shape], list[str]]] = {}
        self._begun = False
        if path is not None and resume and path.exists():
            with self._errors():
                self._read(path)

    def add(self, run: int, outcome: Outcome) -> None:
        layout = outcome.shapes, outcome.others
        key = digest(layout)[:16]
        lines = [] if key in self._layouts else [{"layout": key, "shapes": layout[0], "others": layout[1]}]
        if self.path is not None and outcome.final:
            values = {
                name: [each.dtype.str, each.shape, each.tolist()] for name, each in outcome.values.items()
            }
            told = {"failure": outcome.failure, "warnings": as_json(outcome.warnings)}
            self._write(self.path, [*lines, {"run": run, "layout": key, "values": values, **told}])
        if outcome.final:
            outcome.shapes, outcome.others = self._layouts.setdefault(key, layout)
        self.outcomes[run] = outcome

    def remove(self) -> None:
        if self.path is not None:
            self.path.unlink(missing_ok=True)

    def _write(self, path: Path, lines: list[dict[str, Any]]) -> None:
        # Each line starts with its line break, so that one cut short by a kill spoils no other.
        text = "".join(f"\n{json.dumps(line)}" for line in lines).encode()
        with self._errors(), path.open("ab" if self._begun else "wb") as file:
            file.write(text if self._begun else self._header + text)
        self._begun = True

    def _read(self, path: Path) -> None:
        with path.open("rb") as file:
            header = file.readline().rstrip()
            if header != self._header:
                if self._header.startswith(header):
                    return
                raise CaseError(
                    f"{path}: these are the finished cases of a different sweep: the scenario, a file that "
                    "it reads or Slugline itself has changed. Undo the change to resume, or start again with "
                    "--fresh (in Python, resume=False)"
                )
            self._begun = True
            for line in file:
                try:
                    self._take(json.loads(line))
                except (ValueError, KeyError, TypeError):
                    continue  # a damaged line: its run is done again

    def _take(self, line: dict[str, Any]) -> None:
        if "shapes" in line:
            shapes = {name: Shape(*shape) for name, shape in line["shapes"].items()}
            self._layouts[line["layout"]] = shapes, line["others"]
            return
        shapes, others = self._layouts[line["layout"]]
        values = {
            name: np.array(rows, kind).reshape(shape) for name, (kind, shape, rows) in line["values"].items()
        }
        self.outcomes[line["run"]] = Outcome(
            line["failure"], from_json(line["warnings"]), shapes, values, others
        )

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise CaseError(f"{self.path}: cannot keep the finished cases here ({error.strerror})") from None
