"""Everything that a calculation gives."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from prumo.engine.combinations import Combination
from prumo.engine.job import Direction
from prumo.engine.layout import Layout
from prumo.engine.references import Agreement
from prumo.engine.stability import Stability
from prumo.project.load import Project
from prumo.trace.checks import Check, Verdict, overall
from prumo.trace.ledger import Record
from prumo.trace.values import Value


@dataclass(frozen=True)
class Results:
    """The numbers are all in `record`. The other fields say how they are arranged, and hold what is drawn."""

    project: Project
    record: Record
    agreements: tuple[Agreement, ...]
    layout: Layout
    loaded_levels: tuple[int, ...]
    combinations: tuple[Combination, ...]
    frames: Mapping[Direction, tuple[str, ...]]
    stability: Mapping[Direction, Stability]
    drift_combination: str | None

    @property
    def verdict(self) -> Verdict:
        return overall(self.record.checks.values())

    @property
    def is_ok(self) -> bool:
        """No check fails or is left uncalculated, and every reference value is met."""
        agrees = all(agreement.verdict is Verdict.PASS for agreement in self.agreements)
        return agrees and self.verdict not in (Verdict.FAIL, Verdict.NOT_CALCULATED)

    @property
    def agreement_groups(self) -> list[list[Agreement]]:
        """By source and tolerance, in the order written."""
        groups = groupby(self.agreements, lambda each: (each.reference.source, each.reference.tolerance))
        return [list(group) for _, group in groups]

    def as_data(self) -> dict[str, Any]:
        """What `prumo check --json` prints. Each reference value is a check, `expected.ID`."""
        record = self.record
        checks = {id: {"verdict": check.verdict.value, "ratio": check.ratio} for id, check in record.checks.items()}
        # An id may be expected by several sources, and then the worst of them stands.
        for each in sorted(self.agreements, key=lambda agreement: agreement.verdict is not Verdict.PASS):
            checks[f"expected.{each.reference.id}"] = {"verdict": each.verdict.value, "ratio": each.ratio}
        return {
            "values": {id: {"value": v.number, "unit": str(v.unit.dimension)} for id, v in record.values.items()},
            "checks": checks,
            "warnings": [str(note) for note in record.notes],
        }

    def cited(self, name: str) -> Value | Check | None:
        """What prose means by `{{ name }}`: a value, or a check if it ends in `.verdict` or `.ratio`."""
        id, _, part = name.rpartition(".")
        check = self.record.checks.get(id)
        if check and (part == "verdict" or (part == "ratio" and check.ratio is not None)):
            return check
        return self.record.values.get(name)
