"""The pages of proceedings and of the register of orders."""
