"""What the tariff and purchase obligation apps share."""
