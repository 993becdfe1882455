"""The building stock, and how a user's table becomes one."""
