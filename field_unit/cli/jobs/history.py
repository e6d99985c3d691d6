"""`field-unit history`, `undo`, `redo` and `audit`."""

from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import ExitCode, print_json, print_table
from field_unit.job import undo as undoing
from field_unit.job.audit import audit_folder
from field_unit.job.job import Job


def history(folder: options.JobFolder, as_json: options.AsJson = False) -> None:
    """List every change that the job has had."""
    with Job.open(folder) as job:
        entries = job.history()
    if as_json:
        print_json([entry._asdict() for entry in entries])
    else:
        print_table(((str(e.number), e.recorded, e.summary) for e in entries), right=[0])


def undo(folder: options.JobFolder) -> None:
    """Take back the latest change."""
    with Job.open(folder) as job:
        print(f"Undid: {undoing.undo(job).summary}")


def redo(folder: options.JobFolder) -> None:
    """Make again the change that was last undone."""
    with Job.open(folder) as job:
        print(f"Redid: {undoing.redo(job).summary}")


def audit(folder: options.JobFolder, as_json: options.AsJson = False) -> int:
    """Recompute every point from its receiver bytes, and check the history."""
    problems, fingerprint = audit_folder(folder), None
    if not problems:
        with Job.open(folder) as job:
            fingerprint = job.fingerprint
    if as_json:
        print_json({"ok": not problems, "problems": problems, "fingerprint": fingerprint})
    elif problems:
        print("The job FAILS its audit.", *problems, sep="\n  ")
    else:
        print(
            "The history is unbroken, and every measured point recomputes from its receiver bytes."
        )
        print(f"Fingerprint: {fingerprint}")
    return ExitCode.NOT_MET if problems else ExitCode.DONE
