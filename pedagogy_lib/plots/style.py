"""The look shared by every figure in the book."""

from typing import Any

import matplotlib as mpl
from cycler import cycler

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, VERMILION = "#0072b2", "#e69f00", "#009e73", "#d55e00"
PURPLE, SKY, INK, GREY = "#cc79a7", "#56b4e9", "#1f2933", "#7b8794"
PALETTE = (BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY)
STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.titlesize": "medium",
    "axes.titlelocation": "left",
    "text.color": INK,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "figure.figsize": (7.0, 3.0),
    "figure.dpi": 130,
    "figure.constrained_layout.use": True,
    "font.size": 9.5,
    "legend.frameon": False,
    "lines.linewidth": 1.5,
}


def use_style() -> None:
    """Give matplotlib the book's colours, sizes and plain axes."""
    mpl.rcParams.update(STYLE)


def literal(text: object) -> str:
    """A user's text, escaped so that matplotlib shows it as typed and not as maths."""
    return str(text).replace("$", r"\$")
