"""The steps that turn demands and capacities into utilisations."""

import numpy as np

from hullwright.arrays import Array


def rate(sides: tuple[str, str], shape: tuple[int, int], flat: dict[str, Array]) -> dict[str, Array]:
    """Rate demand against capacity, with every array as (designs, members, conditions)."""

    def shaped(array: Array) -> Array:
        if array.ndim == 2:
            array = array[:, None, :] if shape[0] == 1 else array[:, :, None]
        if array.shape[1:] == shape:
            return array
        whole = np.empty((len(array), *shape))
        whole[...] = array
        return whole

    demand, capacity, applies = shaped(flat[sides[0]]), shaped(flat[sides[1]]), shaped(flat["applies"]) > 0.5
    if "utilisation" in flat:
        used = shaped(flat["utilisation"])
    else:  # with no capacity there is no ratio, and only no demand passes
        used = np.where(capacity > 0, demand / capacity, np.where((demand == 0) & (capacity == 0), 0.0, np.nan))
    return {sides[0]: demand, sides[1]: capacity, "applied": applies * 1.0, "used": np.where(applies, used, 0.0)}


def worst(flat: dict[str, Array]) -> dict[str, Array]:
    """Find the greatest utilisation among the checks that apply."""

    def joined(stem: str) -> Array:
        return np.concatenate([array.reshape(len(array), -1) for key, array in flat.items() if key.startswith(stem)], 1)

    applied, used = joined("applied") > 0.5, joined("used")
    return {
        "used": used.max(axis=1, keepdims=True, initial=-np.inf, where=applied),
        "each": np.where(applied, used, -1e9),
        "applied": applied.any(axis=1, keepdims=True) * 1.0,
    }


def excess(limit: float, side: str, flat: dict[str, Array]) -> dict[str, Array]:
    """Rate a value against a limit of either sign: 1 plus the excess as a share of the limit."""
    (value,) = flat.values()
    return {"used": 1 + (value - limit if side == "max" else limit - value) / (abs(limit) or 1.0)}
