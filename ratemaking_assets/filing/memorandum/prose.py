"""Blocks of prose, as `prose.typ` reads them. Text is data here, and never markup."""

from collections.abc import Iterable, Iterator

from markdown_it.tree import SyntaxTreeNode

from ratemaking_assets.readers.memorandum import is_comment

Prose = tuple[object, ...]  # a kind, then its details
Span = tuple[str, tuple[str, ...]]  # text and its styles


def heading(text: str, level: int = 3) -> Prose:
    return ("heading", level, text)


def paragraph(text: str, lead: str = "") -> Prose:
    """`lead` is a run-in heading."""
    return ("paragraph", [(f"{lead}. ", ("strong",))] * bool(lead) + [(text, ())])


def bullets(items: Iterable[str]) -> Prose:
    return ("list", None, [[paragraph(item)] for item in items])


def left_open(text: str) -> Prose:
    return ("open", text)


def from_markdown(nodes: Iterable[SyntaxTreeNode]) -> list[Prose]:
    """Keeps emphasis, lists and tables. HTML is shown as typed, and no link is opened."""
    return [block for node in nodes if not is_comment(node) for block in _blocks(node)]


def _blocks(node: SyntaxTreeNode) -> Iterator[Prose]:
    match node.type:
        case "heading":
            yield heading("".join(text for text, _ in _spans(node)), level=4)
        case "paragraph":
            yield ("paragraph", list(_spans(node)))
        case "bullet_list" | "ordered_list":
            start = node.attrs.get("start", 1) if node.type == "ordered_list" else None
            yield ("list", start, [from_markdown(item.children) for item in node.children])
        case "blockquote":
            yield ("quote", from_markdown(node.children))
        case "table":
            rows = [row for group in node.children for row in group.children]
            yield ("table", [[list(_spans(cell)) for cell in row.children] for row in rows])
        case "fence" | "code_block" | "html_block":
            yield ("paragraph", [(node.content.rstrip("\n"), ("code",))])


def _spans(node: SyntaxTreeNode, styles: tuple[str, ...] = ()) -> Iterator[Span]:
    for child in node.children:
        match child.type:
            case "softbreak" | "hardbreak":
                yield (" " if child.type == "softbreak" else "\n"), ()
            case "strong" | "em":
                yield from _spans(child, (*styles, child.type))
            case "code_inline":
                yield child.content, (*styles, "code")
            case "link" | "image":
                spans = list(_spans(child, styles))
                target = child.attrs.get("href") or child.attrs.get("src")
                is_bare = child.markup == "autolink" or not target
                yield from spans if is_bare else [*spans, (f" ({target})", styles)]
            case "inline":
                yield from _spans(child, styles)
            case _ if not is_comment(child):
                yield child.content, styles
