"""What only the filer can supply, and has not. The filing shows each item as not provided."""

from ratemaking_assets.folders.memorandum import MEMORANDUM_FILE, memorandum_file
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.presentation import presentation_of
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers.memorandum import read_memorandum


def open_items(review: Review) -> list[Problem]:
    """For a review without errors. A memorandum that cannot be read is one of the items."""
    uses_model = presentation_of(review).uses_catastrophe_model(review)
    problems = []
    if names := review.settings.filing.open_items(uses_catastrophe_model=uses_model):
        cause = f"the filing leaves open: {', '.join(names)}"
        problems.append(
            Problem(cause, "Set them under [filing].", file=review.folder.settings_file)
        )
    try:
        text = read_memorandum(review.folder)
    except InputError as error:
        return [*problems, *error.problems]
    file = memorandum_file(review.folder) or review.folder.path / MEMORANDUM_FILE
    if text.open_topics:
        cause = f"the memorandum leaves open: {', '.join(text.open_topics)}"
        problems.append(Problem(cause, "Write each under a heading of that name.", file=file))
    if text.is_carried:
        cause = "its text is carried from the prior review"
        problems.append(Problem(cause, "Update it, then delete its first line.", file=file))
    return problems
