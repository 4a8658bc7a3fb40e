"""The language of a tariff's method. A formula is parsed into one tree, then drawn as arrays, words or cells."""
