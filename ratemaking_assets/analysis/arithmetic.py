"""An exhibit's formula, worked out in the figures of one row."""

import re
from collections.abc import Mapping

NAME = re.compile(r"`([^`]+)`")
# A column, an equals sign, then nothing but columns, numbers and operators, and the rounding.
EQUATION = re.compile(
    r"`(\w+)` = ((?:`\w+`|\d+(?:\.\d+)?|[ +−×/^()√])+)"
    r"(?:, (?:(?:each |all )?to (?:\d places?|the cent|the dollar)|unrounded))?(?:[.;](?: |$)|$)"
)


def sentences(formula: str) -> list[str]:
    return [" ".join(part.split()) for part in re.split(r"(?<=\.)\s*\n", formula) if part]


def worked(sentence: str, figures: Mapping[str, str]) -> tuple[str, str] | None:
    """The sum and its result, if the sentence opens with plain arithmetic on the row's columns.

    A sum with words in it may speak of other rows, so it is not filled in.
    """
    equation = EQUATION.match(sentence)
    if not equation or not set(NAME.findall(equation[0])) <= set(figures):
        return None

    def figure(name: re.Match[str]) -> str:
        text = figures[name[1]]
        return f"({text})" if text.startswith("-") else text

    return NAME.sub(figure, equation[2]), figures[equation[1]]
