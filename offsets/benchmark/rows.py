"""A measurement beside its target."""

from dataclasses import dataclass
from statistics import quantiles


@dataclass(frozen=True)
class Row:
    work: str
    measured: float
    unit: str
    most: float | None = None

    def cells(self) -> list[str]:
        verdict = "" if self.most is None else "holds" if self.measured <= self.most else "MISSED"
        return [
            self.work,
            f"{self.measured:,.2f}",
            self.unit,
            f"at most {self.most:g}" if self.most else "",
            verdict,
        ]


def p95(laps: list[float]) -> float:
    return quantiles(laps, n=20)[-1]
