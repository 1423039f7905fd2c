"""How long a preview takes, against importing `pandera.polars`."""

import argparse
import statistics
import subprocess
import sys
import time

from bytecode import compile_package

from ratemaking_assets import open_review
from ratemaking_assets.folders.folder import EXAMPLES
from ratemaking_assets.lines import line_names

TARGETS = {"homeowners": 4, "rate_review": 3}
OTHER_TARGET = 8


def seconds(*arguments: object) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)
    return time.perf_counter() - start


def what_if_seconds(rounds: int) -> float:
    review = open_review(EXAMPLES / "rate_review")
    segment = review.table()["segment"][0]

    def timed(trend: float) -> float:
        start = time.perf_counter()
        review.what_if(selections={f"loss_trend:{segment}": trend}).table()
        return time.perf_counter() - start

    return statistics.median(timed(0.03 + number / 100) for number in range(rounds))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=7)
    rounds = parser.parse_args().rounds
    compile_package()
    calls = {"import": ("-c", "import pandera.polars")} | {
        line: ("-m", "ratemaking_assets", "preview", EXAMPLES / line) for line in line_names()
    }
    # Interleaved, so that a busy spell slows all alike.
    timings = [{name: seconds(*call) for name, call in calls.items()} for _ in range(rounds)]
    medians = {name: statistics.median(timing[name] for timing in timings) for name in calls}
    baseline = medians.pop("import")
    print(f"import pandera.polars: {baseline:.2f} s")
    for line, median in medians.items():
        target = TARGETS.get(line, OTHER_TARGET)
        print(f"preview {line}: {median:.2f} s, {median / baseline:.1f} times (at most {target})")
    what_if = what_if_seconds(rounds)
    share = what_if / medians["rate_review"]
    print(f"what-if on an open rate review: {what_if:.3f} s, {share:.3f} of a preview (under 0.1)")


if __name__ == "__main__":
    main()
