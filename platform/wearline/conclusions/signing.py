"""Signing and withdrawing conclusions."""

from dataclasses import replace

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.conclusions.document import CODEC, Signature, Statement
from wearline.conclusions.drafting import Case, draft
from wearline.conclusions.models import Conclusion
from wearline.people.names import is_anothers_name, reads_as_one_of
from wearline.plant.changes.writing import Checks, Fault, Rejected
from wearline.plant.models import Asset, Change
from wearline.sdk._wording import as_shown


def sign(change: Change, asset: Asset, statement: Statement, signature: Signature, seen: str) -> Conclusion:
    """Freeze the draft whose digest is `seen`, in place of any earlier conclusion. Signing it twice gives one."""
    account = _engineer(change, asset)
    checks = Checks()
    checks.text(0, "name", signature.name, 150, required=True)
    if change.by and _is_borrowed(signature.name, change.by):
        message = _("Somebody else goes by this name. Sign with your own, or add an initial under Your account.")
        checks.refuse(0, "name", message)
    checks.text(0, "qualification", signature.qualification, 200, required=True)
    checks.finish()
    asset = Asset.objects.select_for_update(no_key=True).get(pk=asset.pk)
    if twin := asset.conclusions.filter(draft_digest=seen, change__by=change.by).first():
        return twin
    present = draft(Case(asset), statement)
    if present.digest != seen:
        message = _("The records have changed since you saw the draft, so nothing was signed. Read it again.")
        raise Rejected([Fault(0, "seen", message)])
    document = replace(present.document, signature=replace(signature, account=account))
    asset.conclusions.filter(is_latest=True).update(is_latest=False)
    return Conclusion.objects.create(
        change=change,
        asset=asset,
        number=document.number,
        result=document.grant.status,
        issued_on=document.as_of,
        valid_until=document.grant.valid_until,
        signed_by=signature.name,
        draft_digest=seen,
        document_json=CODEC.dump_json(as_shown(document)).decode(),
    )


def withdraw(change: Change, conclusion: Conclusion) -> None:
    """For the change's reason. An earlier conclusion does not come back into force."""
    _engineer(change, conclusion.asset)
    if not change.reason.strip():
        raise Rejected([Fault(0, "reason", _("Say why it is withdrawn."))])
    Conclusion.objects.live().filter(pk=conclusion.pk).update(voided=change)


def _is_borrowed(name: str, signer: User) -> bool:
    """Somebody with no full name on their account goes by the one under which they have signed."""
    typed = Conclusion.objects.filter(change__by__full_name="").exclude(change__by=signer).order_by()
    signed = typed.values_list("signed_by", flat=True).distinct()
    return is_anothers_name(name, signer) or reads_as_one_of(name, signed)


def _engineer(change: Change, asset: Asset) -> str:
    if change.by is None or not change.by.may(Right.ENGINEER, asset.site_id):
        raise PermissionDenied
    return change.by.username
