"""The requests. Each handler turns positions into offsets, calls `ide`, and turns the answer back."""

from . import actions, assistance, counts, navigation, playground, structure

FEATURES = [
    feature
    for module in (actions, assistance, counts, navigation, playground, structure)
    for feature in module.FEATURES
]
