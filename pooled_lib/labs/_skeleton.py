"""A lab's HTML before its script runs. The picture comes first, and then what changes it."""

from collections.abc import Mapping
from html import escape

from .._support.checks import Message
from ._lab import Lab
from .controls import Control

_IN_SIGHT = 3


def skeleton(lab: Lab, opening: Message, name: str, picture: str = "", link: bool = False) -> str:
    """A lab's HTML, which shows the `opening` scene.

    `name` starts each id. `picture` is HTML for the opening chart, and `link` offers links.
    """
    summary = escape(opening["summary"])
    size = opening.get("wide")
    stage = f' style="--aspect:{size["width"] / size["height"]:.4f}"' if size else " hidden"
    return (
        '<div class="lab-frame">'
        f'<p class="lab-title" id="{name}-title"><span>Lab</span> {escape(lab.title)}</p>'
        f'<div class="lab-main"><div class="lab-stage"{stage}>'
        f'<div class="lab-figure" role="img" aria-label="{summary}">{picture}</div></div>'
        f'<div class="lab-board">{opening.get("board", "")}</div></div>'
        f'<p class="lab-summary" aria-live="polite">{summary}</p>'
        f'<div class="lab-side">{_player(lab)}{_controls(lab, name)}'
        f'<div class="lab-files"></div>{_presets(lab)}</div>'
        f'<div class="lab-foot">{_actions(lab, link)}<div class="pooled-status">'
        "<span>The controls need JavaScript and a web server.</span></div></div>"
        '</div><div class="lab-code" translate="no" hidden></div>'
    )


def _group(kind: str, name: str, inside: str) -> str:
    opening = f'<fieldset class="lab-{kind}" aria-label="{name}" disabled>'
    return f"{opening}{inside}</fieldset>" if inside else ""


def _buttons(actions: Mapping[str, str]) -> str:
    buttons = (f'<button type="button" data-action="{a}">{x}</button>' for a, x in actions.items())
    return "".join(buttons)


def _player(lab: Lab) -> str:
    steps = {"back": "◂ Back", "step": "Step ▸", "play": "Play"} if lab.timeline else {}
    return _group("player", "Step through", _buttons(steps))


def _presets(lab: Lab) -> str:
    buttons = (
        f'<button type="button" data-preset="{k}" aria-pressed="false">{escape(words)}</button>'
        for k, words in enumerate((preset.question for preset in lab.presets), 1)
    )
    return _group("presets", "Questions to try", "".join(buttons))


def _actions(lab: Lab, link: bool) -> str:
    at_hand, menu = {"undo": "Undo", "reset": "Reset"}, {"full": "Full screen"}
    if lab._each("seeds"):
        at_hand["draw"] = "Fresh draw"
    if lab.code:
        menu["code"] = "Show code"
    menu["save"] = "Save figure"
    if link:
        menu |= {"link": "Copy link", "embed": "Embed in a page"}
    folded = (
        f'<details class="lab-menu"><summary>Menu</summary><div>{_buttons(menu)}</div></details>'
    )
    return _group("actions", "Actions", _buttons(at_hand) + folded)


def _controls(lab: Lab, name: str) -> str:
    rows = {x.name: row for x in lab.controls if (row := _row(x, escape(f"{name}-{x.name}")))}
    in_sight = [x for x in rows if x not in lab.more][:_IN_SIGHT]
    shown = "".join(rows[x] for x in in_sight)
    folded = "".join(rows[x] for x in rows if x not in in_sight)
    more = f'<details class="lab-more"><summary>More</summary>{folded}</details>' if folded else ""
    return _group("controls", "Controls", shown + more)


def _row(control: Control, field: str) -> str:
    if not (inside := control._input(field)):
        return ""
    kind = type(control).__name__.lower()
    return (
        f'<div class="lab-control" data-control="{escape(control.name)}" data-kind="{kind}">'
        f'{inside}<p class="lab-message" id="{field}-message" role="alert"></p></div>'
    )
