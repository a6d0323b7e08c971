"""Plays the part of the tracer's script, with Pillow in place of a canvas."""

import base64
import html
import io
import json
import re

import numpy as np
from PIL import Image

from support.pages import Reader


def _matrix(framing):
    return np.array(framing.split(",")[:9], float).reshape(3, 3)


def projected(framing, place):
    x, y, depth = _matrix(framing) @ (*place, 1)
    return f"{x / depth},{y / depth}"


def data_address(image, kind="jpeg"):
    file = io.BytesIO()
    image.save(file, kind, quality=40)
    return f"data:image/{kind};base64,{base64.b64encode(file.getvalue()).decode()}"


class Tracer(Reader):
    """Places are in the pixels of the picture as it was opened."""

    def __init__(self, image=None, size=(900, 640)):
        super().__init__("workbench")
        self.image = image
        width, height = image.size if image else size
        self.press("tool", "digitiser:pumps.1").press("picture", f"{width},{height},1")

    @property
    def facts(self):
        return json.loads(html.unescape(re.search('data-tracing="([^"]*)"', self.html)[1]))

    @property
    def prompt(self):
        return html.unescape(re.search('id="prompt">([^<]*)', self.html)[1])

    @property
    def pump(self):
        return self.session.page.project.document["pumps"][0]

    def points(self, quantity="head"):
        """The pump's flows and values, as numbers."""
        rows = (point for point in self.pump["points"] if quantity in point)
        return [tuple(float(row[name].split()[0]) for name in ("flow", quantity)) for row in rows]

    def tap(self, *places):
        for place in places:
            self.press("tap", projected(self.facts["shown"], place))
        return self

    def axis(self, quantity, unit, ticks):
        """Mark ticks, which are given as places by their values."""
        self.press("step", f"{quantity}:axis").tap(*ticks.values())
        for number, value in enumerate(ticks, 1):
            self.type(f"{quantity}-{number}", str(value))
        return self.type(f"{quantity}-unit", unit)

    def _framed(self, framing):
        back, size = np.linalg.inv(_matrix(framing)), tuple(map(int, framing.split(",")[9:]))
        numbers = (back / back[2, 2]).ravel()[:8].tolist()
        return self.image.transform(size, Image.PERSPECTIVE, numbers, Image.BILINEAR, 1, "white")

    def use(self):
        framing = self.facts["toKeep"]
        return self.press("use", f"{framing} {data_address(self._framed(framing))}")

    def follow(self, place):
        framing = self.facts["toFollow"]
        name = f"{framing},{projected(framing, place)},20"
        return self.upload(name, "", self._framed(framing).tobytes())
