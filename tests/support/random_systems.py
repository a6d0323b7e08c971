"""Seeded random projects: trees of branches, and stations with every kind of supply and outlet."""

import random
from contextlib import suppress
from math import sqrt

from pumpbook import InputError
from pumpbook.io.examples import EXAMPLE_PROJECTS, example_project
from pumpbook.io.jobs.starting import JOBS, new_project
from pumpbook.io.project.assembly import assemble
from pumpbook.io.project.forms import ProjectForms
from pumpbook.systems.analysis import analyse
from pumpbook.systems.checks import all_checks
from pumpbook.units import SI


def random_line(dice, path, plain, depth):
    """A line for the project. `plain` gathers its numbers by path."""
    bore = dice.uniform(0.03, 0.15)
    elements = []

    def add(element, **numbers):
        elements.append(element)
        plain[f"{path}discharge.{len(elements)}"] = {"bore": bore, **numbers}

    length, k = dice.uniform(1, 400), dice.uniform(0, 20)
    add(
        {"kind": "pipe", "length": f"{length} m", "diameter": f"{bore} m", "roughness": "0.05 mm"},
        length=length,
    )
    add({"kind": "k", "k": str(k)}, k=k)
    if dice.random() < 0.2:
        drawn = dice.uniform(0, 3e-4)
        add({"kind": "draw-off", "flow": f"{drawn} m3/s"}, drawn=drawn)
    if dice.random() < 0.15:
        flow = dice.uniform(0.004, 0.03)
        add({"kind": "control-valve", "flow": f"{flow} m3/s"}, flow=flow)
    elif dice.random() < 0.15:
        pressure = dice.uniform(1e5, 4e5)
        add(
            {"kind": "control-valve", "holds": "pressure", "pressure": f"{pressure} Pa"},
            pressure=pressure,
        )
    if depth and dice.random() < 0.6:
        paths = (f"{path}destination.branches.{n + 1}." for n in range(dice.randint(2, 3)))
        branches = [random_line(dice, each, plain, depth - 1) for each in paths]
        return {"discharge": elements, "destination": {"kind": "split", "branches": branches}}
    end = {"level": f"{dice.uniform(-5, 40)} m", "high_points": "vented"}
    return {"discharge": elements, "destination": end}


def random_project(seed):
    dice, plain, curves, pumps = random.Random(seed), {}, [], []
    for _ in range(dice.randint(1, 4)):
        top, end, speed = dice.uniform(30, 70), dice.uniform(0.01, 0.06), dice.uniform(0.7, 1.1)
        rise = dice.choice([0, 0, -0.2, 0.4])

        def head(flow, speed, top=top, end=end, rise=rise):
            x = flow / (end * speed)
            return top * speed**2 * (1 + rise * x - (0.8 + rise) * x**2)

        flows = (end * x for x in (0, 0.2, 0.5, 1))
        points = [{"flow": f"{flow} m3/s", "head": f"{head(flow, 1)} m"} for flow in flows]
        for _ in range(dice.choice([1, 1, 2])):
            pumps.append({"speed": f"{100 * speed} %", "points": points})
            curves.append(lambda flow, head=head, speed=speed: head(flow, speed))
    document = {
        "duty": {"flow": f"{dice.uniform(0.006, 0.03)} m3/s"},
        "liquid": {"density": "1000 kg/m3", "viscosity": f"{dice.choice([1, 1, 30, 300])} cSt"},
        "supply": {"level": "0 m"},
        "station": {"elevation": "0 m", "arrangement": dice.choice(["parallel"] * 3 + ["series"])},
        "pumps": pumps,
        **random_line(dice, "", plain, dice.randint(0, 3)),
    }
    return document, plain, curves


def pipe(dice, longest, bore=0.1, **more):
    size = f"{bore * dice.uniform(0.8, 1.3)} m"
    length = f"{dice.uniform(0.1, 1) * longest} m"
    return {"kind": "pipe", "length": length, "diameter": size, "roughness": "0.05 mm", **more}


def fitting(dice):
    return {"kind": "k", "k": str(dice.uniform(0, 8))}


def circuits(dice, flow, depth):
    count, found = dice.randint(1, 4), []
    for _ in range(count):
        elements, share = [pipe(dice, 150, 0.1 / sqrt(count)), fitting(dice)], flow / count
        if depth and dice.random() < 0.3:
            elements.append(circuits(dice, share, depth - 1))
        elif kind := dice.choice(["", "", "balancing-valve", "control-valve"]):
            elements.append({"kind": kind, "flow": f"{share * dice.uniform(0.7, 1.2)} m3/s"})
        found.append({"elements": elements})
    return {"kind": "circuits", "circuits": found}


def profile(dice):
    chainage, level, lines = 0, 0.0, ["0 0"]
    for _ in range(dice.randint(2, 25)):
        chainage, level = chainage + dice.randint(10, 90), level + dice.uniform(-4, 5.5)
        lines.append(f"{chainage} {level:.2f} {dice.choice(['', '', 'AV'])}")
    return pipe(dice, 1) | {
        "kind": "profile",
        "length": None,
        "profile": "\n".join(lines),
        "profile_units": "m",
    }, level


