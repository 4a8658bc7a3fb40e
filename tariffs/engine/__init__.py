"""The tariff method. Pure: no Django, no database, no State's name."""
