"""Long work, done in the background with progress and a time limit. A job and its file are kept for a week."""
