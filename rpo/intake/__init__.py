"""Reading what filers upload, with every fault named by its cell. Nothing here imports Django."""
