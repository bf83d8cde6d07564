from wearline.core.periodic import chore
from wearline.exchange.imports import uploads


@chore(uploads.RUN_IMPORTS, every=30)
def run_imports() -> None:
    uploads.run_owed()
