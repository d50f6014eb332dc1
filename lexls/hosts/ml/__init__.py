"""Standard ML and OCaml, as the languages of actions. Private."""
