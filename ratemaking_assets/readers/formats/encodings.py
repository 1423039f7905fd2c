"""Tells a text file's encoding from its bytes, and refuses where that would be a guess."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from ratemaking_assets.problems import InputError, Problem

BLOCK_BYTES = 1 << 20
UTF8, WESTERN = "utf-8-sig", "cp1252"
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
OTHER_FORMATS = {
    b"PK\x03\x04": "a workbook or an archive",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook",
    b"PAR1": "Parquet",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a compressed file",
}
# Other code pages, read as the Western one, give runs of accents or signs that nobody types.
NOT_WESTERN = re.compile(
    r"[\xc0-\xff]{3}|[\xc2-\xdf][\xa1-\xbf]|[\xa1-\xbf][\xc0-\xff]{2}|\xe2\u20ac|"
    r"[^\x00-\x7f\xa0-\xa3\xa5\xa7\xa9-\xab\xad\xae\xb0-\xb3\xb5-\xb7\xba-\xff"
    r"\u0152\u0153\u0160\u0161\u017d\u017e\u2013\u2014\u2018\u2019\u201c\u201d\u2022\u2026\u20ac"
    r"\u2122]"
)
SAVE_AS_UTF8 = 'Save it as UTF-8: in Excel, as "CSV UTF-8".'


def encoding_of(file: Path, *, whole: bool = True) -> str:
    """A codec that decodes the whole file, or at least its first block."""
    with file.open("rb") as stream:
        head = stream.read(1024)
    for signature, kind in OTHER_FORMATS.items():
        if head.startswith(signature):
            fix = "Give it the suffix of its format, or save it as text."
            raise InputError(Problem(f"it is {kind}, not text", fix, file=file))
    marked = next((codec for mark, codec in MARKS.items() if head.startswith(mark)), None)
    if not marked and head.count(0) > len(head) / 3:
        marked = "utf-16-le" if head[0] else "utf-16-be"
    encoding = marked or UTF8
    if (fault := _first_fault(file, encoding, whole)) is None:
        return encoding
    if not marked and not head.startswith(codecs.BOM_UTF8):
        if (western := _first_fault(file, WESTERN, whole)) is None:
            return WESTERN
        fault = fault if western[1] == fault[1] else western
    line, cause = fault
    raise InputError(Problem(cause, SAVE_AS_UTF8, file=file, rows=(line,)))


def _first_fault(file: Path, encoding: str, whole: bool) -> tuple[int, str] | None:
    """The line and the cause."""
    line = 1
    for text in _blocks(file, encoding):
        if (at := text.find("\x00")) >= 0:
            return line + text.count("\n", 0, at), "it holds a NUL byte: it is damaged, or not text"
        if not text.isascii():
            odd = NOT_WESTERN.search(text) if encoding == WESTERN else re.search("\udfff", text)
            if odd:
                cause = "its encoding is not UTF-8, UTF-16 or Western Windows (1252) throughout"
                return line + text.count("\n", 0, odd.start()), cause
        if not whole:
            break
        line += text.count("\n")
    return None


def _blocks(file: Path, encoding: str) -> Iterator[str]:
    """The text, ending with a lone surrogate where it cannot be decoded."""
    decoder = codecs.getincrementaldecoder(encoding)()
    with file.open("rb") as stream:
        try:
            while block := stream.read(BLOCK_BYTES):
                yield decoder.decode(block)
            yield decoder.decode(b"", final=True)
        except UnicodeDecodeError as error:
            yield error.object[: error.start].decode(encoding, "ignore") + "\udfff"
