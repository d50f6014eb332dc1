"""The front end for ocamllex. Private."""
