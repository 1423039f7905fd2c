"""What a personal auto filing says beyond its exhibits."""

from ratemaking_assets.graph.presentation import KeyFigure, Presentation
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT
from ratemaking_assets.lines.personal_auto.presentation.methods import METHODS
from ratemaking_assets.lines.personal_auto.presentation.rate_pages import RATE_PAGES
from ratemaking_assets.schemas.personal_auto import keys as k

IS_REVIEWED = SEGMENT.is_in(k.REVIEWED)
INDICATED = "statewide_indications"

PRESENTATION = Presentation(
    idle_settings=lambda review: () if review.has_records else ["excess"],
    indication=(INDICATED, "experience_ratios"),
    drivers=[
        KeyFigure(INDICATED, "projected_loss_cost"),
        KeyFigure(INDICATED, "present_provision"),
        KeyFigure(INDICATED, "credibility"),
        KeyFigure(INDICATED, "indicated_change"),
        KeyFigure(
            "summary", "indicated_change", "The same, at total limits", SEGMENT == k.FIRST_PARTY
        ),
    ],
    trends=[
        KeyFigure("loss_trends", column, label, IS_REVIEWED)
        for column, label in {
            "state_fit": "Fitted claim cost or pure premium",
            "claim_cost_trend": "Claim cost or pure premium trend used",
            "frequency_fit": "Fitted frequency",
            "frequency_trend": "Frequency trend, selected or default",
            "loss_trend": "Annual loss trend",
        }.items()
    ],
    methods=METHODS,
    rate_pages=RATE_PAGES,
    definitions=("territories",),
    names=lambda review: {
        "territory": dict(review.table("territories")["territory", "name"].drop_nulls().rows())
    },
)
