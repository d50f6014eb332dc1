"""What an editor shows and does, as functions from a spec and an offset to plain data. Private.

Nothing here knows LSP. A function that takes a `Spec` builds no automaton; one that takes an `Analysis` may.
"""
