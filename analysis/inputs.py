"""Each field of an input model declares its label, unit, range, default and help once, for all other code to read."""

import hashlib
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from types import UnionType
from typing import Any, Literal, Self, Union, cast, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails, to_json

from analysis.errors import InputError
from analysis.formatting import count, listing

REQUIRED: Any = ...
NOT_STATED = "not stated"
Kind = Literal["number", "integer", "flag", "text", "choice", "choices", "numbers", "table", "group"]


@dataclass(frozen=True)
class FieldSpec:
    """This is the declaration of one field.

    Users see and type a number in `unit`, and that number is `scale` times the stored value. `low` and `high` are the
    allowed bounds, and `usual` is the range that gives no warning. All three are in stored units.
    """

    label: str
    help: str
    unit: str = ""
    scale: float = 1.0
    low: float | None = None
    high: float | None = None
    choices: Mapping[Any, str] | None = None
    aliases: tuple[str, ...] = ()
    blank: str = ""
    numerical: bool = False
    synonyms: Mapping[str, Any] | None = None
    used_when: tuple[Any, ...] = ()
    most_items: int | None = None
    usual: tuple[float, float] | None = None
    is_temperature_difference: bool = False
    kind: Kind = "text"
    model: "type[Inputs] | None" = None

    @property
    def heading(self) -> str:
        """The label, followed by the unit in brackets if there is one."""
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def help_with_limit(self) -> str:
        """The help text, followed by the upper limit if the field is a table or a count."""
        if self.kind == "table" and self.most_items:
            return f"{self.help} The table can have up to {count(self.most_items, 'row')}."
        if self.kind == "integer" and self.high:
            return f"{self.help} The maximum is {count(self.high)}."
        return self.help

    def typed(self, value: float) -> str:
        """Return a stored number as a user would type it, in the displayed unit."""
        return f"{value * self.scale:.10g}"

    def text(self, value: Any) -> str:
        """Return a stored value as text for reading, with its unit."""
        if value is None:
            return self.blank or NOT_STATED
        match self.kind:
            case "number" | "integer":
                return f"{self.typed(value)} {self.unit}".rstrip()
            case "numbers":
                return f"{'; '.join(map(self.typed, value))} {self.unit}".rstrip() or self.blank
            case "flag":
                return "yes" if value else "no"
            case "choice" if self.choices:
                return self.choices[value]
            case "choices" if self.choices:
                return listing(self.choices[item] for item in value) or self.blank
            case "table":
                return count(len(value), "row")
        return str(value)


def quantity(
    default: Any,
    label: str,
    unit: str = "",
    *,
    help: str,
    ge: float | None = None,
    gt: float | None = None,
    le: float | None = None,
    scale: float = 1.0,
    blank: str = "",
    aliases: tuple[str, ...] = (),
    numerical: bool = False,
    usual: tuple[float, float] | None = None,
    used_when: tuple[Any, ...] = (),
) -> Any:
    """Declare a numeric field. Its bounds `ge`, `gt` and `le` are in stored units.

    `usual` is the range, in stored units, outside which a value is accepted with a warning. `blank` says what None
    means. `aliases` are other headers that name the field in an uploaded table. A `numerical` field, such as a seed,
    steers the calculation and does not describe the line. `used_when` names a sibling field, followed by the values of
    that sibling for which this field has any effect.
    """
    spec = FieldSpec(
        label,
        help,
        unit,
        scale,
        ge if gt is None else gt,
        le,
        aliases=aliases,
        blank=blank,
        numerical=numerical,
        usual=usual,
        used_when=used_when,
    )
    return _declare(spec, default, ge=ge, gt=gt, le=le)


def fact(label: str, unit: str = "", **options: Any) -> Any:
    """Declare a quantity that only the user can know. It is None until the user enters it."""
    return quantity(None, label, unit, **{"blank": NOT_STATED, **options})


def option(
    default: Any,
    label: str,
    *,
    help: str,
    choices: Mapping[Any, str] | None = None,
    max_length: int | None = None,
    unit: str = "",
    scale: float = 1.0,
    blank: str = "",
    aliases: tuple[str, ...] = (),
    synonyms: Mapping[str, Any] | None = None,
    used_when: tuple[Any, ...] = (),
) -> Any:
    """Declare a flag, a text, one or several `choices`, a list of numbers, a table or a group of inputs.

    `synonyms` are other words for a choice in an uploaded table. The other options are those of `quantity`.
    """
    spec = FieldSpec(
        label,
        help,
        unit,
        scale,
        choices=choices,
        aliases=aliases,
        blank=blank,
        synonyms=synonyms,
        used_when=used_when,
        most_items=max_length,
    )
    # Only the first fault of a table is reported, and collecting one for every row can take gigabytes.
    return _declare(spec, default, max_length=max_length, fail_fast=isinstance(default, tuple) or None)


