"""Reads `memorandum.md`, the filer's own text, into the sections of the actuarial memorandum."""

from dataclasses import dataclass, field
from enum import StrEnum

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from ratemaking_assets.folders.file_errors import unopened
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.memorandum import is_carried, memorandum_file
from ratemaking_assets.folders.names import letters
from ratemaking_assets.problems import InputError
from ratemaking_assets.readers import limits
from ratemaking_assets.readers.formats.encodings import encoding_of

MOST_BYTES = 500_000
TITLES = ("memorandum", "actuarialmemorandum")


class Topic(StrEnum):
    PROPOSAL = "Proposal"
    DRIVERS = "Main drivers"
    TRENDS = "Trends"
    CHANGES = "Changes from the prior review"
    DATA = "Data"
    METHODS = "Methods"
    CATASTROPHES = "Catastrophe models"
    JUDGMENT = "Judgment"
    ACKNOWLEDGMENT = "Actuary’s acknowledgment"


OTHER_HEADINGS = {
    Topic.PROPOSAL: ("purpose", "summary", "introduction"),
    Topic.DRIVERS: ("drivers",),
    Topic.TRENDS: ("trend",),
    Topic.CHANGES: ("changes", "changes in method", "changes of method", "prior review"),
    Topic.DATA: ("data quality",),
    Topic.METHODS: ("method", "methodology"),
    Topic.CATASTROPHES: ("catastrophe model", "catastrophes"),
    Topic.JUDGMENT: ("judgement", "selections"),
    Topic.ACKNOWLEDGMENT: (
        "acknowledgment",
        "acknowledgement",
        "actuary's acknowledgement",
        "certification",
    ),
}
TOPICS = {letters(name): topic for topic in Topic for name in (topic, *OTHER_HEADINGS[topic])}
FILERS_TOPICS = (Topic.CHANGES, Topic.DATA, Topic.ACKNOWLEDGMENT)  # shown as open without text


@dataclass(frozen=True)
class FilerText:
    """Markdown blocks by section: a `Topic`, or else a heading of the filer's own."""

    sections: dict[str, list[SyntaxTreeNode]] = field(default_factory=dict)
    is_carried: bool = False

    @property
    def open_topics(self) -> list[Topic]:
        return [topic for topic in FILERS_TOPICS if not self.sections.get(topic)]


def read_memorandum(folder: ReviewFolder) -> FilerText:
    """Text above the first heading goes with the proposal. Comments are left out."""
    text = _text(folder)
    parser = MarkdownIt("commonmark").enable("table")
    blocks = [
        block
        for block in SyntaxTreeNode(parser.parse(text)).children
        if not is_comment(block) and letters(_heading(block)) not in TITLES
    ]
    levels = [block.tag for block in blocks if block.type == "heading"]
    known = [block.tag for block in blocks if letters(_heading(block)) in TOPICS]
    level = min(known or levels, default="")
    sections: dict[str, list[SyntaxTreeNode]] = {}
    section: str = Topic.PROPOSAL
    for block in blocks:
        if (heading := _heading(block)) and block.tag <= level:
            section = TOPICS.get(letters(heading), heading)
            sections.setdefault(section, [])
        else:
            sections.setdefault(section, []).append(block)
    return FilerText(sections, is_carried(text))


def is_comment(node: SyntaxTreeNode) -> bool:
    markup = node.content.strip() if node.type in ("html_block", "html_inline") else ""
    return markup.startswith("<!--") and markup.find("-->") == len(markup) - len("-->")


def _heading(block: SyntaxTreeNode) -> str:
    if block.type != "heading":
        return ""
    return "".join(
        node.content for node in block.children[0].walk() if node.type != "inline" and node.token
    )


def _text(folder: ReviewFolder) -> str:
    if (file := memorandum_file(folder)) is None:
        return ""
    try:
        limits.enforce(MOST_BYTES, file.stat().st_size, "bytes", file)
        return file.read_text(encoding=encoding_of(file))
    except OSError as error:
        raise InputError(unopened(file, error)) from None
