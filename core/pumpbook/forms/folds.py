"""The title of a fold of advanced fields, which names its topics and not each field."""

from collections.abc import Sequence

from pumpbook.forms.fields import Field, in_a_sentence

# A fold with so few fields is best named by their labels.
_MOST_LABELS = 2
_NAMES_BY_TOPIC = {
    "liquid properties": (
        "density viscosity vapor_pressure specific_heat bulk_modulus critical_pressure "
        "oil_viscosity_index oil_product beating_factor stock_safety_factor"
    ),
    "liquid": (
        "liquid temperature concentration reid_vapor_pressure oil_viscosity_40 oil_viscosity_100 "
        "oil_density pulp consistency stock_wall solids_density solids_by_weight particle_size "
        "durand_constant consistency_index flow_index yield_stress plastic_viscosity"
    ),
    "bore": "diameter",
    "roughness": "material roughness hazen_williams_c",
    "wall": "wall pipe_modulus",
    "rating": (
        "rating flange_class steel_grade allowable_stress joint_factor mill_tolerance "
        "corrosion_allowance casing_pressure"
    ),
    "fittings": "fittings fitting_allowance",
    "altitude": "altitude",
    "suction side": "suction_length suction_pipe suction_fittings suction_lift",
    "high point": "high_point high_point_distance high_points",
    "other losses": "equipment_drop valve_drop",
    "motor": "motor_power motor_poles service_factor motor_frequency",
    "minimum flow": "minimum_flow bypass bypass_flow bypass_head",
    "construction": "rated_diameter stages curve_for double_suction is_sample",
    "derating": "correct_viscosity head_ratio efficiency_ratio estimate_solids",
    "slip": "slip_pressure slip_viscosity",
    "relief": "accumulation relief_margin",
    "liquid factor": "softness",
    "pump curve": "pump_flow pump_head",
    "gauge heights": "discharge_height suction_height",
    "pipe bores": "discharge_diameter suction_diameter",
    "gauge accuracy": "gauge_accuracy discharge_range suction_range",
    "valve style": "style",
    "cavitation": "recovery_factor least_cavitation_index",
    "pipe's start": "inlet_elevation vessel_elevation",
    "second well test": "second_drawdown second_test_flow",
    "top pressure": "top_margin",
    "outlet": "outlet_elevation exit_k nozzle",
    "first outlet": "first_outlet",
    "fire pump's pressures": "rated_pressure churn_pressure overload_pressure least_pressure",
    "wet well": "starts_per_hour pumps inflow working_depth",
    "laterals": "spacing lateral_pipe",
    "run time": "run_time",
    "pump's depth": "setting",
    "source": "pump_depth well_yield",
    "duty": "flow head pressure",
    "efficiency": "efficiency",
    "speed": "speed",
    "NPSHr": "npsh_required",
    "velocity limit": "velocity_limit",
}
_TOPICS = {name: topic for topic, names in _NAMES_BY_TOPIC.items() for name in names.split()}
# With more topics than this, a title uses these broader ones.
_MOST_TOPICS = 4
_BROADER = {"liquid properties": "liquid"} | dict.fromkeys(
    ("pipe", "fittings", "roughness", "other losses", "suction side", "high point"), "piping"
)


def fold_title(fields: Sequence[Field]) -> str:
    """What is in the fold, as in "Bore and roughness". A field with no topic gives its label."""
    labels = [in_a_sentence(field.label).partition(",")[0] for field in fields]
    topics = [_TOPICS.get(field.name, label) for field, label in zip(fields, labels, strict=True)]
    if "liquid" in topics:
        topics = [topic for topic in topics if topic != "liquid properties"]
    if len(set(topics)) > _MOST_TOPICS and "fittings" in topics:
        topics = [_BROADER.get(topic, topic) for topic in topics]
    # A label such as "Pipe starts at" does not read well in a list.
    are_nouns = not any(label.endswith(" at") for label in labels)
    *others, last = dict.fromkeys(labels if len(fields) <= _MOST_LABELS and are_nouns else topics)
    title = f"{', '.join(others)} and {last}" if others else last
    return title[0].upper() + title[1:]
