"""The inputs of the surge study."""

from analysis.inputs import Inputs


class SurgeInputs(Inputs):
    pass
