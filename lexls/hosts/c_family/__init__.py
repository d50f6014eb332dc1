"""C, C++ and Java, which are alike enough to be read by one host. Private."""
