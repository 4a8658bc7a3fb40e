"""Files that take long to make. They are made in the background, with progress, and kept for a week."""
