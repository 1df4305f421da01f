"""What was on view, in a project file."""

from core.analysis.phase_field import Plane
from core.model.model import Model
from core.project.codecs import (
    COUNT,
    FLAG,
    NUMBER,
    TEXT,
    array,
    by_name,
    checked,
    many,
    optional,
    place_on,
    record,
    require,
    sections,
    table,
    within,
)
from core.project.models import CURVE_KEY, MODEL
from core.project.plans import PLAN, WATCH
from core.project.project import Section


def _check_axes(one: Section) -> None:
    require(set(one["phase_axes"]) <= set(one["model"].compartments))


def _check_paths(paths: Section) -> None:
    model: Model = paths["model"]
    for plane in (start["plane"] for start in paths["starts"]):
        size = len(model.compartments)
        require(plane.basis.shape == (size, 2 + len(plane.held)) and max(*plane.axes, *plane.held) < size)


_MODEL_VIEW = table(
    model=MODEL,
    phase_axes=many(TEXT, 2),
    curves=many(table(curve=CURVE_KEY, shown=FLAG)),
    equilibrium=optional(COUNT),
)
_PLANE = record(Plane, axes=many(COUNT, 2), held=many(COUNT), basis=array(many(NUMBER)))

VIEW = sections(
    window=table(workspace=TEXT, pages=by_name(TEXT)),
    explore=table(
        cursor=optional(within(NUMBER, 0)),
        log_axis=FLAG,
        date_axis=FLAG,
        models=many(checked(_MODEL_VIEW, _check_axes)),
    ),
    paths=checked(table(model=MODEL, starts=many(table(plane=_PLANE, x=NUMBER, y=NUMBER))), _check_paths),
    data=table(selected=optional(place_on("datasets")), log_axis=FLAG),
    scenarios=table(selected=COUNT, log_axis=FLAG, example=optional(table(plans=many(PLAN), watch=WATCH))),
)
