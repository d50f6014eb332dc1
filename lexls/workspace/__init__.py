"""The only code that touches the disk: files, settings, discovery, and paths to show. Private."""
