"""The front end for ML-Lex, as both `ml-lex` and `ml-ulex --ml-lex-mode` read it. Private."""
