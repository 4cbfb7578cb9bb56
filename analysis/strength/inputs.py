"""The inputs of the strength study."""

from analysis.inputs import Inputs


class StrengthInputs(Inputs):
    pass
