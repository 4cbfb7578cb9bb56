"""The inputs of the sag study."""

from analysis.inputs import Inputs


class SagInputs(Inputs):
    pass
