"""`python -m ratemaking_assets` is the `ratemaking` command."""

from ratemaking_assets.cli import main

if __name__ == "__main__":
    main(prog_name="ratemaking")
