"""The keys that commercial property tables share."""

from typing import Any, Unpack

from ratemaking_assets.schemas import fields as f

GROUP_1, GROUP_2, SPECIAL_CAUSES = "basic_group_1", "basic_group_2", "special_causes"
SEGMENTS = (GROUP_1, GROUP_2, SPECIAL_CAUSES)
BUILDINGS, CONTENTS, TIME_ELEMENT = "buildings", "contents", "time_element"
COVERAGES = (BUILDINGS, CONTENTS, TIME_ELEMENT)
VARIABLES = ("policy_type", "class", "territory")
EXPOSURE, ALL_COVERAGES = "exposure", "all"
MULTILINE, MULTILINE_AVERAGE = "multiline", "multiline_average"
LATEST = "The latest year's aggregate loss costs at current level."
PERIOD = "Aggregate loss costs of the whole experience period."
TWO_DIGIT_KEY: f.Options = {"key": True, "width": 2}


def segment(**options: Unpack[f.Options]) -> Any:
    options.setdefault("choices", SEGMENTS)
    return f.segment(**options)


def coverage(**options: Unpack[f.Options]) -> Any:
    options.setdefault("key", True)
    options.setdefault("choices", COVERAGES)
    return f.name("The coverage.", **options)


def policy_type(**options: Unpack[f.Options]) -> Any:
    return f.code("Monoline, or the type of package.", **(TWO_DIGIT_KEY | options))


def rating_class(
    description: str = "The rating group or category.", **options: Unpack[f.Options]
) -> Any:
    """The column `class`, which Python does not take as an attribute's name."""
    field = f.code(description, **(TWO_DIGIT_KEY | options))
    field.alias = "class"
    return field


def symbol(**options: Unpack[f.Options]) -> Any:
    options.setdefault("key", True)
    return f.code("The wind resistance of the construction.", **options)


def amount_series() -> Any:
    description = "Amounts of insurance (`exposure`), or a segment's premium."
    return f.name(description, key=True, choices=(EXPOSURE, *SEGMENTS))
