"""Fails if a validation table has a miss that is larger than the error which the manual gives for that row."""

import re
import sys
from pathlib import Path

_SLACK = 1.1  # of the error in the manual, for rounding and for another computer's arithmetic


def errors(table: Path, outcomes: tuple[str, ...]) -> dict[tuple[str, str], float]:
    """The size of the error in each row with one of these outcomes, by its case and its quantity without brackets."""
    found = {}
    for line in table.read_text(encoding="utf-8").splitlines():
        if line.endswith(tuple(f"| {outcome} |" for outcome in outcomes)):
            case, quantity, _, _, error, _, _ = (cell.strip() for cell in line.strip("|").split("|"))
            size = abs(float(error.split()[0].rstrip("°")))
            if error.endswith("times"):  # too small by a factor is as bad as too large
                size = max(size, 1 / size) if size else float("inf")
            found[case, re.sub(r" \(.*\)", "", quantity)] = size
    return found


def main() -> None:
    manual, table = map(Path, sys.argv[1:])
    known = errors(manual, ("met", "missed"))
    worse = [row for row, size in errors(table, ("missed",)).items() if not size <= _SLACK * known.get(row, 0.0)]
    if worse:
        listed = "\n".join(": ".join(row) for row in worse)
        sys.exit(f"These miss by more than {manual} says:\n{listed}")


if __name__ == "__main__":
    main()
