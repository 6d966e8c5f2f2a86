"""Tetrode recordings, field potentials and spike sorting."""

import hashlib
import json
import tempfile
import uuid
from pathlib import Path

import datajoint as dj
import numpy as np

from . import behavior, lab, signals  # noqa: F401 (named in definitions)
from .support import Floats, Key, smooth, take_time

schema = dj.Schema("ephys")

LFP_RATE = 500


@schema
class Probe(dj.Manual):
    definition = """
    # A recording probe
    probe : varchar(16)  # serial number
    ---
    material : enum('nichrome', 'platinum-iridium', 'silicon')  # what its sites are made of
    """

    class Electrode(dj.Part):
        definition = """
        # A recording site on the probe
        -> master
        electrode : int16  # channel in the raw file, from 0
        ---
        x : float32  # (um) across the shank
        y : float32  # (um) up from the tip
        impedance = null : decimal(4,2)  # (MOhm) at 1 kHz
        """


@schema
class Recording(dj.Manual):
    definition = """
    # An extracellular recording made during a session (synthetic, like all data in this demo)
    -> behavior.Session
    recording_id : int16  # running number within the session
    ---
    -> Probe
    -> lab.BrainRegion
    depth : int16  # (um) of the tip, below the surface
    quality : enum('good', 'fair', 'poor')  # as judged at the rig
    sampling_rate = 10000 : int32  # (Hz) on each channel
    n_samples = 60000 : int32  # on each channel, as the rig reported
    raw_file = null : <filepath@raw>  # interleaved 16-bit samples
    """


def read_recording(key: Key) -> tuple[Floats, int]:
    """Microvolts as channels by samples, and the sampling rate."""
    recording = Recording() & key
    file, rate, samples = recording.fetch1("raw_file", "sampling_rate", "n_samples")
    if file is None:
        raise FileNotFoundError("The recording has no raw file")
    channels = len(Probe.Electrode() & {"probe": recording.fetch1("probe")})
    return signals.decode_raw(file.read(), file.path, channels, samples), rate


@schema
class LFP(dj.Imported):
    definition = """
    # Local field potential
    -> Recording
    ---
    lfp_rate : float32  # (Hz) after downsampling
    mean_lfp : <blob>  # (uV) mean over the channels
    channel_lfp : <npy@results>  # (uV) channels by samples
    spectrogram : <blob@results>  # (dB) frequencies by time windows
    peak_frequency : float32  # (Hz) of the strongest rhythm
    """

    def make(self, key: Key) -> None:
        take_time()
        voltage, rate = read_recording(key)
        step = rate // LFP_RATE
        lfp = smooth(voltage, step)[:, ::step].astype(np.float32)
        mean = lfp.mean(axis=0)
        frequencies, power = signals.spectrogram(mean, rate / step)
        self.insert1(
            {
                **key,
                "lfp_rate": rate / step,
                "mean_lfp": mean,
                "channel_lfp": lfp,
                "spectrogram": (10 * np.log10(power)).astype(np.float32),
                "peak_frequency": frequencies[power.mean(axis=1).argmax()],
            }
        )


def _param_set(number: int, description: str, threshold: float, min_spikes: int) -> Key:
    params = {
        "filter": {"kind": "moving average", "window_ms": 3.0},
        "detect": {"threshold_sd": threshold, "dead_time_ms": 1.0},
        "cluster": {"by": "peak channel", "min_spikes": min_spikes, "window_ms": [-1.0, 2.0]},
    }
    digest = hashlib.sha256(json.dumps(params, sort_keys=True).encode()).digest()
    return {
        "paramset_id": number,
        "paramset_description": description,
        "params_hash": str(uuid.UUID(bytes=digest[:16])),
        "params": params,
    }


@schema
class SortingParams(dj.Lookup):
    definition = """
    # Settings of the spike sorter
    paramset_id : int16  # running number
    ---
    paramset_description : varchar(120)  # when to use it
    params_hash : uuid  # keeps the same settings from being entered twice
    params : <blob>  # nested settings
    unique index (params_hash)
    """
    contents = (
        _param_set(1, "Default", 5.0, 10),
        _param_set(2, "Strict: large, active units only", 7.0, 25),
        _param_set(3, "Permissive: for noisy recordings", 4.0, 5),
    )


@schema
class SortingTask(dj.Manual):
    definition = """
    # A request to sort a recording with a set of parameters
    -> Recording
    -> SortingParams
    ---
    reason = '' : varchar(120)  # why these parameters
    """


@schema
class Sorting(dj.Computed):
    definition = """
    # Spikes detected in a recording and grouped into units
    -> SortingTask
    ---
    n_units : int16  # units found
    noise_level : float32  # (uV) robust standard deviation after filtering
    sorter_output : <object@results>  # folder of the sorter's own files
    """

    class Unit(dj.Part):
        definition = """
        # A putative neuron
        -> master
        unit_id : int16  # running number within the sorting
        ---
        peak_channel : int16  # electrode with the largest spikes
        n_spikes : int32  # spikes assigned to it
        firing_rate : float32  # (Hz) mean over the recording
        snr : float32  # peak amplitude over the noise level
        spike_times : <blob>  # (s) from the start of the recording
        waveform : <blob>  # (uV) mean spike, channels by samples
        """

    def make(self, key: Key) -> None:
        take_time()
        voltage, rate = read_recording(key)
        params = (SortingParams() & key).fetch1("params")
        noise, units = signals.sort_spikes(voltage, rate, params)
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "params.json").write_text(json.dumps(params, indent=2))
            (folder / "sorter.log").write_text(f"Synthetic recording: {len(units)} units found\n")
            np.save(folder / "templates.npy", np.array([unit["waveform"] for unit in units]))
            self.insert1({**key, "n_units": len(units), "noise_level": noise, "sorter_output": folder})
        self.Unit.insert({**key, **unit} for unit in units)


@schema
class OnlineSpikes(dj.Manual):
    definition = """
    # Threshold crossings saved by the rig while it recorded
    -> Recording
    ---
    crossing_times : <blob>  # (s) from the start of the recording
    """


@schema
class SpikeSource(dj.Manual):
    definition = """
    # Merge table: spikes chosen for analysis, however they were found
    source_id : uuid  # identifies the spikes downstream
    ---
    origin : enum('sorted', 'online')  # the part that holds the reference
    """

    class Sorted(dj.Part):
        definition = """
        # Spikes from the sorter
        -> master
        ---
        -> Sorting
        """

    class Online(dj.Part):
        definition = """
        # Spikes from the rig
        -> master
        ---
        -> OnlineSpikes
        """


@schema
class PopulationRate(dj.Computed):
    definition = """
    # Firing of all units together
    -> SpikeSource
    ---
    bin_width : float32  # (s) of each value
    population_rate : <blob>  # (Hz) smoothed over five bins
    """

    def make(self, key: Key) -> None:
        take_time()
        units = (Sorting.Unit() & (SpikeSource.Sorted() & key)).to_dicts()
        online = (OnlineSpikes() & (SpikeSource.Online() & key)).to_dicts()
        trains = [row["spike_times"] for row in units] + [row["crossing_times"] for row in online]
        if not trains:
            raise ValueError("The source has no spikes")
        width = 0.02
        counts = np.bincount((np.concatenate(trains) / width).astype(int))
        self.insert1({**key, "bin_width": width, "population_rate": smooth(counts / width, 5)})
