"""Investment appraisal, incentives and the cost of generation. Nothing here imports Django."""
