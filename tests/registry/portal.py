"""A made-up plugin that is careless with its secret, and has a panel for each way to fail."""

import logging
import time

from pydantic import Field, SecretStr, field_validator

from wearline import sdk


class Portal(sdk.Settings):
    life_years: float = Field(10, gt=0, description="Of every part.")
    key: SecretStr | None = Field(None, description="For the portal.")

    @field_validator("key")
    @classmethod
    def _one_word(cls, key):
        if " " in key.get_secret_value():
            raise ValueError(f"{key.get_secret_value()} has a space")
        return key


def key():
    return (Portal.current().key or SecretStr("none")).get_secret_value()


class Rated(sdk.PartType):
    id, name, parameters = "rated", "Rated", sdk.Inputs

    def assess_one(self, history):
        if history.tag == "LEAKS":
            print("trying", key())
            logging.getLogger(__name__).error("refused %s", key())
            raise OSError("x" * 480 + key())
        forecast = sdk.Forecast.safe("Age", Portal.current().life_years)
        said = sdk.Text("A key of {count} letters: {key}", count=len(key()), key=key())
        return sdk.Assessment(forecasts=[forecast], summary=said)


def raises(asset):
    raise OSError(f"no answer from ?key={key()}")


@sdk.hookimpl
def wearline_settings():
    return Portal


@sdk.hookimpl
def wearline_part_types():
    return [Rated()]


@sdk.hookimpl
def wearline_panels():
    panels = {
        "greets": lambda asset: sdk.Report(summary=f"<b>{asset.tag}</b> opens with {key()}"),
        "silent": lambda asset: sdk.Report(),
        "raises": raises,
        "nonsense": lambda asset: 42,
        "hangs": lambda asset: time.sleep(120),
    }
    return [sdk.Panel(id=name, name=name.title(), compute=compute) for name, compute in panels.items()]
