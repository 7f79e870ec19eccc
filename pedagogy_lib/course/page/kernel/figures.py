"""The page's matplotlib backend: a figure is shown by ``plt.show()``, or when its cell ends."""

import builtins

from matplotlib import pyplot
from matplotlib.backends.backend_agg import FigureCanvasAgg

FigureCanvas = FigureCanvasAgg


def show(*, block: bool | None = None) -> None:
    try:
        vars(builtins)["display"](*map(pyplot.figure, pyplot.get_fignums()))
    finally:
        pyplot.close("all")
