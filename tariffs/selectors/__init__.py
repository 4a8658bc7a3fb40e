"""Reading: what pages and the API show."""
