"""No environment variable turns validation off."""

import os
import subprocess
import sys

import pytest


@pytest.mark.slow
def test_a_negative_exposure_is_refused(homeowners):
    homeowners.set("experience", "house_years", -1, segment="owners", year=2012)
    command = [sys.executable, "-m", "ratemaking_assets", "preview", homeowners.path, "experience"]
    environment = os.environ | {
        "PANDERA_VALIDATION_ENABLED": "False",
        "PANDERA_VALIDATION_DEPTH": "SCHEMA_ONLY",
        "PANDERA_USE_NARWHALS_BACKEND": "True",
    }
    result = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert "column house_years: -1 is not above 0" in result.stderr
