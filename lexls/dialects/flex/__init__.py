"""The front end for flex 2.6.4 and POSIX lex. Private."""
