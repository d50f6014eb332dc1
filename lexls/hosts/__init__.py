"""The languages in which actions are written, a folder for each family. Private."""
