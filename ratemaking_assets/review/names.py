"""One spelling for names that people type in many ways."""

import re


def snake_case(name: str) -> str:
    """`Basic Group 1`, `basic-group-1` and `BasicGroup 1` are all `basic_group_1`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name)
    return re.sub(r"[\W_]+", "_", spaced).strip("_").lower()
