"""The `wearline` command. Each command imports what it needs when it runs, so `--help` and `calc` start fast."""
