"""A plan's factors for the profiles of policy records, for a line's own rating SQL to join."""

from collections.abc import Callable

from ratemaking_assets.rating.coding import Coding
from ratemaking_assets.rating.compiler import Compiler
from ratemaking_assets.rating.plan import Algorithm, Plan
from ratemaking_assets.rating.unrated import require_columns
from ratemaking_assets.rating.variables import own_columns
from ratemaking_assets.records.database import Database, Sql
from ratemaking_assets.records.record_files import RecordFiles


def profile_factors(policies: RecordFiles, plan: Plan) -> Callable[[Database], None]:
    """For a book's `plan`. It defines `planned_profiles`: `policy_profiles` with two more columns.

    `plan_factor` is the product of the plan's factors, and 1 in a segment that it does not have.
    `plan_unknown_code` is the first column whose value has no level.
    """

    def define(database: Database) -> None:
        if not policies.files or not plan.lookups:
            database.run("rating/unplanned_profiles")
            return
        require_columns(policies, plan, optional=own_columns(policies.schema))
        coding = Coding(database, plan, policies.schema, "policy_profiles", ["profile"])
        compiler = Compiler(coding, plan, "present")

        def unknown_column(algorithm: Algorithm) -> str:
            branches = (
                f"WHEN {compiler.value(lookup)} IS NULL THEN {coding.number_of(lookup.columns[-1])}"
                for lookup in algorithm.lookups
            )
            return f"CASE {' '.join(branches)} END"

        view = (
            "CREATE VIEW plan_factors AS SELECT profile, segment_number, "
            f"{compiler.by_segment(compiler.relativity)} AS factor, "
            f"{compiler.by_segment(unknown_column)} AS unknown_column FROM coded"
        )
        database.run(Sql(view))
        database.run("rating/planned_profiles")

    return define
