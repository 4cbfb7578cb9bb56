"""Working out a scenario's results, each step once for its inputs."""

from collections.abc import Callable, Hashable, Mapping
from functools import cached_property
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar, cast

from analysis.errors import MissingFactsError
from analysis.inputs import Inputs
from analysis.notes import Note
from analysis.scenario.prices import CostInputs
from analysis.scenario.scenario import Scenario
from analysis.stations import Station
from analysis.stations.example import example
from analysis.stations.inputs import ReadOptions, StationInputs
from analysis.stations.parsing import parse
from analysis.stations.quality import check
from analysis.stations.reading import place

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_ANY_PRICES = CostInputs()


class Memory(Protocol):
    def remember(self, key: Hashable, compute: Callable[[], Any]) -> Any:
        """The value kept under this key, computing it if there is none."""


class Evaluation:
    """One scenario with its files ({digest: content}).

    A step's key is its function and its arguments' content, so an edit recomputes only what it reaches, and
    evaluations that share a `memory` share whatever they have in common.
    """

    def __init__(self, scenario: Scenario, files: Mapping[str, bytes] | None = None, memory: Memory | None = None):
        self.scenario = scenario
        self._files = files or {}
        self._memory = memory
        self._results: dict[Hashable, Any] = {}
        self._keys: dict[int, tuple[object, Hashable]] = {}

    def of(self, scenario: Scenario) -> "Evaluation":
        """Another scenario, with the same files and memory."""
        other = Evaluation(scenario, self._files, self._memory)
        other._results, other._keys = self._results, self._keys
        return other

    @cached_property
    def unpriced(self) -> "Evaluation":
        """The same whatever the prices, which no study reads. So a new price works nothing out again."""
        return self.of(self.scenario.replace(cost=_ANY_PRICES))

    def step(self, function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        """Call a pure, module-level function on inputs, plain values, and what earlier steps returned."""
        if "<" in function.__qualname__:
            raise TypeError(f"{function.__qualname__} is not at module level, so its name does not identify it.")
        key = (function.__module__, function.__qualname__, self._key(args), self._key(tuple(kwargs.items())))
        return self._remember(key, lambda: function(*args, **kwargs))

    def remembered(
        self,
        function: Callable[Concatenate["Evaluation", Arguments], Result],
        *args: Arguments.args,
        **kwargs: Arguments.kwargs,
    ) -> Result:
        """`function(self, ...)`, kept until anything in the scenario changes."""
        key = function, self._key(self.scenario), args, tuple(kwargs.items())
        return self._remember(key, lambda: function(self, *args, **kwargs))

    def station(self, inputs: StationInputs | None = None) -> Station:
        """The scenario's station, or another one made of the same store of files."""
        chosen = self.scenario.station if inputs is None else inputs
        options = chosen.options
        if not chosen.is_stated:
            raise MissingFactsError("This needs a station. Load its files.")
        if not chosen.files:
            return self.step(example) if options == ReadOptions() else self.step(example, options)
        files = {file.name: self._files[file.sha256] for file in chosen.files}
        # Parsing is the slow step, and neither the position nor the rules affect it.
        parsing = chosen.updated({"options": options.for_parsing()})
        record = self._remember(parsing.digest(), lambda: parse(files, parsing.options))
        return self.step(check, self.step(place, record, options.for_placing()), options)

    def stations(self) -> tuple[Station, ...]:
        """The main station first."""
        return self.station(), *map(self.station, self.scenario.further_stations)

    def _remember(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        if key not in self._results:
            result = self._memory.remember(key, compute) if self._memory else compute()
            self._results[key] = result
            # A step may return one of its arguments, which must keep the key that it has.
            self._keys.setdefault(id(result), (result, key))
        return cast(Result, self._results[key])

    def _key(self, value: object) -> Hashable:
        if value is None or isinstance(value, str | int | float | Note):
            return repr(value)
        if id(value) in self._keys:
            return self._keys[id(value)][1]
        if isinstance(value, Inputs):
            self._keys[id(value)] = value, value.digest()
            return self._keys[id(value)][1]
        if isinstance(value, tuple):
            return tuple(self._key(item) for item in value)
        raise TypeError(f"A {type(value).__name__} cannot be a step's argument. Pass the result that holds it.")
