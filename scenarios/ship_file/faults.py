"""What is wrong with a file, and one error that says all of it."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from hydro.support.errors import InputError

_MOST_SHOWN = 50


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong. It prints as "line 7: ship.lbp: is -1; should be greater than 0." does."""

    key: str  # as --set would name it; empty if the fault has none
    message: str  # what is wrong, and the remedy
    line: int | None = None  # counted from 1
    is_overridden: bool = False  # the value comes from --set, and so stands on no line
    file: Path | None = None  # the base or the list that the line is in, if it is not the file that was asked for

    def __str__(self) -> str:
        text = f"{self.key}: {self.message}" if self.key else self.message
        if self.is_overridden:
            return f"as set: {text}"
        place = f"{self.file}, line" if self.file else "line"
        return f"{place} {self.line}: {text}" if self.line else text


class Faults(Exception):
    """Faults that know only their keys. Whoever knows the file catches this, and adds its name and the lines."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults


class RefusedFileError(InputError):
    """The error that `refusal` makes. It keeps its faults, so that they can be listed together with others."""

    faults: tuple[Fault, ...] = ()


def refusal(source: str, faults: Iterable[Fault]) -> InputError:
    """Make one error of all the faults of the file `source`, in the order of their lines."""
    ordered = sorted(dict.fromkeys(faults), key=lambda fault: (str(fault.file or ""), fault.line or 0))
    if len(ordered) == 1:
        message = f"{source}: {ordered[0]}"
    else:
        lines = [f"{source} has {len(ordered)} faults:"]
        lines += [f"  {fault}" for fault in ordered[:_MOST_SHOWN]]
        if len(ordered) > _MOST_SHOWN:
            lines.append(f"  and {len(ordered) - _MOST_SHOWN} more.")
        message = "\n".join(lines)
    error = RefusedFileError(message)
    error.faults = tuple(ordered)
    return error
