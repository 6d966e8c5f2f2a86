"""Raw files and signal processing, with no database."""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .support import Floats, smooth

MICROVOLTS_PER_BIT = 0.195


def encode_raw(voltage: Floats) -> bytes:
    return (voltage.T / MICROVOLTS_PER_BIT).astype("<i2").tobytes()


def decode_raw(data: bytes, name: str, channels: int, samples: int) -> Floats:
    expected = 2 * channels * samples
    if len(data) < expected:
        raise EOFError(f"Raw file {name} is truncated: {len(data)} of {expected} bytes")
    counts = np.frombuffer(data, "<i2", channels * samples).reshape(samples, channels)
    return np.ascontiguousarray(counts.T, dtype=np.float64) * MICROVOLTS_PER_BIT


def spectrogram(trace: Floats, rate: float) -> tuple[Floats, Floats]:
    """Frequencies up to 80 Hz, and their power in overlapping one-second windows."""
    width = round(rate)
    windows = sliding_window_view(trace - trace.mean(), width)[:: width // 10] * np.hanning(width)
    frequencies = np.fft.rfftfreq(width, 1 / rate)
    kept = (frequencies > 0) & (frequencies <= 80)
    return frequencies[kept], np.abs(np.fft.rfft(windows)).T[kept] ** 2 / width


def sort_spikes(voltage: Floats, rate: int, params: dict[str, Any]) -> tuple[float, list[dict[str, Any]]]:
    """The noise level, and one unit for each channel on which enough spikes peak."""

    def samples(milliseconds: float) -> int:
        return round(milliseconds * rate / 1000)

    filtered = voltage - smooth(voltage, samples(params["filter"]["window_ms"]))
    spread = np.median(np.abs(filtered[:, ::10]), axis=1) / 0.6745
    if spread.min() < MICROVOLTS_PER_BIT:
        raise ValueError(f"Channel {spread.argmin()} is flat, so no threshold can be set")
    noise = float(spread.mean())

    before, after = (samples(edge) for edge in params["cluster"]["window_ms"])
    dead = samples(params["detect"]["dead_time_ms"])
    margin = max(dead + 1, -before, after)
    lowest = filtered.min(axis=0)
    below = margin + np.flatnonzero(lowest[margin:-margin] < -params["detect"]["threshold_sd"] * noise)
    nearby = lowest[below[:, None] + np.arange(-dead, dead + 1)]
    peaks = below[nearby.argmin(axis=1) == dead]
    peak_channels = filtered[:, peaks].argmin(axis=0)

    units: list[dict[str, Any]] = []
    for channel in range(len(voltage)):
        spikes = peaks[peak_channels == channel]
        if len(spikes) < params["cluster"]["min_spikes"]:
            continue
        waveform = filtered[:, spikes[:, None] + np.arange(before, after)].mean(axis=1)
        units.append(
            {
                "unit_id": len(units) + 1,
                "peak_channel": channel,
                "n_spikes": len(spikes),
                "firing_rate": round(len(spikes) * rate / voltage.shape[1], 2),
                "snr": round(-float(waveform.min()) / noise, 2),
                "spike_times": spikes / rate,
                "waveform": waveform.astype(np.float32),
            }
        )
    return round(noise, 2), units
