"""Runs the pipeline part of the way, so that some keys are done, some wait and a few fail."""

from collections.abc import Iterator

from . import behavior, colony, ephys, opto, records

# The lab is behind with its latest work.
_UP_TO_DATE = "subject_id < 'M022'"
_SORTED = "subject_id < 'M020' and not (session_id = 5 and subject_id in ('M001', 'M006', 'M009'))"


def populate() -> Iterator[str]:
    """Yields a line about each table when its share is done."""
    faulty = [
        {"subject_id": subject, "session_id": session}
        for subject, session in (*records.TRUNCATED, *records.DEAD_CHANNEL)
    ]
    for table, share in (
        (colony.GrowthCurve(), True),
        (behavior.TrialSet(), _UP_TO_DATE),
        (behavior.Performance(), "subject_id < 'M019'"),
        (behavior.Pupil(), "subject_id < 'M017'"),
        (ephys.LFP(), _UP_TO_DATE),
        (ephys.Sorting(), _SORTED),
        (ephys.PopulationRate(), True),
        (opto.Histology(), "subject_id < 'M017'"),
        (opto.Tagging(), "subject_id < 'M014'"),
    ):
        if isinstance(table, ephys.PopulationRate):
            records.enter_spike_sources()
        # The first use declares the job table, which operators have no right to do.
        jobs = table.jobs
        if isinstance(table, ephys.LFP | ephys.Sorting):
            table.populate(faulty, reserve_jobs=True, suppress_errors=True)
            table.populate(share, (table.key_source - faulty).proj())
        else:
            table.populate(share)
        remaining, total = table.progress()
        yield (
            f"{table.database}.{type(table).__name__}: "
            f"{total - remaining} of {total} done, {len(jobs.errors)} failed"
        )
