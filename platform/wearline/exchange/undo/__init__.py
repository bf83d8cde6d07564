"""The steps of taking an import back. `imports.undoing` puts them in order."""
