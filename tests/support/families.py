"""A made-up pump whose impellers depart from the affinity rules by a known law.

With r the diameter over 250 mm, and Q in m³/h: H = 50 r² (0.5 + 0.5 r) − 0.001 Q². Its shut-off
head over r² is a straight line in r, so interpolation must give the law exactly at any diameter.
"""

from support.projects import quadratic_system

FLOWS = (0, 40, 80, 120, 150)


def head(millimetres, flow):
    r = millimetres / 250
    return 50 * r**2 * (0.5 + 0.5 * r) - 0.001 * flow**2


def efficiency(millimetres, flow):
    """It peaks at 100 r m³/h, at 80% for the full impeller and 70% for 200 mm."""
    r = millimetres / 250
    return (0.3 + 0.5 * r) * (1 - (1 - flow / (100 * r)) ** 2)


def npsh(millimetres, flow):
    return 2 + (250 - millimetres) / 50 + flow / 100


def flows(millimetres):
    return [flow * millimetres / 250 for flow in FLOWS]


def points(mm, speed=1):
    return [
        {
            "flow": f"{flow * speed:g} m³/h",
            "head": f"{head(mm, flow) * speed**2:.10g} m",
            "efficiency": f"{100 * efficiency(mm, flow):.10g} %",
            "npsh_required": f"{npsh(mm, flow) * speed**2:.10g} m",
        }
        for flow in flows(mm)
    ]


def family_pump(main=250, others=(200, 175), **fields):
    return {
        "name": "Z-40",
        "rated_speed": "2900 rpm",
        "rated_diameter": f"{main} mm",
        "points": points(main),
        "family": [{"diameter": f"{mm} mm", "points": points(mm)} for mm in others],
        **fields,
    }


def needing(millimetres, pump, flow=90, **parts):
    """A system whose design duty lies on the law's curve for that impeller."""
    static = head(millimetres, flow) - 0.001 * flow**2
    return quadratic_system(static, 0.001, pump, flow=flow, **parts)
