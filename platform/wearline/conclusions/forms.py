from typing import Any, get_args

from django import forms
from django.utils.translation import gettext_lazy as _

from wearline.accounts.models import User
from wearline.conclusions.document import VERDICTS, Signature, Statement, Subject
from wearline.conclusions.drafting import Case
from wearline.ui.forms import NumberField, ReasonField


class _Prose(forms.CharField):
    def __init__(self, rows: int = 3, *, required: bool = False, **options: Any) -> None:
        super().__init__(widget=forms.Textarea({"rows": rows}), max_length=5000, required=required, **options)

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class StatementForm(forms.Form):
    examination = _Prose(
        5,
        required=True,
        label=_("How it was examined"),
        help_text=_(
            "Outside and inside, hardness and flaw detection; the instruments, and who was qualified to use them."
        ),
    )
    documents = _Prose(
        label=_("Service, and documents reviewed"),
        help_text=_("What it holds, at what temperature; its design papers and the experience of like equipment."),
    )
    metal = _Prose(label=_("The metal"), help_text=_("Its grade, whether test pieces were cut, and what they showed."))
    limits = _Prose(label=_("Operating limits"), help_text=_("Any that the life assumes, besides the design data."))
    cap_years = NumberField(
        label=_("Grant at most, years"),
        initial=10.0,
        min_value=0.01,
        max_value=10,
        help_text=_("One assessment may grant up to 10. Your rules may allow less."),
    )
    condition = forms.ChoiceField(label=_("Your verdict on the condition"), required=False)
    margins = forms.ChoiceField(label=_("Your verdict on the strength margins"), required=False)
    grounds = _Prose(2, label=_("Grounds for your verdict"), help_text=_("If you give one: the report or calculation."))

    def __init__(self, case: Case, data: Any = None) -> None:
        super().__init__(data)
        verdicts = [(name, label) for name, label in VERDICTS.items() if name != "not-checked"]
        for subject in get_args(Subject):
            field, tags = self.fields[subject], case.unchecked(subject)
            assert isinstance(field, forms.ChoiceField)
            field.choices = [("", "" if tags else _("As the records show")), *verdicts]
            if tags:
                field.help_text = _("The records give none for %(tags)s.") % {"tags": ", ".join(tags)}
            else:
                field.help_text = _("Yours can be stricter than the records', and never milder.")

    @property
    def statement(self) -> Statement:
        return Statement(**self.cleaned_data)


class SignatureForm(forms.Form):
    name = forms.CharField(label=_("Your full name"), max_length=150)
    qualification = forms.CharField(
        label=_("Qualification"),
        max_length=200,
        help_text=_("Such as “API 510 inspector”, with its certificate number."),
    )
    organisation = forms.CharField(label=_("Organisation"), max_length=200, required=False)
    agreed = forms.BooleanField(label=_("I have read this report and its annexes, and I approve it."))

    def __init__(self, person: User, data: Any = None) -> None:
        super().__init__(data, initial={"name": person.full_name})
        self.fields["name"].disabled = bool(person.full_name)

    @property
    def signature(self) -> Signature:
        given = self.cleaned_data
        return Signature(name=given["name"], qualification=given["qualification"], organisation=given["organisation"])


class WithdrawalForm(forms.Form):
    reason = ReasonField(help_text=_("It is printed on the report, with your name."))
