"""The model of a lexer spec that every dialect yields. Private."""
