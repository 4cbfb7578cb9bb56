"""The inputs of the members study."""

from analysis.inputs import Inputs


class MembersInputs(Inputs):
    pass
