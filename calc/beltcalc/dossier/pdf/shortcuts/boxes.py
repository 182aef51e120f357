"""Most boxes are plain: in the flow, clear of any float, and with nothing drawn around them."""

from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

from weasyprint.draw.border import draw_border, draw_outline
from weasyprint.draw.color import get_color
from weasyprint.formatting_structure.boxes import Box, LineBox, PageBox
from weasyprint.layout import background, block, percent
from weasyprint.layout.float import avoid_collisions

from beltcalc.dossier.pdf.shortcuts.replacing import Function, once_a_style, replace, replace_everywhere

_SQUARE = {f"border_{end}_{side}_radius": (0, 0) for end in ("top", "bottom") for side in ("left", "right")}
_UNPAINTED = _SQUARE | {"background": None}


def _lengths(resolve: Function) -> Function:
    """A box's margins and sizes follow from its style and its container's size, and thousands of boxes share both."""

    def resolved(box: Any, containing_block: Any) -> None:
        style = box.style
        if not isinstance(box, Box) or isinstance(box, PageBox) or style["border_collapse"] == "collapse":
            resolve(box, containing_block)
            return
        size = (
            (containing_block.width, containing_block.height)
            if isinstance(containing_block, Box)
            else tuple(containing_block)
        )
        known = vars(style).setdefault("lengths", {})
        if size not in known:
            resolve(blank := SimpleNamespace(style=style), size)
            known[size] = vars(blank)
        vars(box).update(known[size])

    return resolved


def _flow(is_in_flow: Function) -> Function:
    return lambda box: (box.style["float"] == "none" and box.style["position"] == "static") or is_in_flow(box)


def _without_floats(avoid: Function) -> Function:
    def room(context: Any, box: Any, container: Any, outer: bool = True) -> Any:
        if context.excluded_shapes or outer or type(box) is not LineBox or container.style["direction"] != "ltr":
            return avoid(context, box, container, outer)
        left = container.content_box_x()
        start, end = left + box.margin_left, left + container.width - box.margin_right
        return start - box.margin_left, box.border_box_y() - box.margin_top, end - start

    return room


def _descendants(box: Any, placeholders: bool = False) -> Iterator[Any]:
    """WeasyPrint hands each box up through a generator for every one of its ancestors."""
    waiting = [box]
    while waiting:
        if isinstance(box := waiting.pop(), Box):
            yield box
            waiting += box.children[::-1]
        else:
            yield from box.descendants(True) if placeholders else [box]


@once_a_style
def _is_unpainted(style: Any) -> bool:
    pictures = style["border_image_source"], style["mask_border_source"], *style["background_image"]
    return (
        all(kind == "none" for kind, _picture in pictures)
        and all((0, "px") in style[corner] for corner in _SQUARE)
        and not (get_color(style, "background_color").alpha or style["box_shadow"])
    )


def _backgrounds(lay_out: Function) -> Function:
    def laid_out(page: Any, box: Any, get_picture: Any, **more: Any) -> None:
        if box is page or not isinstance(box, Box) or not _is_unpainted(box.style):
            lay_out(page, box, get_picture, **more)
            return
        vars(box).update(_UNPAINTED)
        for child in box.all_children():
            laid_out(page, child, get_picture)

    return laid_out


def _borders(draw: Function) -> Function:
    def drawn(stream: Any, box: Any) -> None:
        has_one = box.border_top_width or box.border_right_width or box.border_bottom_width or box.border_left_width
        if has_one or box.style["column_rule_width"] or not _is_unpainted(box.style):
            draw(stream, box)

    return drawn


def _outlines(draw: Function) -> Function:
    def drawn(stream: Any, box: Any) -> None:
        if box.style["outline_width"]:
            draw(stream, box)
            return
        for child in box.children:
            if isinstance(child, Box):
                drawn(stream, child)

    return drawn


def _columns(lay_out: Function) -> Function:
    """Columns are laid out on trial first. That decides nothing if they are neither balanced nor hold footnotes."""

    def laid_out(context: Any, box: Any, *rest: Any) -> Any:
        notes = context.footnotes or context.current_page_footnotes or context.reported_footnotes
        spans = (child.style["column_span"] == "all" for child in box.children)
        outer = vars(context).get("skips_trials")
        context.skips_trials = box.style["column_fill"] == "auto" and not notes and not any(spans)
        result = lay_out(context, box, *rest)
        context.skips_trials = outer
        return result

    return laid_out


def _trials(lay_out: Function) -> Function:
    """A column on trial is given margins to collapse with, and a real one is not. An empty answer ends the trials."""

    def laid_out(context: Any, box: Any, *rest: Any, **more: Any) -> Any:
        if box.is_column and context.skips_trials and rest[6] is not None:
            return (None,) * 6
        return lay_out(context, box, *rest, **more)

    return laid_out


def prepare() -> None:
    replace(Box, "is_in_normal_flow", _flow)
    replace_everywhere(percent.resolve_percentages, _lengths)
    replace_everywhere(avoid_collisions, _without_floats)
    replace(block, "columns_layout", _columns)
    replace(block, "block_box_layout", _trials)
    replace(Box, "descendants", lambda _old: _descendants)
    replace(background, "layout_box_backgrounds", _backgrounds)
    replace_everywhere(draw_border, _borders)
    replace_everywhere(draw_outline, _outlines)
