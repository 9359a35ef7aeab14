"""One look for every figure, and the way a figure goes into a page."""

import base64
import io

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..scenes.layout import FONT, WIDTH
from ..scenes.shapes import PALETTE
from ..tabular import inert

#: A scene's unit is one point, so text is the same size in SVG and in matplotlib.
POINTS_PER_INCH = 72
#: The width of a figure on a wide page, in CSS pixels.
SHOWN_WIDTH = 540


def colour(name: str) -> str:
    """One of the book's colours: blue, orange, purple, olive, earned, charged, grey or ink."""
    return PALETTE[name][0]


def use_style() -> None:
    matplotlib.rcParams.update(
        {
            "font.size": FONT - 1,
            "text.color": colour("ink"),
            "text.parse_math": False,
            "axes.edgecolor": colour("grey"),
            "axes.labelcolor": colour("ink"),
            "axes.titlesize": "medium",
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.axisbelow": True,
            "grid.color": colour("grid"),
            "lines.linewidth": 2,
            "xtick.color": colour("grey"),
            "ytick.color": colour("grey"),
        }
    )


def blank(height: float) -> Figure:
    use_style()
    return Figure(figsize=(WIDTH / POINTS_PER_INCH, height / POINTS_PER_INCH))


def figure(height: float = 250) -> tuple[Figure, Axes]:
    """A figure of the book's width, with one pair of axes. ``height`` is in points."""
    fig = blank(height)
    fig.set_layout_engine("constrained")
    return fig, fig.add_subplot()


def show(fig: Figure, caption: str, alt: str) -> None:
    """Display a figure in a notebook, with a caption that says what to see, and alternative text."""
    from IPython.display import publish_display_data

    image = io.BytesIO()
    fig.savefig(image, format="png", dpi=180, metadata={"Software": None})
    publish_display_data(
        {"image/png": base64.b64encode(image.getvalue()).decode(), "text/plain": alt},
        {"image/png": {"width": SHOWN_WIDTH, "alt": alt}},
    )
    html = f'<p class="figure-caption tex2jax_ignore"><em>{inert(caption)}</em></p>'
    publish_display_data({"text/html": html, "text/plain": caption})
