"""Reading. Whatever takes a user gives only what that person may see."""
