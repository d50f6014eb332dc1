"""What the scanner does: tokenizing, searching runs, and comparing two specs. Private."""
