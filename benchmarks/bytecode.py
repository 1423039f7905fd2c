"""Timings are of compiled bytecode, as an installed wheel has it."""

import compileall

import ratemaking_assets
import ratemaking_assets.schemas


def compile_package() -> None:
    for package in (ratemaking_assets, ratemaking_assets.schemas):
        compileall.compile_dir(package.__path__[0], quiet=1)
