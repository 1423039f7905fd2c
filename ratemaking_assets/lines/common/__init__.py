"""Inputs, exhibits and rules that more than one line has."""

from importlib import import_module
from types import ModuleType

IN_EVERY_LINE = ("common.inputs.selections", "common.inputs.filing", "common.exhibits.judgment")


def modules_of(package: str, *names: str) -> list[ModuleType]:
    """A line's modules, by their names in its package. `common.` starts the name of one here."""
    return [
        import_module(name.removeprefix("common"), __name__)
        if name.startswith("common.")
        else import_module(f".{name}", package)
        for name in (*names, *IN_EVERY_LINE)
    ]
