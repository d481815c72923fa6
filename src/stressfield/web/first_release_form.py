"""The fields that the first release's Confirm step posts. They make a mapping, and confirm no proposal."""

from werkzeug.datastructures import MultiDict

from stressfield.intake.structure.frame import Role
from stressfield.intake.template.template import Template
from stressfield.web.controls import Parts, meaning_from, posted_parts


def mapping_from(posted: MultiDict[str, str]) -> Template:
    """Each `section` and `key` has a numbered meaning, unit, end and stage. Raises JobError if one is not chosen."""
    entries = {}
    for number, (section, key) in enumerate(zip(posted.getlist("section"), posted.getlist("key"), strict=False)):
        role = Role.FIELD if section == Role.FIELD.value else Role.COLUMN
        entries[role, key] = meaning_from(posted_parts(posted, number, Parts("")), key)
    return Template(entries, decimal=posted.get("decimal", ""), date_order=posted.get("date_order", ""))