def _declare(spec: FieldSpec, default: Any, **constraints: Any) -> Any:
    """Return a pydantic field that carries this declaration in its metadata."""
    info = Field(default, title=spec.label, description=spec.help, **constraints)
    info.metadata.append(spec)
    return info


class Inputs(BaseModel):
    """This is an immutable, validated set of inputs.

    A table is a tuple of such models, and a nested field is addressed by its dotted path.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
    # A slot is neither copied nor compared with the fields, so a changed copy never inherits a stale key.
    __slots__ = ("_digest",)

    def __init__(self, /, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise InputError(_explain(type(self), error.errors()[0])) from None
        for name, spec in specs(type(self)).items():
            if spec.choices is not None:
                _check_choices(spec, getattr(self, name))

    def digest(self) -> str:
        """Return a hash that is equal for equal inputs. It reuses the hashes of groups that other copies share."""
        key: str | None = getattr(self, "_digest", None)
        if key is None:
            content = dict(self.__dict__)
            content |= {name: value.digest() for name, value in content.items() if isinstance(value, Inputs)}
            key = hashlib.sha256(type(self).__qualname__.encode() + to_json(content)).hexdigest()
            object.__setattr__(self, "_digest", key)
        return key

    def get(self, path: str) -> Any:
        """Return the value at a dotted path."""
        value: Any = self
        for name in path.split("."):
            value = getattr(value, name)
        return value

    def spec(self, path: str) -> FieldSpec:
        """Return the declaration of the field at a dotted path."""
        parent, _, name = path.rpartition(".")
        return specs(type(self.get(parent) if parent else self))[name]

    def usual_range(self, path: str) -> tuple[float, float] | None:
        """Return the usual range of the input at this path. A model may widen it to suit its other inputs."""
        name, _, rest = path.partition(".")
        if not rest:
            return specs(type(self))[name].usual
        group: Inputs = getattr(self, name)
        return group.usual_range(rest)

    def is_in_use(self, path: str) -> bool:
        """Return False if a choice has switched off the field at this path, or a group that contains the field."""
        name, _, rest = path.partition(".")
        if used_when := specs(type(self))[name].used_when:
            sibling, *values = used_when
            if getattr(self, sibling) not in values:
                return False
        return not rest or getattr(self, name).is_in_use(rest)

    def updated(self, changes: Mapping[str, Any]) -> Self:
        """Return a validated copy with new values at the given dotted paths, all applied together."""
        values = dict(self.__dict__)
        nested: dict[str, dict[str, Any]] = {}
        for path, value in changes.items():
            name, _, rest = path.partition(".")
            if rest:
                nested.setdefault(name, {})[rest] = value
            else:
                values[name] = value
        for name, inner in nested.items():
            if isinstance(values.get(name), Mapping):
                values[name] = getattr(type(self)(**values), name)
            if not isinstance(values.get(name), Inputs):
                raise InputError(f"There is no group of inputs named '{name}'. Here there are: {', '.join(values)}.")
            values[name] = values[name].updated(inner)
        return type(self)(**values)

    def replace(self, **values: Any) -> Self:
        """Return a copy with other values for these fields. The values are not checked."""
        return self.model_copy(update=values)

    def restricted_to(self, paths: Iterable[str]) -> Self:
        """Return a copy that keeps the inputs at these paths, and has every other input at its default."""
        kept: dict[str, list[str]] = {}
        for path in paths:
            name, _, rest = path.partition(".")
            kept.setdefault(name, []).append(rest)
        values = {}
        for name, default in _defaults(cast(Hashable, type(self))).items():
            if name not in kept:
                values[name] = default
            elif "" not in kept[name]:
                values[name] = getattr(self, name).restricted_to(kept[name])
        return self.model_copy(update=values)

    def leaves(self, prefix: str = "") -> Iterator[tuple[str, FieldSpec, Any]]:
        """Yield the path, declaration and value of every field that is not itself a group."""
        for name, spec in specs(type(self)).items():
            value = getattr(self, name)
            if isinstance(value, Inputs):
                yield from value.leaves(f"{prefix}{name}.")
            else:
                yield prefix + name, spec, value


def within(path: str, group: str) -> bool:
    """Return whether a dotted path is the group itself or lies inside that group."""
    return f"{path}.".startswith(f"{group}.")


def touches(paths: Iterable[str], other: str) -> bool:
    """Return whether setting these paths sets the other path, or a part of it."""
    # Resolving an alternative asks this thousands of times, and the first test rules out nearly every path at once.
    similar = (path for path in paths if path.startswith(other) or other.startswith(path))
    return any(within(path, other) or within(other, path) for path in similar)


def differing_values(groups: Sequence[Inputs], prefix: str = "") -> Iterator[tuple[str, FieldSpec, list[Any]]]:
    """Yield the path, the declaration and the values of each input that is not the same in all these groups."""
    for name, spec in specs(type(groups[0])).items():
        values = [getattr(group, name) for group in groups]
        first = values[0]
        # Scenarios share most of their groups, and a shared group needs no look inside.
        if all(value is first for value in values):
            continue
        if isinstance(first, Inputs):
            yield from differing_values(values, f"{prefix}{name}.")
        elif any(value != first for value in values):
            yield prefix + name, spec, values


def specs(model: type[Inputs]) -> Mapping[str, FieldSpec]:
    """Return the declarations of a model's fields by name, in order."""
    return _specs(cast(Hashable, model))


