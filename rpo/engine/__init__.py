"""Assessment in whole kWh and whole paise. Nothing here imports Django, or names a regime or a State."""
