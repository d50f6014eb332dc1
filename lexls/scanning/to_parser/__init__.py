"""What a scanner hands to its parser, set against what the grammar expects."""
