"""How much one import may hold. docs/spreadsheets.md states these."""

MEGABYTE = 10**6

MAX_FILES = 50
MAX_BYTES = 150 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 16_000_000
MAX_LINE = 1_000_000
MAX_SPREADSHEET_FOR_PLUGINS = 2 * MEGABYTE
"""A larger one is no instrument's, and does not wait for the plugins to load."""

WORKBOOK_MEMORY = 1_000 * MEGABYTE
WORKBOOK_SECONDS = 600
