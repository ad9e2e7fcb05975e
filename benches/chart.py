"""Draws ratios of times as bars on a logarithmic scale."""

import math
from html import escape

WIDTH, LABELS, ROW, TOP = 640, 190, 20, 44
TICKS = [0.125, 0.25, 0.5, 1, 2]


def position(ratio: float) -> float:
    share = math.log(ratio / TICKS[0]) / math.log(TICKS[-1] / TICKS[0])
    return LABELS + 40 + (WIDTH - LABELS - 80) * min(max(share, 0), 1)


def text(x: float, y: float, anchor: str, words: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(words)}</text>'


def chart(title: str, ratios: dict[str, float]) -> str:
    bottom = TOP + ROW * len(ratios)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 12}"'
        ' font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        text(WIDTH / 2, 16, "middle", title),
    ]
    for tick in TICKS:
        colour = "black" if tick == 1 else "#ddd"
        parts.append(f'<path d="M{position(tick):.0f} {TOP - 4}V{bottom}" stroke="{colour}"/>')
        parts.append(text(position(tick), TOP - 8, "middle", str(tick)))
    for row, (name, ratio) in enumerate(ratios.items()):
        y, end, wins = TOP + ROW * row + ROW / 2, position(ratio), ratio < 1
        colour = "#2a7ab0" if wins else "#d0642c"
        parts += [
            text(LABELS - 8, y + 4, "end", name),
            f'<path d="M{position(1):.0f} {y:.0f}H{end:.0f}" stroke="{colour}" stroke-width="12"/>',
            text(end + (-4 if wins else 4), y + 4, "end" if wins else "start", f"{ratio:.2f}"),
        ]
    return "\n".join([*parts, "</svg>\n"])
