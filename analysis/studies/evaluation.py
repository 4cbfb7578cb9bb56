"""An evaluation calculates a scenario's results, and caches each step by the content of its inputs."""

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
    """A cache that several evaluations can share."""

    def remember(self, key: Hashable, compute: Callable[[], Any]) -> Any:
        """Return the value stored under this key. If there is none, call `compute` and store its result."""


class Evaluation:
    """One scenario, the contents of its station files by digest, and the results calculated so far.

    A step is cached by its function and the content of its arguments, so an edit recalculates only the steps that it
    reaches. Evaluations with the same `memory` share the steps that they have in common.
    """

    def __init__(self, scenario: Scenario, files: Mapping[str, bytes] | None = None, memory: Memory | None = None):
        self.scenario = scenario
        self._files = files or {}
        self._memory = memory
        self._results: dict[Hashable, Any] = {}
        self._keys: dict[int, tuple[object, Hashable]] = {}

    def of(self, scenario: Scenario) -> "Evaluation":
        """Return an evaluation of another scenario that shares this one's files and cached results."""
        other = Evaluation(scenario, self._files, self._memory)
        other._results = self._results
        other._keys = self._keys
        return other

    @cached_property
    def unpriced(self) -> "Evaluation":
        """The evaluation with default prices. No study reads a price, so editing one recalculates nothing here."""
        return self.of(self.scenario.replace(cost=_ANY_PRICES))

    def step(self, function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        """Call a pure, module-level function, or return its cached result for the same arguments.

        Each argument must be an input model, a plain value, the result of an earlier step, or a tuple of these.
        """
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
        """Return `function(self, ...)`, cached until any input of the scenario changes."""
        arguments = tuple(self._key(value) if isinstance(value, Inputs) else value for value in args)
        key = function, self._key(self.scenario), arguments, tuple(kwargs.items())
        return self._remember(key, lambda: function(self, *args, **kwargs))

    def station(self, inputs: StationInputs | None = None) -> Station:
        """Return the checked weather record of the primary station, or of the station that `inputs` describes."""
        chosen = self.scenario.station if inputs is None else inputs
        options = chosen.options
        if not chosen.is_stated:
            raise MissingFactsError("Load the files of a weather station to get this result.")
        if not chosen.files:
            if options == ReadOptions():
                return self.step(example)
            return self.step(example, options)
        files = {file.name: self._files[file.sha256] for file in chosen.files}
        # Parsing is the slow step, and neither the position nor the rules affect it.
        parsing = chosen.updated({"options": options.for_parsing()})
        record = self._remember(parsing.digest(), lambda: parse(files, parsing.options))
        return self.step(check, self.step(place, record, options.for_placing()), options)

    def stations(self) -> tuple[Station, ...]:
        """Return the primary station, followed by the additional stations."""
        return self.station(), *map(self.station, self.scenario.further_stations)

    def _remember(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        """Return the result cached under this key, and record the key so that later steps can take the result."""
        if key not in self._results:
            result = self._memory.remember(key, compute) if self._memory else compute()
            self._results[key] = result
            # A step may return one of its arguments, which must keep the key that it has.
            self._keys.setdefault(id(result), (result, key))
        return cast(Result, self._results[key])

    def _key(self, value: object) -> Hashable:
        """Return a cache key that identifies the content of a step's argument."""
        if value is None or isinstance(value, str | int | float | Note):
            return repr(value)
        # Python has only one empty tuple, so a step that returned it must not lend its key to every other use.
        if isinstance(value, tuple) and not value:
            return ()
        if id(value) in self._keys:
            return self._keys[id(value)][1]
        if isinstance(value, Inputs):
            self._keys[id(value)] = value, value.digest()
            return self._keys[id(value)][1]
        if isinstance(value, tuple):
            return tuple(self._key(item) for item in value)
        raise TypeError(f"A {type(value).__name__} cannot be a step's argument. Pass the result that holds it.")
