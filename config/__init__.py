"""Settings, root URLs and the commands that join the apps into one product."""
