"""Writes files whole or not at all."""

from collections.abc import Mapping
from pathlib import Path
from uuid import uuid4


def write_whole(contents: Mapping[Path, bytes]) -> None:
    """No file is replaced until all are written, and a failure leaves no part of one behind."""
    drafts = {file: file.with_name(f".{uuid4().hex}.part") for file in contents}
    for file in contents:
        file.parent.mkdir(parents=True, exist_ok=True)
    try:
        for file, draft in drafts.items():
            draft.write_bytes(contents[file])
        for file in filter(Path.exists, contents):
            # One that is open in Excel, or is a folder, must stop the others too.
            file.open("r+b").close()
        for file, draft in drafts.items():
            draft.replace(file)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
