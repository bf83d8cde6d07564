"""The repair log and spares."""
