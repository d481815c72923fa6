"""The full statement of how a form is read, its TOML, and matching it to a sheet."""
