"""Spreads a batch over a Dask cluster: python batch.py [scheduler address]

It counts the real roots of random polynomials. With no address, it starts a cluster on this machine.
"""

import sys

import dask.array as da
import numpy as np
from dask.distributed import Client, LocalCluster
from numpy.typing import NDArray

import sturm


def solve_block(rows: NDArray[np.float64]) -> NDArray[np.float64]:
    return sturm.solve_batch_f64(rows).roots


def real_roots(coefficients: da.Array) -> da.Array:
    """The roots of each row, followed by NaN. Each block of whole rows is solved on a worker."""
    rows = coefficients.rechunk({1: -1})
    chunks = (rows.chunks[0], (rows.shape[1] - 1,))
    return rows.map_blocks(solve_block, chunks=chunks, meta=np.empty((0, 0)))


def local_cluster() -> LocalCluster:
    return LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)


def mean_count(rows: int, degree: int) -> float:
    coefficients = da.random.default_rng(1).standard_normal((rows, degree + 1), chunks=(rows // 8, -1))
    return float((~da.isnan(real_roots(coefficients))).sum().compute()) / rows


if __name__ == "__main__":
    with Client(sys.argv[1] if len(sys.argv) > 1 else local_cluster()):
        print(f"a random cubic has {mean_count(40_000, 3):.1f} real roots on average")
