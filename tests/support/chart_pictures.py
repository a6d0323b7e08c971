"""Pictures of charts that are drawn from known formulas. Both axes run from 0 to 1."""

import io
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

SIZE = (900, 640)
LEFT, TOP, RIGHT, BOTTOM = 70, 40, 850, 580
# Lines are drawn this many times too large, and reduced, to give them soft edges.
_FINE = 2


def pixel(flow, value):
    return LEFT + flow * (RIGHT - LEFT), BOTTOM - value * (BOTTOM - TOP)


def values(place):
    return (place[0] - LEFT) / (RIGHT - LEFT), (BOTTOM - place[1]) / (BOTTOM - TOP)


@dataclass
class Line:
    """`dash` is the length of a dash and of a space, in pixels."""

    formula: object
    start: float = 0.0
    end: float = 0.9
    colour: str = "black"
    width: float = 2.5
    dash: tuple = ()

    def places(self):
        flows = np.linspace(self.start, self.end, 1500)
        return np.array([pixel(flow, self.formula(flow)) for flow in flows])

    def miss(self, place):
        """How far a pixel is from the line, as a share of full scale."""
        return np.hypot(*((self.places() - place) / (RIGHT - LEFT, BOTTOM - TOP)).T).min()


def chart(lines, grid="#bbb", grid_width=1, cells=10, paper="white", labels=(), frame="black"):
    """Each label is a flow, a value and a text, which hides what is under it."""
    image = Image.new("RGB", (SIZE[0] * _FINE, SIZE[1] * _FINE), paper)
    pen, font = ImageDraw.Draw(image), ImageFont.load_default(15 * _FINE)

    def draw(places, colour, width):
        points = [(x * _FINE, y * _FINE) for x, y in places]
        pen.line(points, colour, round(width * _FINE), joint="curve")

    def fine(flow, value):
        return tuple(_FINE * each for each in pixel(flow, value))

    for share in np.linspace(0, 1, cells + 1) if grid else ():
        draw([pixel(share, 0), pixel(share, 1)], grid, grid_width)
        draw([pixel(0, share), pixel(1, share)], grid, grid_width)
    for share in np.linspace(0, 1, 6):
        pen.text(fine(share, -0.03), f"{100 * share:.0f}", frame, font, "mm")
        pen.text(fine(-0.01, share), f"{50 * share:.0f}", frame, font, "rm")
    draw([pixel(*corner) for corner in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))], frame, 2)
    for line in lines:
        places = line.places()
        along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(places, axis=0).T))])
        on, off = line.dash or (1e9, 0)
        for start in np.arange(0, along[-1], on + off):
            piece = places[(start <= along) & (along <= start + on)]
            draw([*piece[::8], piece[-1]] if len(piece) else [], line.colour, line.width)
    for flow, value, text in labels:
        pen.rectangle(pen.textbbox(fine(flow, value), f" {text} ", font, "mm"), paper)
        pen.text(fine(flow, value), text, frame, font, "mm")
    return image.reduce(_FINE)


def as_jpeg(image, quality):
    file = io.BytesIO()
    image.save(file, "JPEG", quality=quality)
    return Image.open(file)


def photographed(image, seed=0):
    """Blurred, grainy and yellowish, with light that fades across it and a shadow's edge."""
    y, x = np.mgrid[: image.height, : image.width]
    light = (0.95 - 0.35 * x / image.width) * (1 - 0.3 / (1 + np.exp((900 - x - 1.5 * y) / 25)))
    lit = (25 + 0.9 * np.array(image.filter(ImageFilter.GaussianBlur(0.8)))) * light[..., None]
    grainy = lit * (1, 0.95, 0.82) + np.random.default_rng(seed).normal(0, 4, lit.shape)
    return as_jpeg(Image.fromarray(grainy.clip(0, 255).astype("uint8")), 70)


def from_an_angle(image):
    """The picture in perspective, and a function that gives where a flow and a value went."""
    matrix = np.array([[0.95, 0.16, 10], [-0.05, 1.05, 60], [-0.00012, 0.0003, 1]])
    back = np.linalg.inv(matrix)
    numbers = (back / back[2, 2]).ravel()[:8].tolist()
    turned = image.transform((1000, 700), Image.PERSPECTIVE, numbers, Image.BILINEAR, 1, "grey")

    def place(flow, value):
        x, y, depth = matrix @ (*pixel(flow, value), 1)
        return float(x / depth), float(y / depth)

    return turned, place
