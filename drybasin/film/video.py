"""A run's film as MP4 or GIF."""

import json
import math
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import xarray as xr
from PIL import Image

from drybasin.files.claim import FileClaim
from drybasin.film.film import film_of
from drybasin.film.frames import SIZE, frames_of
from drybasin.summaries.text import damage_text
from hydro.support.errors import InputError
from hydro.support.progress import Progress
from scenarios.protocol.criteria import ROLL_LIMIT

_FRAMES_PER_SECOND = 10
_MOST_FRAMES = {".mp4": 20_000, ".gif": 600}  # a GIF is made in memory
_GIF_FRAMES = 240  # unless a start is given


def default_suffix() -> str:
    """That of an MP4 file if its encoder is installed, and otherwise that of a GIF."""
    return ".mp4" if find_spec("imageio_ffmpeg") else ".gif"


def write_video(
    data: xr.Dataset,
    source: str,
    claim: FileClaim,
    start: float | None,
    end: float | None,
    speed: float,
    progress: Progress,
) -> None:
    """Film a run into the claimed file, whose suffix chooses the format.

    `source` names the run in messages. `start` and `end` are in s of the run; without them an MP4 shows all of it,
    and a GIF its last part. `speed` is the multiple of real time at which the video plays.
    """
    file = claim.path
    suffix = file.suffix.lower()
    if suffix not in _MOST_FRAMES:
        raise InputError(f"{file}: name the video .mp4 or .gif.")
    if suffix == ".mp4" and default_suffix() != ".mp4":
        raise InputError('MP4 needs an encoder. Install the extra with pip install ".[video]", or name the video .gif.')
    if not 0.1 <= speed <= 100:
        raise InputError(f"speed is {speed:g}; give 0.1 to 100 times real time.")

    step = speed / _FRAMES_PER_SECOND  # s of the run from one frame to the next
    if end is None:
        end = math.inf
    if "time" in data:  # `film_of` refuses a dataset without it
        last = min(end, float(data.time[-1]))
        if start is None and suffix == ".gif":
            start = last - _GIF_FRAMES * step
        _check_length(file, last - max(start or 0.0, 0.0), step)
    film = film_of(data, source, start or 0.0, end)
    times = np.append(np.arange(film.time[0], film.time[-1], step), film.time[-1])
    title = f"{_title_of(data)}, at {speed:g} times real time"

    def frames() -> Iterator[np.ndarray]:
        for done, frame in enumerate(frames_of(film, title, ROLL_LIMIT, times), start=1):
            progress(f"Drawing {len(times)} frames", done / len(times))
            yield frame

    claim.write(_write_gif if suffix == ".gif" else _write_mp4, frames())


def _title_of(data: xr.Dataset) -> str:
    attributes = data.attrs
    title = f"{attributes['ship']}, {damage_text(attributes.get('damage'))}"
    hs = json.loads(attributes["inputs"])["sea"].get("hs")
    if hs:
        title += f", Hs {hs:g} m, seed {attributes['seed']}"
    return title


def _check_length(file: Path, seconds: float, step: float) -> None:
    most = _MOST_FRAMES[file.suffix.lower()]
    if seconds / step + 1 > most:
        raise InputError(
            f"{file}: would have {math.ceil(seconds / step) + 1} frames, and the limit is {most}. "
            "Raise --speed, or choose a part with --start and --end."
        )


def _write_gif(file: Path, frames: Iterator[np.ndarray]) -> None:
    first, *rest = (Image.fromarray(frame).quantize(96, Image.Quantize.FASTOCTREE) for frame in frames)
    milliseconds = 1000 // _FRAMES_PER_SECOND
    first.save(file, "gif", save_all=True, append_images=rest, duration=milliseconds, loop=0, optimize=False)


def _write_mp4(file: Path, frames: Iterator[np.ndarray]) -> None:
    from imageio_ffmpeg import write_frames

    options = ["-f", "mp4", "-preset", "veryfast", "-crf", "24", "-movflags", "+faststart"]
    writer = write_frames(
        str(file),
        SIZE,
        fps=_FRAMES_PER_SECOND,
        codec="libx264",
        quality=None,
        output_params=options,
        ffmpeg_log_level="quiet",
    )
    try:
        writer.send(None)  # starts the encoder
        for frame in frames:
            writer.send(np.ascontiguousarray(frame))
    finally:
        writer.close()
