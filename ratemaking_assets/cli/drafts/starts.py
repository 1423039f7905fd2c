"""What a new review starts from: nothing, an example, another state, or the last review."""

from datetime import date
from pkgutil import resolve_name
from typing import Any

from ratemaking_assets.cli.drafts.draft import Draft, DraftTable, csv_bytes
from ratemaking_assets.cli.drafts.settings_text import settings_text, stated_values
from ratemaking_assets.folders.files import entries
from ratemaking_assets.folders.folder import PREVIOUS_SELECTIONS, ReviewFolder
from ratemaking_assets.folders.memorandum import MEMORANDUM_FILE, memorandum_file
from ratemaking_assets.folders.memorandum import carried as carried_text
from ratemaking_assets.graph import Line, Review
from ratemaking_assets.graph.declarations import SELECTIONS, SUMMARY
from ratemaking_assets.lines import open_review
from ratemaking_assets.lines.common.roll_forward import Plan, Roll, kept, renewed
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers.formats.encodings import encoding_of
from ratemaking_assets.schemas.fields import label_of
from ratemaking_assets.settings.model import FORMAT_VERSION

# Triangles are written cumulative and in dollars, and the others belong to one filing.
NOT_CARRIED = (
    "triangles.",
    "filing.peer_reviewer",
    *(f"filing.{issuer}_tracking_number" for issuer in ("company", "serff", "state")),
)


def example_of(line: Line) -> Review:
    if line.example is None:
        raise InputError(Problem(f"{line.name} has no example", "Start from a blank review."))
    return open_review(line.example)


def blank(line: Line, folder: ReviewFolder, title: str | None = None) -> Draft:
    """Writes no empty file of records, which would make the review start from records."""
    usual = _plan(line).usual or line.inputs
    tables = {
        name: DraftTable(
            node.schema.no_rows(), "Optional." if node.optional else "Required.", node.multistate
        )
        for name, node in line.inputs.items()
        if name in usual and name not in line.records
    }
    remarks = ["Fill in the required settings in review.toml. README.md describes every table."]
    values = {"title": title} if title and "title" in line.settings.model_fields else {}
    return Draft(line, folder, _settings(line, folder, values), tables, remarks)


def copied(example: Review, folder: ReviewFolder) -> Draft:
    """The published figures are copied only for the example's own state."""
    source = example.folder
    tables = {
        name: DraftTable(example.table(name), "Copied.", found[0].parent != source.path, found[0])
        for name in example.line.inputs
        if (found := source.files_of(name))
    }
    names = entries(source.published) if folder.state == source.state else []
    files = [*(source.published / name for name in names), *filter(None, [memorandum_file(source)])]
    for name in example.line.records:  # small in an example, and copied as they are
        files += source.files_of(name)
        tables.pop(name, None)
    others = {file.relative_to(source.path).as_posix(): file.read_bytes() for file in files}
    settings = source.settings_file.read_text(encoding="utf-8")
    remarks = [f"All figures are those of the example, {source}."]
    return Draft(example.line, folder, settings, tables, remarks, others)


def rolled(last: Review, folder: ReviewFolder) -> Draft:
    """From another state, only the settings and the multistate tables carry over."""
    line, roll, plan = last.line, Roll(last, folder.review_date), _plan(last.line)
    _check_dates_and_line(roll, folder)
    is_same_state = folder.state == last.folder.state
    old, values = stated_values(last.settings), _moved_settings(roll)
    if roll.months:
        values |= plan.settings(roll)
    values = {name: value for name, value in values.items() if not name.startswith(NOT_CARRIED)}
    if is_same_state and "prior_effective_date" in values:
        values["prior_effective_date"] = last.settings.effective_date
    remarks = [f"The settings are from {last.folder}. Check that they apply to {folder}."]
    remarks += [
        f"{name} is now {value} (it was {old.get(name, 'not set')})."
        for name, value in values.items()
        if value != old.get(name)
    ]
    others = {}
    if not (selections := last.table(SELECTIONS)).is_empty():
        others[PREVIOUS_SELECTIONS] = csv_bytes(selections)
        remarks.append(
            f"Selections are not carried forward. The {len(selections)} of {last.folder} are in "
            f"{PREVIOUS_SELECTIONS}: copy those that still apply to selections, then delete it."
        )
    if file := memorandum_file(last.folder):
        text = carried_text(file.read_text(encoding=encoding_of(file)), last.folder.review_date)
        others[MEMORANDUM_FILE] = text.encode()
        remarks.append(f"{MEMORANDUM_FILE} is the last review's. Update it.")
    tables = _carried(roll, plan, blank(line, folder).tables, is_same_state)
    return Draft(line, folder, _settings(line, folder, values), tables, remarks, others)


def _carried(
    roll: Roll, plan: Plan, blanks: dict[str, DraftTable], is_same_state: bool
) -> dict[str, DraftTable]:
    last, tables = roll.last, dict(blanks)
    for name, node in last.line.inputs.items():
        found = last.folder.files_of(name)
        applies = name != SELECTIONS and (is_same_state or node.multistate)
        if found and name in last.line.records:
            tables[name] = DraftTable(node.schema.no_rows(), "Replace it with the new records.")
        elif last.step(name):
            tables.pop(name, None)  # it is derived from the records
        elif applies and name not in last.line.records:
            carry = plan.carry(name) if is_same_state or name not in plan.filed else renewed
            carried = (carry if roll.months else kept)(roll, name)
            if not carried.rows.is_empty():
                is_shared = any(last.folder.path not in file.parents for file in found)
                tables[name] = DraftTable(carried.rows, carried.note, is_shared)
    return tables


def _moved_settings(roll: Roll) -> dict[str, Any]:
    values = stated_values(roll.last.settings)
    return {name: roll.moved(of) if isinstance(of, date) else of for name, of in values.items()}


def _check_dates_and_line(roll: Roll, folder: ReviewFolder) -> None:
    last = roll.last.folder
    if last.line != folder.line:
        cause, fix = f"it is a review of {last.line}", f"Name a review of {folder.line}."
    elif last.kind != folder.kind:
        cause, fix = f"its kind is {last.kind}, not {folder.kind}", "Leave out --kind."
    elif roll.months < 0 or (roll.months == 0 and last.state == folder.state):
        cause, fix = f"it is not before {folder.review_date}", "Name a later date."
    else:
        roll.last.tables([SUMMARY, SELECTIONS])
        return
    raise InputError(Problem(cause, fix, file=last.path))


def _plan(line: Line) -> Plan:
    plan: Plan = resolve_name(line.roll_forward) if line.roll_forward else Plan()
    return plan


def _settings(line: Line, folder: ReviewFolder, values: dict[str, Any]) -> str:
    """Example values come from the line's example, with its dates moved to this review's."""
    examples: dict[str, Any] = {}
    if line.example:
        examples = _moved_settings(Roll(example_of(line), folder.review_date))
    title = f"{label_of(folder.line)}, {folder.state}, experience through {folder.review_date}."
    stated: dict[str, Any] = {"format_version": FORMAT_VERSION, **values}
    if folder.line != line.name:
        stated["kind"] = line.name
    return settings_text(line.settings, title, stated, examples)
