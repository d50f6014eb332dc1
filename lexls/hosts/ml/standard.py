"""The standard libraries of Standard ML and OCaml, as routines of the evaluator."""

# By name and number of arguments, since `String.sub` gives a character in SML and a substring in OCaml.
_ROUTINES = {
    ("size", 1): "length",
    ("String.size", 1): "length",
    ("String.length", 1): "length",
    ("String.sub", 2): "item",
    ("String.get", 2): "item",
    ("String.sub", 3): "slice",
    ("String.substring", 3): "slice",
    ("substring", 3): "slice",
    ("String.equal", 2): "equals",
    ("String.contains", 2): "contains",
    ("String.lowercase_ascii", 1): "to_lower",
    ("String.uppercase_ascii", 1): "to_upper",
    ("int_of_string", 1): "to_integer",
    ("ord", 1): "identity",
    ("Char.ord", 1): "identity",
    ("Char.code", 1): "identity",
    # An option stands for what it holds, so that `Some PLUS` is the token `PLUS`.
    ("Some", 1): "identity",
    ("SOME", 1): "identity",
}
_MODULES = """
    Array Buffer Bytes Char Format Hashtbl Int Int32 Int64 IntInf List Printf Queue Real Stack String TextIO
"""
_FUNCTIONS = """
    ignore print print_string print_char print_int print_endline print_newline prerr_string prerr_endline
    printf eprintf sprintf output_string output_char float_of_string string_of_int char_of_int int_of_char
    chr str concat implode explode rev valOf
"""


def routine_of(name: str, arguments: int) -> str:
    """For `Call.routine`. Most are only known to come back, and to leave the scanner alone."""
    if (name, arguments) in _ROUTINES:
        return _ROUTINES[name, arguments]
    module = name.rpartition(".")[0]
    return "inert" if (module in _MODULES.split() if module else name in _FUNCTIONS.split()) else ""
