"""Policy and claim records, and the tables that they stand in for."""

from ratemaking_assets.sql import ROOT

SQL = ROOT / "rate_review" / "records"
