"""TOML as people type it: in any encoding, with a word processor's quotes or with none."""

import json
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ratemaking_assets.folders.names import letters
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers import limits
from ratemaking_assets.readers.formats.encodings import encoding_of
from ratemaking_assets.readers.grid import quoted

TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\u201c\u201d\u201e", '"')
    | dict.fromkeys("\u2018\u2019", "'")
    | dict.fromkeys("\u2212\u2013", "-")
    | dict.fromkeys("\xa0\u202f\u3000", " ")
    | dict.fromkeys("\u200b\ufeff", "")
)
SECTION = re.compile(r"\s*\[([^\[\],#=]+)\]\s*(#.*)?")
SETTING = re.compile(r"\s*([^=#\[{]+)=([^#]*)(#.*)?")


@dataclass(frozen=True)
class Document:
    values: dict[str, Any]
    lines: list[str]

    def line_of(self, path: tuple[str, ...]) -> tuple[int, ...]:
        """The line of that setting, or else of the nearest table around it, if any."""
        found: dict[tuple[str, ...], int] = {}
        section: tuple[str, ...] = ()
        for number, line in enumerate(self.lines, 1):
            if header := SECTION.fullmatch(line):
                section = _parts(header[1])
                for length in range(1, len(section)):
                    found.setdefault(section[:length], number)
                found[section] = number
            elif setting := SETTING.fullmatch(line):
                found[section + _parts(setting[1])] = number
        wanted = tuple(map(letters, path))
        nearest = (wanted[:length] for length in range(len(wanted), 0, -1))
        return next(((found[parts],) for parts in nearest if parts in found), ())


def read_toml(file: Path) -> Document:
    limits.enforce(limits.SETTINGS_BYTES, file.stat().st_size, "bytes", file)
    lines = file.read_text(encoding=encoding_of(file)).translate(TYPOGRAPHY).split("\n")
    limits.enforce(limits.SETTINGS_LINE_LENGTH, max(map(len, lines)), "characters on a line", file)
    typed, problems = list(lines), []
    for _ in range(limits.SETTINGS_REPAIRS):
        try:
            values = tomllib.loads("\n".join(lines) + "\n")
        except RecursionError:
            problems.append(Problem("its brackets are nested too deeply", file=file))
            break
        except tomllib.TOMLDecodeError as error:
            place = re.search(
                r" \(at (?:line ([0-9]+), column [0-9]+|end of document)\)", str(error)
            )
            at = min(int(place[1]), len(lines)) - 1 if place and place[1] else len(lines) - 1
            if lines[at] == typed[at] and (fixed := _repaired(lines[at])) != lines[at]:
                lines[at] = fixed
                continue
            reason = str(error)[: place.start() if place else None]
            problems.append(Problem(*_fault(typed[at], reason), file=file, rows=(at + 1,)))
            if not _is_own_fault(lines, at):
                break
            lines[at] = ""  # and look for more faults
        else:
            if not problems:
                return Document(values, lines)
            break
    raise InputError(*problems or [Problem("too many lines are not TOML", file=file)])


def _repaired(line: str) -> str:
    """With quotes around a name that has spaces, and around a value such as 4/1/2016 or 25%."""
    if header := SECTION.fullmatch(line):
        return f"[{_quoted_name(header[1])}]"
    if not (setting := SETTING.fullmatch(line)):
        return line
    value = setting[2].strip()
    try:
        tomllib.loads(f"value = {value}")
    except tomllib.TOMLDecodeError:
        if re.fullmatch(r"""[^"'\[\]{}=]+""", value):
            value = json.dumps(value, ensure_ascii=False)
    return f"{_quoted_name(setting[1])} = {value}"


def _quoted_name(name: str) -> str:
    return ".".join(
        json.dumps(part.strip(" \t\"'"), ensure_ascii=False) for part in name.split(".")
    )


def _parts(name: str) -> tuple[str, ...]:
    return tuple(map(letters, name.split(".")))


def _is_own_fault(lines: list[str], at: int) -> bool:
    """Whether the fault is this line's own, and not that of a bracket left open above it."""
    try:
        tomllib.loads("\n".join(lines[:at]))
    except tomllib.TOMLDecodeError:
        return False
    return bool(lines[at].strip()) and not lines[at].partition("#")[0].rstrip().endswith(("[", ","))


def _fault(line: str, reason: str) -> tuple[str, str]:
    setting = SETTING.fullmatch(line)
    line = line.partition(" #")[0]
    if setting and not setting[2].strip():
        return f"{setting[1].strip()} has no value", "Give it one, or remove the line."
    if "overwrite" in reason or "twice" in reason:
        return f"{quoted(line.strip())} repeats a setting or a section", "Keep one of them."
    fix = (
        "Write name = value, and close every bracket. Inside brackets, put text in quotes "
        "and write numbers plainly, as 0.25 or 240000."
    )
    return f"{quoted(line.strip())} cannot be read: {reason[:1].lower()}{reason[1:]}", fix
