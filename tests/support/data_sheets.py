"""Data sheets in PDF, drawn from known formulas. Flows are in m³/h."""

import zlib

BLUE, BLACK, GREY, RED = "0 0.3 0.6", "0 0 0", "0.8 0.8 0.8", "0.8 0 0"
LAST_FLOW = 40
DIAMETERS = (200, 180, 160)


def head(flow, ratio=1):
    """In m, with the impeller or the speed scaled by `ratio`."""
    return 50 * ratio**2 - 0.015 * flow**2


def efficiency(flow):
    """In per cent. The best is 70, at 28 m³/h."""
    return 70 * flow / 28 * (2 - flow / 28)


def power(flow, ratio=1):
    """At the shaft, in kW: ρgQH/η, with the flow cancelled so that it holds at shut-off."""
    return (
        998.2 * 9.80665 / 3.6e6 * head(flow, ratio) * 28 * ratio / (0.7 * (2 - flow / 28 / ratio))
    )


def npsh(flow):
    return 1.5 + 0.002 * flow**2


def stream(content, entries="", *, packed=True):
    data = content.encode("cp1252") if isinstance(content, str) else content
    data, entries = (
        (zlib.compress(data), f"{entries}/Filter/FlateDecode") if packed else (data, entries)
    )
    return f"<<{entries}/Length {len(data)}>>\nstream\n".encode() + data + b"\nendstream"


def pdf_file(*pages, entries="", forms=(), trailer="", catalogue=""):
    """A4 pages with these contents. `forms` are streams, which are named /X0, /X1 and so on."""
    first = 4 + len(forms)
    names = "".join(f"/X{n} {4 + n} 0 R" for n in range(len(forms)))
    kids = " ".join(f"{first + 2 * n} 0 R" for n in range(len(pages)))
    objects = [
        f"<</Type/Catalog/Pages 2 0 R{catalogue}>>".encode(),
        f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>".encode(),
        b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
        *forms,
    ]
    for number, content in enumerate(pages):
        resources = f"/Resources<</Font<</F 3 0 R>>/XObject<<{names}>>>>"
        page = f"/Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]{resources}{entries}"
        objects += [f"<<{page}/Contents {first + 2 * number + 1} 0 R>>".encode(), stream(content)]
    body, places = b"%PDF-1.4\n", ""
    for number, each in enumerate(objects, 1):
        places += f"{len(body):010} 00000 n \n"
        body += b"%d 0 obj\n%b\nendobj\n" % (number, each)
    count = len(objects) + 1
    end = f"trailer\n<</Size {count}/Root 1 0 R{trailer}>>\nstartxref\n{len(body)}\n%%EOF\n"
    return body + f"xref\n0 {count}\n0000000000 65535 f \n{places}{end}".encode()


def text(x, y, words, size=8, colour=BLACK, align=0):
    """Text that starts at x. An `align` of 0.5 centres figures there, and 1 ends them there."""
    x -= align * size * sum(0.278 if letter in ".," else 0.556 for letter in words)
    escaped = words.replace("(", r"\(").replace(")", r"\)")
    return f"BT {colour} rg /F {size} Tf {x:.2f} {y:.2f} Td ({escaped}) Tj ET\n"


def line(points, colour=BLACK, width=1, dash=""):
    path = " l ".join(f"{x:.2f} {y:.2f}" for x, y in points).replace(" l ", " m ", 1)
    return f"{colour} RG {width} w [{dash}] 0 d {path} l S\n"


