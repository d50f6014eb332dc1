"""Help inside a spec's C and C++, from a clangd that is shown the code as one file."""
