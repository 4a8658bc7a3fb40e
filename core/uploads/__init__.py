"""Documents that people attach. None has an address of its own: the record that holds it decides who may read it."""
