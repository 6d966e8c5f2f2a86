"""Stand-ins for the lab's instruments: every measurement in the demo is made up here."""

from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from .support import Floats, smooth

CHANNELS = 4
SAMPLING_RATE = 10_000
SAMPLES = 60_000


def trials(random: Generator, params: dict[str, Any], experience: int) -> list[dict[str, Any]]:
    """A mouse that gets better with each session, and is slower when the grating is faint."""
    count = int(random.integers(240, 360))
    timing = params["timing"]
    contrast = random.choice(params["stimulus"]["contrasts"], count) * random.choice([-1, 1], count)
    skill = float(np.clip(experience, 1, 6))
    lapse = 0.3 / skill
    evidence = 3 * skill * contrast + random.normal(0, 0.3)
    right = random.random(count) < lapse + (1 - 2 * lapse) / (1 + np.exp(-evidence))
    reaction = 0.15 + random.lognormal(-0.7 - 0.8 * np.abs(contrast), 0.7)
    missed = reaction > timing["response_window_s"]
    interval = random.uniform(timing["interval_s"]["min"], timing["interval_s"]["max"], count)
    start = np.cumsum(interval + np.roll(reaction, 1))
    outcome = np.where(missed, "miss", np.where(right == (contrast > 0), "correct", "error"))
    return [
        {
            "trial_id": i + 1,
            "start_time": round(float(start[i]), 3),
            "contrast": float(contrast[i]),
            "choice": None if missed[i] else "right" if right[i] else "left",
            "outcome": str(outcome[i]),
            "reaction_time": None if missed[i] else round(float(reaction[i]), 3),
        }
        for i in range(count)
    ]


def pupil(random: Generator) -> tuple[Floats, Floats]:
    """Frame times and diameters: slow drifts of arousal, broken by blinks."""
    times = np.arange(2400) / 20
    drift = smooth(smooth(random.normal(size=len(times) + 400), 150), 40)[200:-200]
    diameter = random.uniform(0.8, 1.3) + 2 * drift + random.normal(0, 0.008, len(times))
    for blink in random.integers(len(times), size=6):
        diameter[blink : blink + 5] = np.nan
    return times, diameter.astype(np.float32)


def eye(random: Generator, diameter: float) -> NDArray[np.uint8]:
    y, x = np.mgrid[-32:32, -48:48]
    gaze = random.normal(0, 3, 2)
    image = np.where((x / 44) ** 2 + (y / 26) ** 2 < 1, 120.0, 185.0)
    image[np.hypot(x - gaze[0], y - gaze[1]) < 12 * diameter] = 25
    image[np.hypot(x - 7, y + 6) < 3] = 250
    blurred = smooth(smooth(image, 3).T, 3).T
    return np.clip(blurred + random.normal(0, 4, image.shape), 0, 255).astype(np.uint8)


def pulse_times(train: dict[str, Any]) -> Floats:
    return float(train["first_s"]) + float(train["interval_s"]) * np.arange(int(train["count"]))


def voltage(random: Generator, noise: float, pulses: Floats | None) -> Floats:
    """Theta and gamma rhythms with a neuron near each channel; the first follows the light."""
    time = np.arange(SAMPLES) / SAMPLING_RATE
    theta = np.sin(2 * np.pi * random.uniform(6, 9) * time + 2 * np.sin(1.5 * time))
    gamma = np.sin(2 * np.pi * random.uniform(35, 55) * time) * (1 + theta)
    drift = 500 * smooth(random.normal(size=SAMPLES), 400)
    signal: Floats = random.normal(0, noise, (CHANNELS, SAMPLES))
    signal += np.outer(np.linspace(1, 0.6, CHANNELS), 90 * theta + 10 * gamma + drift)
    lag = np.arange(-10, 20)
    for neuron in range(CHANNELS):
        rate = random.uniform(2, 22) * (1 + 0.6 * theta)
        spikes = (random.random(SAMPLES) < rate / SAMPLING_RATE).astype(float)
        if neuron == 0 and pulses is not None:
            evoked = pulses + random.normal(0.003, 0.0004, len(pulses))
            spikes[(evoked[random.random(len(pulses)) < 0.9] * SAMPLING_RATE).astype(int)] = 1
        width = random.uniform(1.4, 2.6)
        shape = 0.3 * np.exp(-(((lag - 3 * width) / (2 * width)) ** 2))
        shape -= np.exp(-((lag / width) ** 2))
        reach = random.uniform(90, 220) * 0.35 ** np.abs(np.arange(CHANNELS) - neuron)
        signal += np.outer(reach, np.convolve(spikes, shape)[10 : 10 + SAMPLES])
    return signal


def stack(random: Generator) -> NDArray[np.uint16]:
    """Labelled cell bodies scattered round an injection site."""
    y, x, z = np.arange(96), np.arange(128), np.arange(12)
    cells = random.normal([48, 64, 5.5], [17, 24, 3], (70, 3))
    profiles = [
        np.exp(-(((axis - cells[:, [i]]) / radius) ** 2))
        for i, (axis, radius) in enumerate(((y, 2.6), (x, 2.6), (z, 1.5)))
    ]
    brightness = random.uniform(900, 2000, len(cells))
    light = np.einsum("c,cy,cx,cz->yxz", brightness, *profiles, optimize=True)
    haze = 300 * np.exp(-(((y[:, None] - 48) / 35) ** 2) - ((x - 64) / 45) ** 2)
    return np.asarray(random.poisson(40 + light + haze[:, :, None]), dtype=np.uint16)
