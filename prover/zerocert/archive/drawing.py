"""Where the boxes and arrows of the lemma graph go. Lemmas stand to the left of what rests on them."""

import textwrap
from collections.abc import Mapping
from statistics import fmean
from typing import NamedTuple

from .entries import Entry

WIDTH, HEIGHT = 216, 44  # of a box, in pixels
_ACROSS, _DOWN = WIDTH + 64, HEIGHT + 12
_LINE = 30  # characters


class Box(NamedTuple):
    entry: Entry
    x: int
    y: int
    lines: list[str]


class Drawing(NamedTuple):
    width: int
    height: int
    boxes: list[Box]
    arrows: list[str]
    """SVG paths."""


def draw(layers: list[list[str]], entries: Mapping[str, Entry]) -> Drawing:
    """One connected part. Each box stands near the mean height of its lemmas, which keeps crossings few."""
    tallest = max(map(len, layers))
    boxes: dict[str, Box] = {}

    def height(hash: str) -> tuple[float, str]:
        return fmean([boxes[lemma].y for lemma in entries[hash].cites] or [0]), entries[hash].title

    for column, layer in enumerate(layers):
        top = (tallest - len(layer)) // 2 * _DOWN  # all columns share rows, which leaves the gaps free
        for row, hash in enumerate(sorted(layer, key=height)):
            lines = textwrap.wrap(entries[hash].title, _LINE, max_lines=2, placeholder=" …")
            boxes[hash] = Box(entries[hash], column * _ACROSS, top + row * _DOWN, lines)
    arrows = [_arrow(boxes[lemma], box) for box in boxes.values() for lemma in box.entry.cites]
    return Drawing(
        (len(layers) - 1) * _ACROSS + WIDTH, (tallest - 1) * _DOWN + HEIGHT, [*boxes.values()], arrows
    )


def _arrow(start: Box, end: Box) -> str:
    """An arrow that passes a column runs in the gap below a row, so as not to seem to touch its boxes."""
    x, y, last_x, last_y = start.x + WIDTH, start.y + HEIGHT // 2, end.x - 2, end.y + HEIGHT // 2
    if end.x - start.x == _ACROSS:
        return f"M{x} {y}{_bend(x, y, last_x, last_y)}"
    lane, gap = y + _DOWN // 2, _ACROSS - WIDTH
    return f"M{x} {y}{_bend(x, y, x + gap, lane)}H{end.x - gap}{_bend(end.x - gap, lane, last_x, last_y)}"


def _bend(x: int, y: int, last_x: int, last_y: int) -> str:
    middle = (x + last_x) // 2
    return f"C{middle} {y} {middle} {last_y} {last_x} {last_y}"
