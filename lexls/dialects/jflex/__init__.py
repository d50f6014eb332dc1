"""The front end for JFlex specs. Private.

`reader` cuts the file into a draft whose patterns are still text. `linking` then has each pattern parsed
(`lexemes`, `patterns`) with the macros that it uses, and gives each rule its states.
"""
