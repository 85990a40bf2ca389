"""Where a transient's history is kept as it grows: in memory, or for a long run in the file being written."""

from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from sim.results.frames import Values
from sim.results.netcdf import netcdf_errors
from sim.results.transient import history_dataset
from sim.results.variables import attributes, dimensions

HELD_IN_MEMORY = 2**26  # bytes; a history that outgrows this goes to the file, if there is one
CHUNK_BYTES = 2**19


class Store:
    """Takes chunks of history. `draft` is the file that will become the result, or None."""

    def __init__(self, draft: Path | None) -> None:
        self._draft = draft
        self._chunks: list[Values] = []
        self._size = 0
        self._file: Any = None
        self._streamed: set[str] = set()

    @property
    def empty(self) -> bool:
        return self._size == 0

    @property
    def on_disk(self) -> bool:
        return bool(self._streamed)

    def append(self, chunk: Values) -> None:
        self._chunks.append(chunk)
        self._size += sum(value.nbytes for value in chunk.values())
        if self._draft is not None and self._size > HELD_IN_MEMORY:
            with netcdf_errors():
                self._flush()

    def history(self) -> xr.Dataset:
        """All that was appended. From a file, its values are read only as they are used."""
        if not self.on_disk:
            self._chunks = [
                {
                    name: np.concatenate([part.pop(name) for part in self._chunks])
                    for name in list(self._chunks[0])
                }
            ]
            return history_dataset(self._chunks[0])
        with netcdf_errors():
            if self._chunks:
                self._flush()
            self.close()
        self._file = xr.open_dataset(
            str(self._draft), engine="netcdf4", decode_times=False, decode_timedelta=False, cache=False
        )
        return self._file

    def write(self, dataset: xr.Dataset) -> None:
        """Complete the draft with whatever it does not yet hold."""
        rest = dataset.drop_vars(self._streamed).load()
        rest.encoding = {}
        self.close()
        with netcdf_errors():
            rest.to_netcdf(self._draft, mode="a" if self.on_disk else "w", engine="netcdf4")

    def close(self) -> None:
        if self._file is not None:
            self._file.close()
            self._file = None

    def _flush(self) -> None:
        import netCDF4

        if self._file is None:
            self._file = netCDF4.Dataset(str(self._draft), "w")
            self._file.createDimension("time", None)
            for name, value in self._chunks[0].items():
                self._create(name, value)
        while self._chunks:
            # Time goes in last, so that an interrupted chunk is written again in the same place.
            chunk, start = self._chunks[0], int(self._file["time"][:].count())
            for name in sorted(chunk, key=lambda name: name == "time"):
                self._file[name][start : start + len(chunk[name])] = chunk[name]
            del self._chunks[0]

    def _create(self, name: str, value: Any) -> None:
        dims = dimensions(name, timed=name != "time")
        for dim, size in zip(dims[1:], value.shape[1:], strict=True):
            if dim not in self._file.dimensions:
                self._file.createDimension(dim, size)
        rows = min(max(CHUNK_BYTES // max(value[0].nbytes, 1), 1), 1024)
        variable = self._file.createVariable(name, value.dtype, dims, chunksizes=(rows, *value.shape[1:]))
        variable.set_var_chunk_cache(size=2 * CHUNK_BYTES)
        variable.setncatts(attributes(name))
        self._streamed.add(name)
