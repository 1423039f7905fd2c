"""Follows each tutorial: saves its files, runs its commands, and looks for what it shows."""

import re
import shlex
from pathlib import Path

import pytest

from support.reviews import ROOT, ratemaking

BLOCK = re.compile(r"(?:^`(\S+)`\n\n)?^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def side(diff, sign):
    return "".join(line[1:] for line in diff.splitlines(keepends=True) if line.startswith(sign))


@pytest.mark.parametrize(("page", "outputs"), [("tutorial", 3), ("rate_review_tutorial", 1)])
def test_the_tutorial(page, outputs, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    output, shown = "", 0
    for file, language, body in BLOCK.findall((ROOT / f"docs/guide/{page}.md").read_text("utf-8")):
        if language == "sh":
            for line in body.splitlines():
                result = ratemaking(*shlex.split(line, comments=True)[1:])
                output = result.output
                assert result.exit_code == ("# exits with 1" in line), f"{line}\n{output}"
        elif language == "text":
            assert body.strip() in output
            shown += 1
        else:
            text = Path(file).read_text(encoding="utf-8")  # `new` has written every one
            if language == "diff":
                assert side(body, "-") in text
                body = text.replace(side(body, "-"), side(body, "+"))
            Path(file).write_text(body, encoding="utf-8")
    assert shown == outputs