class Plot:
    """A frame with a grid. `spread` takes a share of the flow axis to a share of its length."""

    def __init__(
        self, bottom=450, height=280, flows=range(0, 50, 5), left=90, width=400, spread=None
    ):
        self.left, self.bottom, self.width, self.height = left, bottom, width, height
        self.flows, self.spread = flows, spread or (lambda share: share)
        self.content = f"{BLACK} RG 0.6 w [] 0 d {left} {bottom} {width} {height} re S\n"
        for flow in flows:
            x = self.x(flow)
            self.content += line([(x, bottom - 3), (x, bottom + height)], GREY, 0.4)

    def x(self, flow):
        return self.left + self.width * self.spread(flow / self.flows[-1])

    def flow_axis(self, title="Q [m³/h]", ticks=None, factor=1, drop=0, write=str):
        for number in ticks or self.flows:
            x, y = self.x(number * factor), self.bottom - drop
            self.content += line([(x, y), (x, y - 3)], width=0.5)
            self.content += text(x, y - 12, write(number), align=0.5)
        self.content += text(self.left + self.width + 20, self.bottom - drop - 12, title)

    def axis(self, title, ticks, *, right=False, top=None, out=0, colour=BLACK, write=str):
        """Draws a value axis, and returns the function that places a flow and a value."""
        x, sign = (self.left + self.width + out, 1) if right else (self.left - out, -1)

        def place(flow, value):
            return self.x(flow), self.bottom + self.height * value / (top or ticks[-1])

        for number in ticks:
            y = place(0, number)[1]
            end = x if right or out else x + self.width
            self.content += line([(x + 3 * sign, y), (end, y)], GREY, 0.4)
            self.content += text(x + 5 * sign, y - 2.8, write(number), 8, colour, not right)
        for row, word in enumerate(reversed(title.split())):
            y = self.bottom + self.height + 8 + 9 * row
            self.content += text(x + 5 * sign, y, word, 8, colour, 0.8 * (not right))
        return place

    def curve(self, place, formula, first=0, last=LAST_FLOW, label="", **pen):
        points = trace(place, formula, first, last)
        self.content += line(points, **pen)
        if label:
            x, y = points[-1]
            self.content += text(x + 3, y - 2, label, colour=pen.get("colour", BLACK))


def trace(place, formula, first=0, last=LAST_FLOW, steps=40):
    flows = (first + (last - first) * step / steps for step in range(steps + 1))
    return [place(flow, formula(flow)) for flow in flows]


def selector_page():
    """As makers' selection programs print: stacked plots, with the motor's curves as well."""
    upper, lower = Plot(), Plot(bottom=170, height=220)
    upper.flow_axis()
    heads = upper.axis("H [m]", range(0, 70, 10))
    percent = upper.axis("eta [%]", range(0, 120, 20), right=True, top=200)
    kilowatts = lower.axis("P [kW]", range(0, 12, 2))
    metres = lower.axis("NPSH [m]", range(0, 25, 5), right=True)
    for plot, place, formula, colour, label in (
        (upper, heads, head, BLUE, ""),
        (upper, percent, efficiency, BLACK, ""),
        (upper, percent, lambda flow: 0.8 * efficiency(flow), BLACK, ""),
        (lower, kilowatts, lambda flow: power(flow) / 0.8, BLUE, "P1"),
        (lower, kilowatts, power, BLUE, "P2"),
        (lower, metres, npsh, BLACK, ""),
    ):
        plot.curve(place, formula, 0, 8, colour=colour, width=0.3)
        plot.curve(place, formula, 8, label=label, colour=colour, width=1.5)
    titles = text(60, 795, "XP 40-200", 16) + text(60, 775, "Speed: 2900 rpm")
    return titles + upper.content + lower.content


def family_page():
    """As catalogues print: three impellers, with their powers below."""
    upper, lower = Plot(), Plot(bottom=200, height=200)
    lower.flow_axis()
    heads, kilowatts = upper.axis("H [m]", range(0, 70, 10)), lower.axis("P2 [kW]", range(9))
    for diameter in DIAMETERS:
        ratio = diameter / DIAMETERS[0]
        last = LAST_FLOW * ratio
        upper.curve(heads, lambda q, r=ratio: head(q, r), last=last, label=f"Ø{diameter}")
        lower.curve(kilowatts, lambda q, r=ratio: power(q, r), last=last)
    titles = text(60, 795, "Model: XP 40-200", 12) + text(380, 715, "n = 2900 rpm")
    return titles + upper.content + lower.content


def selector_sheet():
    return pdf_file(selector_page())


def family_sheet():
    return pdf_file(family_page())


def scanned_sheet():
    entries = "/Subtype/Image/Width 8/Height 8/ColorSpace/DeviceGray/BitsPerComponent 8"
    return pdf_file("595 0 0 842 0 0 cm /X0 Do", forms=[stream(bytes(range(190, 254)), entries)])
