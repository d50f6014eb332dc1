"""A spec's automata, and what follows from them. Private."""
