"""Policy and claim records, rated and summed."""

from ratemaking_assets.sql import ROOT

SQL = ROOT / "homeowners" / "records"
