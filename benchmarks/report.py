"""How long a filing package takes, against `preview --out`."""

import argparse
import statistics
import tempfile

from preview import seconds

from ratemaking_assets.folders.folder import EXAMPLES
from ratemaking_assets.lines import line_names

TARGET = 5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    rounds = parser.parse_args().rounds
    with tempfile.TemporaryDirectory() as out:
        for line in line_names():
            calls = [
                ("-m", "ratemaking_assets", command, EXAMPLES / line, "--out", out)
                for command in ("preview", "report")
            ]
            # Interleaved, so that a busy spell slows both alike.
            timings = [[seconds(*call) for call in calls] for _ in range(rounds)]
            preview, report = map(statistics.median, zip(*timings, strict=True))
            print(
                f"{line}: preview --out {preview:.2f} s, report {report:.2f} s, "
                f"{report / preview:.1f} times (at most {TARGET})"
            )


if __name__ == "__main__":
    main()
