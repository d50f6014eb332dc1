"""The front end for JLex 1.2.6. Private.

JFlex grew out of JLex and kept its outline, so this builds on JFlex's front end. What stands within that
outline, the lines and the patterns, is read here.
"""
