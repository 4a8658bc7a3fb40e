"""The fund's accounts and its arithmetic. Nothing here imports Django."""
