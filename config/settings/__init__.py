"""`base` touches no disk and serves the calculators. `installation` and `demo` each add a data folder to it."""
