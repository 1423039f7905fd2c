"""Policy and claim records, which each line extends, and the exhibits that account for them."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table

POLICIES, CLAIMS, MAPPING = "policies", "claims", "mapping"
READ, USED, HISTORY, EXCLUDED = "read", "used", "used_without_policy", "excluded_by_rule"
REJECTED = ("impossible_dates", "repeated", "no_policy", "outside_term", "unknown_code")
OUTCOMES = (USED, HISTORY, "after_review", "after_evaluation", EXCLUDED, *REJECTED)


class Policies(Table):
    """A row for each period of coverage in which no rating variable changes."""

    policy_id: str = f.text("The policy. It may stay the same at renewal.", key=True)
    unit: str = f.text("The vehicle or location, where there are several.", key=True, optional=True)
    segment: str = f.segment()
    effective_date: date = f.day("The first day of the policy's term.", key=True)
    start_date: date = f.day(
        "The day of the endorsement that began this row; blank is the term's first.",
        key=True,
        optional=True,
    )
    expiration_date: date = f.day("The first day after the term: the renewal's effective date.")
    end_date: date = f.day(
        "The day of the cancellation or endorsement that ended this row; blank is expiration.",
        optional=True,
    )
    premium: float = f.cents("The full-term premium at this row's rating.", optional=True)


class Claims(Table):
    """A row for each transaction on a claim. Incurred losses are paid + reserved − recovered."""

    claim_id: str = f.text("The claim: one claimant's, in one segment.", key=True)
    segment: str = f.segment()
    transaction_date: date = f.day("The day on which it was booked.", key=True)
    policy_id: str = f.text("The policy that covers it. Needed with policies.", optional=True)
    unit: str = f.text("The policy's vehicle or location, where it has several.", optional=True)
    accident_date: date = f.day("The day of the loss.")
    paid: float = f.cents("Paid, net of the deductible; blank is 0.", low=-f.LARGEST, optional=True)
    reserve_change: float = f.cents(
        "The rise in the case reserve, or its fall; blank is 0.", low=-f.LARGEST, optional=True
    )
    recovered: float = f.cents(
        "Salvage and subrogation received; blank is 0.", low=-f.LARGEST, optional=True
    )
    allocated_expense: float = f.cents(
        "The rise in ALAE, paid or reserved; blank is 0.", low=-f.LARGEST, optional=True
    )
    catastrophe: str = f.text("The catastrophe's code; blank if there is none.", optional=True)


class MappingRows(Table):
    """The headings and codes of your own exports, and what each stands for."""

    records: str = f.name("Which records, such as policies or claims.", key=True)
    heading: str = f.text("Your heading; blank gives every row the value.", key=True, optional=True)
    column: str = f.text(
        "The column that it fills; blank leaves it unread.", key=True, optional=True
    )
    code: str = f.text("One of your codes, or * for all others.", key=True, optional=True)
    value: str = f.text("What that code stands for.", optional=True)


class RecordReconciliation(Table):
    records: str = f.name("Which records.", key=True, choices=(POLICIES, CLAIMS))
    outcome: str = f.name("Their outcome.", key=True, choices=OUTCOMES, totals=(READ,))
    detail: str = f.name("The unknown code's column, or the rule.", key=True, optional=True)
    rows: int = f.whole("Policy rows, or claim transactions.")
    claims: int = f.whole("Claims known at the evaluation date.", optional=True)
    exposure: float = f.number("Years earned by the review date.", places=1, optional=True)
    premium: float = f.dollars("Premium earned by the review date.", optional=True)
    losses: float = f.dollars("Incurred losses as reported.", low=-f.LARGEST, optional=True)
    written_premium: float = f.dollars(
        "Of premium transactions, whenever it is earned.", low=-f.LARGEST, optional=True
    )
    allocated_expense: float = f.dollars(
        "Incurred ALAE.", label="ALAE", low=-f.LARGEST, optional=True
    )
    rejected_share: float = f.share(
        "Of the policy rows, or the losses, that were used or rejected.", places=4, optional=True
    )


class RejectedRecords(Table):
    records: str = f.name("Which records.", key=True, choices=(POLICIES, CLAIMS))
    file: str = f.text("The file.", key=True)
    row: int = f.whole("The row in that file; for a claim, that of one transaction.", key=True)
    policy_id: str = f.text("The policy.", optional=True)
    claim_id: str = f.text("The claim.", optional=True)
    outcome: str = f.name("Why it was rejected.", choices=REJECTED)
    column: str = f.name("The column at fault, of the record or of the claim's policy.")
    value: str = f.text("The value in that column.", optional=True)
    losses: float = f.dollars("The claim's incurred losses.", low=-f.LARGEST, optional=True)


class RateChanges(Table):
    """Past changes in the level of the premiums that the policy records carry."""

    segment: str = f.segment()
    effective_date: date = f.day("It applies to policies from this day.", key=True)
    change: float = f.change("The change in level.", low=-0.9, high=1)


class OnLevelPremiums(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    earned_premium: float = f.dollars("Premium earned, as it was charged.")
    on_level_premium: float = f.dollars("Earned premium with each policy's later rate changes.")
    policy_factor: float = f.factor("On-level premium / earned premium.", places=6, optional=True)
    parallelogram_factor: float = f.factor(
        "The on-level factor if policies were written evenly.", places=6
    )


class DeductibleFactors(Table):
    """Loss elimination, for the deductibles above the base that policies have."""

    segment: str = f.segment()
    deductible: int = f.whole("The deductible in dollars.", key=True)
    factor: float = f.factor(
        "Losses at the base deductible over those at this one.", positive=True, high=20
    )
