"""A signing and a verification as JSON."""

from stressfield.reporting.documents.values import Document
from stressfield.signoff.book import Entry
from stressfield.signoff.changes import Change
from stressfield.signoff.sign import SignOff
from stressfield.signoff.verify import Verification


def _entry(entry: Entry) -> Document:
    return {key: entry[key] for key in ("number", "by", "at", "stressfield", "fingerprint")}


def signing_document(result: SignOff) -> Document:
    return {
        "file": str(result.file),
        "entry": result.entry and _entry(result.entry),
        **{key: getattr(result, key) for key in ("signed", "already_signed", "need_decision", "not_stressed")},
    }


def verification_document(result: Verification) -> Document:
    return {
        "summary": result.summary,
        "damage": result.book.damage,
        "withdrawn": list(result.withdrawn),
        "entries": list(map(_entry, result.book.entries)),
        "tendons": [
            {
                "tendon": name,
                "signed": each.status,
                "entry": each.latest.entry["number"],
                "verdict": each.latest.record["result"]["verdict"],
                "verdict_now": each.verdict_now,
                **{key: each.latest.record[key] for key in ("decision", "reason")},
                "changes": [_change(change) for change in each.changes],
                "superseded": [
                    {"entry": old.entry["number"], "changes": [_change(change) for change in found]}
                    for old, _, found in each.superseded
                ],
            }
            for name, each in result.tendons.items()
        ],
    }


def _change(change: Change) -> Document:
    return {"where": change.where, "key": change.key, "old": change.old, "new": change.new}
