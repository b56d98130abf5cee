"""scipy.sparse as a peer. bench/peers/scipy.ts is the other side.

A turn has three steps. Each starts with a line on stdin, and its reply is binary:
1. The line is a task in JSON, and its arrays follow. The reply is one double, once the operands are built.
2. The reply is the seconds that the work took, as a double.
3. The reply is a dense result, or else rows and entries as doubles and then the three arrays of CSR.
"""

import io
import json
import signal
import sys
import time

import numpy as np
from scipy.io import mmread
from scipy.sparse import coo_matrix, csr_matrix

# SciPy's indices are signed.
DTYPES = {"u8": np.uint8, "u32": np.int32, "f32": np.float32, "f64": np.float64}

source = sys.stdin.buffer
sink = sys.stdout.buffer


def receive(type_name, length):
    array = np.empty(length, DTYPES[type_name])
    if source.readinto(array) != array.nbytes:
        sys.exit("the input ended within an array")
    return array


def send(*arrays):
    for array in arrays:
        sink.write(np.ascontiguousarray(array))
    sink.flush()


def prepare(operation, keys, values, offsets, queries):
    """Returns the work to time."""
    if operation == "segmentedQuantiles":
        numbers = keys.view(np.uint32) if keys.dtype == np.int32 else keys
        return lambda: np.quantile(numbers, [0.25, 0.5, 0.75])
    if operation == "parseMatrixMarket":
        file = io.BytesIO(keys.tobytes())
        return lambda: mmread(file)
    rows = len(offsets) - 1
    if operation == "fromCoo":
        return coo_matrix((keys, (queries, values)), shape=(rows, rows)).tocsr
    a = csr_matrix((keys, values, offsets), shape=(rows, rows))
    if operation == "transpose":
        return a.transpose().tocsr
    b = a if operation == "spgemm" else queries if operation == "spmv" else queries.reshape(rows, -1)
    return lambda: a @ b


def take_turn(task):
    work = prepare(task["operation"], *(receive(*array) for array in task["arrays"]))
    send(np.zeros(1))

    if not source.readline():
        return
    start = time.perf_counter()
    result = work()
    send(np.array([time.perf_counter() - start]))

    if not source.readline():
        return
    if isinstance(result, np.ndarray):
        send(result)
        return
    csr = result.tocsr()
    send(np.array([csr.shape[0], csr.nnz], np.float64), csr.data[: csr.nnz])
    send(*(indices.astype(np.int32, copy=False) for indices in (csr.indices[: csr.nnz], csr.indptr)))


# Ctrl-C is for the benchmark, which then ends this process.
signal.signal(signal.SIGINT, signal.SIG_IGN)
for line in source:
    take_turn(json.loads(line))
