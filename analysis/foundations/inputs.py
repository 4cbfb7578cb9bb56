"""The inputs of the foundations study."""

from analysis.inputs import Inputs


class FoundationsInputs(Inputs):
    pass
