"""Automata and scanners, written out for people and for other tools. Private."""
