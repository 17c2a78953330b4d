"""The measures by which a layout is judged: in points or, if named _EM, in shares of the font size."""

# Drawings
THICKEST_RULE = 3.2
"""A thicker rectangle is shading."""
SAME_LINE = 0.25
"""Pieces of one rule lie this close to one another, across their direction."""
PIECE_GAP = 1.0
"""And this close along it."""
TOUCH = 2.5
"""Borders this close meet, or are the two strokes of one border."""
PALE = 180
"""A colour with no channel below this is white or light grey."""

# What a person sees, in shades of grey from 0 to 255
DARK = 128
FAINTEST_TEXT = 20
"""Text that differs less from its ground is not seen."""
FAINTEST_INK = 40
THICKEST_INK_EM = 0.45
SHORTEST_MARK_EM = 0.4
DASH_GAP_EM = 0.35

# Marks, by their height above the baseline
UNDERLINE_EM = (-0.33, 0.08)
STRIKE_EM = (0.08, 0.56)
THICKEST_MARK_EM = 0.25
OVERHANG_EM = 0.4
"""A mark can pass the end of its text by a space."""
EXACT_FIT = 0.45
"""A rule that passes its text by no more was drawn for that text."""
TAB_EM = 0.75
"""A wider gap is a tab or the step to the next column."""

# Text
RUN_GAP = 0.7
WIDEST_LETTER_SPACING = 6.0
KERNING = 0.5
WIDEST_GUTTER = 40.0
SPACE_EM = 0.12
BASELINE_EM = 0.35
"""Baselines this close are one line."""
RAISED_EM = (0.15, 0.65)
RAISED_SIZE = 0.88
"""A superscript is at most this share of the size of the text it belongs to."""
SIGN_SIZE = 0.7
ASCENT_EM = 0.85
DESCENT_EM = 0.25
WATERMARK_SIZE = 28.0
WATERMARK_GREY = 100
CELL_PADDING = 9.0
"""The most that is assumed between a cell's text and its border."""
COLUMN_GAP_EM = 0.5
"""In a table without vertical rules, a wider gap can part two cells."""
WIDE_GAP_EM = 1.2
"""Justified text is not stretched this far."""
LINE_PITCH_EM = 1.55
"""Lines further apart are not one paragraph, unless the whole page is spaced so."""
CELL_PITCH_EM = 1.7
BALLOON_PITCH_EM = 3.0
"""A balloon can hold an empty line."""

# Shares of the page
MARGIN_SHARE = 0.12
LOGO_SHARE = 0.17
HEADER_SHARE = 0.25
CHANGE_BAR_SHARE = 0.04
"""Of a table's width."""
BALLOON_SHARE = 0.55
"""Balloons stand further to the right."""
SCAN_SHARE = 0.5
PICTURE_SHARE = 0.04
