"""K, Cv and Kv into one another."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.fittings.fitting_losses import bore_field
from pumpbook.forms import Choice, Number, Values, is_one_of, options_of
from pumpbook.piping.fittings import CV, KV, flow_coefficient, loss_coefficient, valve_head_loss
from pumpbook.piping.run import velocity_warnings
from pumpbook.report import Output, Working
from pumpbook.units import quantities as q
from pumpbook.units.constants import INCH

_SYMBOLS = {"cv": "C_v", "kv": "K_v", "k": "K"}
_LABELS = {"cv": "Cv", "kv": "Kv", "k": "K"}
_CV_OF_ONE_INCH = f"{flow_coefficient(1, INCH) / CV:.8g}"
_KV_PER_CV = f"{CV / KV:.8g}"


def _calculate(values: Values) -> Outcome:
    given, bore, flow = values["given"], values["diameter"], values["flow"]
    if given == "k":
        coefficient = flow_coefficient(values["k"], bore)
    else:
        coefficient = values[given] * (CV if given == "cv" else KV)
    found = {
        "cv": coefficient / CV,
        "kv": coefficient / KV,
        "k": loss_coefficient(coefficient, bore),
    }
    work = Working(d_inch=(bore / INCH, q.NUMBER))
    work.step(_LABELS[given], _SYMBOLS[given], found[given], source="as given")
    if given == "k":
        work.step("Cv", f"C_v = {_CV_OF_ONE_INCH} * d_inch**2 / sqrt(K)", found["cv"])
    if given == "kv":
        work.step("Cv", f"C_v = K_v / {_KV_PER_CV}", found["cv"])
    else:
        work.step("Kv", f"K_v = {_KV_PER_CV} * C_v", found["kv"])
    if given != "k":
        work.step("K", f"K = ({_CV_OF_ONE_INCH} * d_inch**2 / C_v)**2", found["k"])
    if flow is not None:
        found["head_loss"] = valve_head_loss(flow, coefficient)
        work.given(Q=(flow, q.FLOW), D=(bore, q.DIAMETER))
        equation = "h = K * (4 * Q / (pi * D**2))**2 / (2 * g)"
        work.step("Head loss", equation, found["head_loss"], q.HEAD)
    return Outcome(found, work.steps, velocity_warnings(flow or 0, bore))


CALCULATOR = Calculator(
    id="valve-coefficients",
    title="K, Cv and Kv",
    topic="fittings",
    summary="A valve's loss coefficient and its US and metric flow coefficients, from any one.",
    explanation=(
        "Cv is the flow of water in US gpm that loses 1 psi. Kv is the flow in m³/h that loses "
        "1 bar. K is the loss in velocity heads, so it means nothing without a bore.\n\n"
        "The head loss is the same for any thin liquid. The pressure drop grows with density."
    ),
    valid_range="Turbulent flow with no cavitation or flashing. Cv and Kv are for water at 60 °F.",
    sources=(sources.CRANE, sources.TOTAL_HEAD),
    inputs=(
        Choice("given", "Start from", options_of(_LABELS), default="cv"),
        *(
            Number(name, _LABELS[name], above=0, example=example, when=is_one_of("given", name))
            for name, example in (("cv", "590"), ("kv", "510"), ("k", "3.5"))
        ),
        bore_field("diameter", "Pipe bore", "154 mm"),
        Number("flow", "Flow", q.FLOW, minimum=0, optional=True, help="To find the head loss."),
    ),
    outputs=(
        Output("k", "K", q.NUMBER, primary=True),
        Output("cv", "Cv", q.NUMBER, primary=True),
        Output("kv", "Kv", q.NUMBER, primary=True),
        Output("head_loss", "Head loss", q.HEAD),
    ),
    function=_calculate,
)
