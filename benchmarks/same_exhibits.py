"""Whether every exhibit of the examples and the samples equals that of another commit."""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import polars as pl
from releases import ROOT, Release

POLICIES = 200_000
WORDS = ("note", "basis")  # columns that describe a figure
RELATIVE = 1e-9  # an unrounded sum may differ in its last bits


def differences(old: Path, new: Path) -> Iterator[str]:
    """Figures only: an exhibit may gain columns, and its prose may change."""
    if not new.exists():
        yield "it is gone"
        return
    was, now = (pl.read_csv(file, infer_schema=False) for file in (old, new))
    if len(was) != len(now):
        yield f"{len(was)} rows became {len(now)}"
        return
    for name in was.columns:
        if name not in now.columns:
            yield f"{name} is gone"
            continue
        a, b = (frame[name].cast(pl.Float64, strict=False) for frame in (was, now))
        is_close = ((a - b).abs() <= RELATIVE * a.abs().clip(1)).fill_null(False)
        unequal = (was[name].ne_missing(now[name]) & ~is_close).arg_true()
        if len(unequal) and name not in WORDS:
            row = unequal[0]
            first = f"{was[name][row]} became {now[name][row]} in {was.row(row)[:3]}"
            yield f"{name} differs in {len(unequal)} rows: {first}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", help="A commit, or the folder of a checkout.")
    parser.add_argument("lines", nargs="*", help="By default, all of that commit's.")
    parser.add_argument("--no-samples", action="store_true", help="Compare the examples alone.")
    options = parser.parse_args()
    is_equal = True
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        old, new = Release.of(options.commit, work / "old"), Release.of(ROOT, work / "new")
        for line in options.lines or old.lines:
            folders = {"example": old.example(line)}
            if not options.no_samples:
                old.ratemaking("sample", line, "--policies", POLICIES, "--out", work / "samples")
                folders["sample"] = work / "samples" / line
            for kind, folder in folders.items():
                outs = [release.folder / f"{line}_{kind}" for release in (old, new)]
                for release, out in zip((old, new), outs, strict=True):
                    release.ratemaking("preview", folder, "--out", out)
                files = sorted(outs[0].glob("*.csv"))
                found = {file.stem: [*differences(file, outs[1] / file.name)] for file in files}
                unequal = {name: faults for name, faults in found.items() if faults}
                print(f"{line} {kind}: {len(files) - len(unequal)} of {len(files)} exhibits equal")
                for name, faults in unequal.items():
                    print(f"  {name}: {'; '.join(faults)}")
                is_equal &= not unequal
    sys.exit(not is_equal)


if __name__ == "__main__":
    main()