def supply(dice):
    return dice.choice(
        [
            {"level": "1 m"},
            {"kind": "wet-well", "level": "1 m", "on_level": "2 m", "area": "4 m2"},
            {"kind": "well", "level": "6 m", "drawdown": "2 m", "test_flow": "15 L/s"},
            {"kind": "well", "level": "6 m", "drawdown": "1 m", "test_flow": "10 L/s"}
            | {"second_drawdown": "2.5 m", "second_test_flow": "20 L/s"},
            {"kind": "town-main", "level": "0 m", "static_pressure": "200 kPa"}
            | {"residual_pressure": "150 kPa", "test_flow": "30 L/s"},
            {"kind": "closed-loop", "fill_pressure": "200 kPa", "top_elevation": "9 m"},
        ]
    )


def random_pumps(dice, is_series):
    pumps = []
    for _ in range(dice.randint(1, 2)):
        top, end = dice.uniform(35, 60), dice.uniform(0.015, 0.04)
        pump = {
            "rated_speed": "2900 rpm",
            "minimum_flow": f"{0.1 * end} m3/s",
            "motor_power": "11 kW",
        }
        pump["points"] = [
            {"flow": f"{end * x} m3/s", "head": f"{top * (1 - 0.9 * x * x)} m"}
            | {"efficiency": f"{280 * x * (1.1 - x) / 1.21} %", "npsh_required": f"{1 + 3 * x} m"}
            for x in (0, 0.3, 0.6, 0.8, 1)
        ]
        for side in ("suction", "discharge"):
            pump |= {side: [pipe(dice, 10), fitting(dice)]} if dice.random() < 0.6 else {}
        if not is_series and (bypass := dice.choice(["", "orifice", "automatic"])):
            pump |= {"bypass": bypass, "bypass_flow": f"{end * dice.uniform(0.05, 0.5)} m3/s"}
        pumps += [pump] * dice.choice([1, 1, 2])
    return [*pumps, *[pumps[0] | {"running": "no"}] * (dice.random() < 0.3)]


def random_station(seed):
    dice = random.Random(seed)
    flow, is_series = dice.uniform(0.008, 0.02), dice.random() < 0.2
    document = {
        "duty": {"flow": f"{flow} m3/s"},
        "supply": supply(dice),
        "suction": [pipe(dice, 20, 0.15)] * dice.randint(0, 1),
        "station": {"elevation": "0 m", "arrangement": "series" if is_series else "parallel"},
        "pumps": random_pumps(dice, is_series),
        "discharge": [pipe(dice, 300, end_elevation="0 m"), fitting(dice)],
    }
    if dice.random() < 0.25:
        pressure = f"{dice.uniform(250, 450)} kPa"
        document["drive"] = {"enabled": "yes", "pressure": pressure}
    is_loop, level = document["supply"].get("kind") == "closed-loop", dice.uniform(0, 25)
    if is_loop or dice.random() < 0.3:
        document["discharge"] += [circuits(dice, flow, 2), pipe(dice, 200, end_elevation="0 m")]
    if is_loop:
        return document
    if dice.random() < 0.5:
        main, level = profile(dice)
        document["discharge"].append({name: text for name, text in main.items() if text})
    end = {"level": f"{level} m", "high_points": dice.choice(["vented", "unknown"])}
    if dice.random() < 0.35:
        count = dice.randint(2, 60)
        end |= {
            "kind": "sprinkler",
            "rated_flow": f"{flow / count} m3/s",
            "rated_pressure": "2 bar",
        }
        lateral = pipe(dice, 1) | {"kind": "lateral", "length": "100 m", "outlets": str(count)}
        document["discharge"] += [lateral] if dice.random() < 0.6 else []
        end["count"] = "1" if document["discharge"][-1] is lateral else str(count)
        end["level"] = f"{level + 1} m"
    return document | {"destination": end}


def random_site(seed):
    """A random project with any height of pump, pipes of any slope and long names."""
    dice = random.Random(seed)
    document = random_station(seed) if seed % 2 else random_project(seed)[0]
    if seed % 3:
        document["station"]["elevation"] = f"{dice.uniform(-8, 5):.1f} m"
    if seed % 4 == 0:
        document["suction"] = [{"kind": "fitting", "fitting": "foot-valve"}, pipe(dice, 20, 0.15)]
        rises = (pipe(dice, 90, end_elevation=f"{dice.uniform(-5, 30):.1f} m") for _ in range(3))
        filter = {"kind": "equipment", "drop": "2 m", "rated_flow": "50 m3/h"}
        document["discharge"][:0] = [*rises, filter | {"name": "Wärmetauscher WWW-101 " * 3}]
    for branch in document.get("destination", {}).get("branches", ()):
        branch["name"] = dice.choice(["", "Mmmm" * 9, "To the tank behind the old north barn"])
    end = document.get("destination", {})
    if "level" in end and "kind" not in end:
        pouring = {"outlet_elevation": f"{float(end['level'].split()[0]) + 2} m"}
        main = {"pressure": "100 kPa", "exit_k": "0"}
        end |= dice.choice([{}, {"kind": "free"}, {"pressure": "80 kPa"}, pouring, main])
    return document


def _checked(document):
    analysis = analyse(assemble(ProjectForms(document)))
    return analysis, all_checks(analysis)


def systems_to_draw(count=200):
    """Every example and job, then so many random systems: each name, analysis and checks."""
    named = {name: example_project(name) for name in EXAMPLE_PROJECTS}
    named |= {name: new_project(job, {}, SI) for name, job in JOBS.items()}
    found = [(name, *_checked(document)) for name, document in named.items()]
    for seed in range(2 * count):
        # A few random systems cannot be built, such as one whose draw-offs take all the flow.
        with suppress(InputError):
            found.append((f"seed {seed}", *_checked(random_site(seed))))
        if len(found) == len(named) + count:
            break
    return found
