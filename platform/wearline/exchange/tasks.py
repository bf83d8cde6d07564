from wearline.core.periodic import periodic_task
from wearline.exchange.imports import uploads


@periodic_task(uploads.RUN_IMPORTS, every=30)
def run_imports() -> None:
    uploads.run_owed()
