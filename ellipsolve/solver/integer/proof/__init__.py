"""From what the search kept to a tree that the checker accepts, with only what that tree uses."""
