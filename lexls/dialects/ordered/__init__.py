"""What the front ends share whose generators bind a definition's name at the moment that they read it."""
