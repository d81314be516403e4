"""Horizontal bar charts as plain text."""

from collections.abc import Sequence


def draw(rows: Sequence[tuple[str, int]], width: int = 20) -> list[str]:
    """Return one line for each (label, count); the longest bar is `width` wide."""
    margin = max((len(label) for label, _ in rows), default=0)
    largest = max([1, *(count for _, count in rows)])
    return [f"{label:<{margin}} {'#' * (count * width // largest)} {count}" for label, count in rows]
