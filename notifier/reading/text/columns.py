"""Text that keeps its printed positions: a wrapped cell goes on under its own column, not after the row."""

from notifier.reading.text.lines import Line
from notifier.reading.text.tokens import APART, SPACED, WRAPPED, Token

_SLACK = 2


def value_cells(line: Line, name_width: int) -> list[tuple[int, str]]:
    """The cells of a line that stand to the right of the names."""
    return [(left, text) for left, text in line.cells if left >= name_width - _SLACK]


def has_hole(row: Line, left: int, text: str) -> bool:
    """Whether the row has no cell under or over this one."""
    return not any(_overlap(cell, (left, text)) >= 0 for cell in row.cells)


def unwrap(row: Line, index: int, above: list[tuple[int, str]], below: list[tuple[int, str]]) -> list[Token]:
    """The row's words, with the pieces from the lines around it put into their cells."""
    cells = row.cells
    stacks = {cell: [cell[1]] for cell in cells}
    for pieces, is_above in ((above[::-1], True), (below, False)):
        for piece in pieces:
            nearest = max(stacks, key=lambda cell: _overlap(cell, piece))
            stack = stacks.setdefault(nearest if _overlap(nearest, piece) >= 0 else piece, [])
            stack.insert(0 if is_above else len(stack), piece[1])
    tokens = []
    for cell in sorted(stacks):
        if len(stacks[cell]) > 1:
            tokens.append(Token(" ".join(stacks[cell]), index, APART))
        else:
            first, *rest = stacks[cell][0].split()
            tokens += [Token(first, index, APART)]
            tokens += [Token(word, index, WRAPPED if not word[0].isdigit() else SPACED) for word in rest]
    return [*tokens[:-1], tokens[-1]._replace(ends_line=True)]


def _overlap(one: tuple[int, str], other: tuple[int, str]) -> int:
    return min(one[0] + len(one[1]), other[0] + len(other[1])) - max(one[0], other[0])
