"""The candidates of the search: each conductor, in each bundle, on the existing towers and on new ones."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from analysis import conductors
from analysis.conductors import Conductor
from analysis.line.conductor_choice import CUSTOM, ConductorChoice, NamedConductor
from analysis.scenario.scenario import Scenario

Kind = Literal["hotter", "reconductoring", "bundle", "new_towers"]
KINDS: dict[Kind, str] = {
    "hotter": "Higher temperature",
    "reconductoring": "Reconductoring",
    "bundle": "Larger bundle",
    "new_towers": "New towers",
}
_BUNDLES = (1, 2, 3, 4)


@dataclass(frozen=True, eq=False)
class Candidate:
    """One conductor and bundle, before its works are designed. `catalogue_name` is None for the line's conductor."""

    kind: Kind
    catalogue_name: str | None
    conductor: Conductor
    named: NamedConductor
    bundle: int

    @property
    def on_new_towers(self) -> bool:
        """Whether the towers are replaced."""
        return self.kind == "new_towers"

    def name(self, temperature_c: float | None = None) -> str:
        """Return a name such as "2 × Drake at 75 °C on new towers". The temperature is left out if it is not known."""
        words = [self.conductor.name]
        if self.bundle > 1:
            words.insert(0, f"{self.bundle} ×")
        if temperature_c is not None:
            words.append(f"at {temperature_c:g} °C")
        if self.on_new_towers:
            words.append("on new towers")
        return " ".join(words)

    def loads_towers_as_much_as(self, other: "Candidate") -> bool:
        """Return whether a phase has at least the other's area in the wind, and at least its weight."""
        return self.width_m >= other.width_m and self.mass_kg_m >= other.mass_kg_m

    @property
    def width_m(self) -> float:
        """The area that one metre of a phase exposes to the wind."""
        return self.bundle * self.conductor.diameter_m

    @property
    def mass_kg_m(self) -> float:
        """The mass of one metre of a phase."""
        return self.bundle * self.conductor.mass_kg_m


def candidates(
    scenario: Scenario, catalogue: Collection[str] | None = None, existing: Scenario | None = None
) -> list[Candidate]:
    """Return every candidate for this line. `catalogue` limits the conductors taken from the built-in catalogue.

    If the line is an alternative of the `existing` line, the candidates keep the conductor and at least the bundle that
    it has chosen. Their kinds, like their prices, describe the change from the existing line.
    """
    line = scenario.line
    standing = line
    if existing and existing.line.conductor_choice.name:
        standing = existing.line
    keeps_conductor = line.conductor_choice.named() == standing.conductor_choice.named()
    choices: Iterable[tuple[str | None, ConductorChoice]] = [(None, line.conductor_choice)]
    if keeps_conductor:
        choices = _choices(line.conductor_choice, conductors.names() if catalogue is None else catalogue)
    bundles = sorted({*_BUNDLES, line.bundle})
    if line.bundle > standing.bundle:
        bundles = [bundle for bundle in bundles if bundle >= line.bundle]
    found = []
    for name, choice in choices:
        conductor = choice.conductor
        named = choice.named()
        for bundle in bundles:
            kind: Kind = "reconductoring"
            if bundle > standing.bundle:
                kind = "bundle"
            elif keeps_conductor and name is None and bundle == standing.bundle:
                kind = "hotter"
            if not scenario.has_new_towers:
                found.append(Candidate(kind, name, conductor, named, bundle))
            found.append(Candidate("new_towers", name, conductor, named, bundle))
    return found


def _choices(choice: ConductorChoice, catalogue: Collection[str]) -> Iterator[tuple[str | None, ConductorChoice]]:
    """Yield the line's conductor, and then the others of the catalogue and of the user's table, with their names."""
    own = choice.conductor.name
    yield None, choice
    replaced = {own, *(row.name for row in choice.team)}
    for name in catalogue:
        if name not in replaced:
            yield name, choice.replace(name=name)
    for row in choice.team:
        if row.name != own:
            yield row.name, choice.replace(name=CUSTOM, custom=row.construction())
