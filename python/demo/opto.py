"""Opsin injections, light stimulation and the units that respond to it."""

import tempfile
from pathlib import Path

import datajoint as dj
import numpy as np

from . import behavior, colony, ephys, lab, simulate  # noqa: F401 (named in definitions)
from .png import encode_png
from .support import Key, random_for, take_time

schema = dj.Schema("opto")

RESPONSE_WINDOW = 0.01


@schema
class Virus(dj.Lookup):
    definition = """
    # A viral construct
    virus : varchar(32)  # serotype and payload
    ---
    wavelength : int16  # (nm) of the light that drives its opsin
    """
    contents = (("AAV5-DIO-ChR2", 470), ("AAV9-FLEX-ChrimsonR", 590))


@schema
class Injection(dj.Manual):
    definition = """
    # A virus injection (synthetic, like all data in this demo)
    -> colony.Subject
    -> lab.BrainRegion
    ---
    -> Virus
    -> lab.Member.proj(surgeon='member')
    injected_at : datetime  # start of the injection
    ap : decimal(4,2)  # (mm) anterior to bregma
    ml : decimal(4,2)  # (mm) right of the midline
    dv : decimal(4,2)  # (mm) below the surface
    volume = 200 : int16  # (nl) injected
    """


@schema
class Histology(dj.Imported):
    definition = """
    # Expression at an injection site, from a simulated microscope
    -> Injection
    ---
    stack : <blob@results>  # fluorescence: rows by columns by planes
    projection : <blob>  # maximum over the planes
    overview : <attach>  # the projection in false colour, as PNG
    labelled_fraction : float32  # of the projection, above half of its maximum
    """

    def make(self, key: Key) -> None:
        take_time()
        stack = simulate.stack(random_for("stack", key["subject_id"], key["region"]))
        projection = stack.max(axis=2)
        level = projection / projection.max()
        colour = np.dstack([0.6 * level**3, level**0.8, 0.15 + 0.3 * level])
        with tempfile.TemporaryDirectory() as folder:
            overview = Path(folder) / "synthetic_overview.png"
            overview.write_bytes(encode_png((255 * colour).astype(np.uint8)))
            self.insert1(
                {
                    **key,
                    "stack": stack,
                    "projection": projection,
                    "overview": overview,
                    "labelled_fraction": round(float(np.mean(level > 0.5)), 4),
                }
            )


@schema
class Stimulation(dj.Manual):
    definition = """
    # Light pulses given during a recording
    -> ephys.Recording
    ---
    power : decimal(4,1)  # (mW) at the tip of the fibre
    pulse_train : json  # first_s, interval_s, count and the pulse's shape
    """


@schema
class Tagging(dj.Computed):
    definition = """
    # Which units fire in response to the light
    -> ephys.Sorting
    -> Stimulation
    ---
    n_tagged : int16  # units that follow most pulses
    """

    class Unit(dj.Part):
        definition = """
        # One unit's response to the light
        -> master
        -> ephys.Sorting.Unit
        ---
        tagged : bool  # follows more than half of the pulses
        reliability : float32  # fraction of pulses with a spike within 10 ms
        latency = null : float32  # (ms) median delay of those spikes
        psth : <blob>  # (Hz) from -50 to 50 ms, in bins of 2 ms
        """

    def make(self, key: Key) -> None:
        take_time()
        pulses = simulate.pulse_times((Stimulation() & key).fetch1("pulse_train"))
        rows = []
        for unit in (ephys.Sorting.Unit() & key).to_dicts():
            delays = unit["spike_times"][None, :] - pulses[:, None]
            evoked = (delays >= 0) & (delays < RESPONSE_WINDOW)
            reliability = round(float(evoked.any(axis=1).mean()), 3)
            latency = round(1000 * float(np.median(delays[evoked])), 2) if evoked.any() else None
            counts, _ = np.histogram(delays, bins=50, range=(-0.05, 0.05))
            rows.append(
                {
                    **key,
                    "unit_id": unit["unit_id"],
                    "tagged": reliability > 0.5,
                    "reliability": reliability,
                    "latency": latency,
                    "psth": counts / (0.002 * len(pulses)),
                }
            )
        self.insert1({**key, "n_tagged": sum(row["tagged"] for row in rows)})
        self.Unit.insert(rows)
