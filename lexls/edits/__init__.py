"""Fixes and refactorings, as text edits. Private."""
