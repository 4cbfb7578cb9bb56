"""The inputs of the wind study."""

from analysis.inputs import Inputs


class WindInputs(Inputs):
    pass