@cache
def _specs(model: type[Inputs]) -> Mapping[str, FieldSpec]:
    by_name = {}
    for name, info in model.model_fields.items():
        spec = next(item for item in info.metadata if isinstance(item, FieldSpec))
        # Temperatures are stored in °C, so a name that ends in kelvins is that of a difference.
        if spec.unit == "K" or (spec.unit == "°C" and name.endswith("_k")):
            spec = replace(spec, is_temperature_difference=True)
        by_name[name] = _with_kind(spec, info.annotation)
    return by_name


@cache
def _defaults(model: type[Inputs]) -> Mapping[str, Any]:
    return {name: info.default for name, info in model.model_fields.items() if not info.is_required()}


def _with_kind(spec: FieldSpec, annotation: Any) -> FieldSpec:
    """Return the declaration with its kind, and any nested model, taken from the field's type annotation."""
    if get_origin(annotation) in (Union, UnionType):
        annotation = get_args(annotation)[0]
    several = get_origin(annotation) is tuple
    item = get_args(annotation)[0] if several else annotation
    if spec.choices is not None:
        return replace(spec, kind="choices" if several else "choice")
    if isinstance(item, type) and issubclass(item, Inputs):
        return replace(spec, kind="table" if several else "group", model=item)
    scalar_kinds: dict[Any, Kind] = {float: "number", int: "integer", bool: "flag"}
    return replace(spec, kind="numbers" if several else scalar_kinds.get(item, "text"))


def _check_choices(spec: FieldSpec, value: Any) -> None:
    """Raise `InputError` if the value, or any of several values, is not among the field's choices."""
    choices = spec.choices or {}
    for item in value if spec.kind == "choices" else [value]:
        if item not in choices and item is not None:
            raise InputError(f"{spec.label} is '{item}', but must be one of: {', '.join(map(str, choices))}.")


def _explain(model: type[Inputs], error: ErrorDetails) -> str:
    """Reword a pydantic validation error with the labels and units that the user sees."""
    context = error.get("ctx", {})
    if not error["loc"]:
        return str(context.get("error", error["msg"]))
    name, *inner = error["loc"]
    spec = specs(model).get(str(name))
    if spec is None:
        return f"There is no input named '{name}'. The inputs here are: {', '.join(specs(model))}."
    if "error" in context:
        if inner and isinstance(inner[0], int):
            return f"{spec.label}, row {inner[0] + 1}: {context['error']}"
        return str(context["error"])
    for bound, words in (("ge", "at least"), ("gt", "above"), ("le", "at most")):
        if bound in context:
            given = f"{spec.typed(float(error['input']))} {spec.unit}".rstrip()
            limit = f"{spec.typed(float(context[bound]))} {spec.unit}".rstrip()
            return f"{spec.label} is {given}, but must be {words} {limit}."
    if "max_length" in context:
        things = {"table": "row", "text": "character"}.get(spec.kind, "value")
        return f"{spec.label} is limited to {count(context['max_length'], things)}. Remove some and try again."
    if error["type"] == "missing" or error["input"] is None:
        return f"{spec.label} needs a value."
    if error["type"] == "int_from_float":
        return f"{spec.label} is {error['input']}, but must be a whole number."
    return f"{spec.label} cannot be '{str(error['input'])[:60]}': {error['msg'][0].lower()}{error['msg'][1:]}."
