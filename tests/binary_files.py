"""Made-up files of the binary formats, packed by each format's rules."""

import io
import struct

import numpy as np
import scipy.io


def mat(options=None, **variables):
    file = io.BytesIO()
    scipy.io.savemat(file, variables, **(options or {}))
    data = file.getvalue()
    return data[:19].ljust(116) + data[116:] if data.startswith(b"MATLAB") else data  # without the time of writing


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def evt(counts, names=("X", "Y", "Z"), altitudes_and_azimuths=((0, 0),) * 3, sensor=32, gain=1, channel_map=0b111):
    """Rows of three counts at 100 Hz, where 2²³ counts are 2.5 V and 1.25 V are 1 g."""

    def tagged(kind, header, data=b""):
        sizes = len(header), len(data)
        return struct.pack(">cBBBL4H", b"K", 1, 1, 20, kind, *sizes, 1, sum(header + data) % 2**16) + header + data

    header = bytearray(2040)
    struct.pack_into(">3sB2H2B", header, 0, b"KMI", 20, 130, 2040, 24, 3)
    struct.pack_into(">L", header, 0x234, len(counts) // 10)  # frames, of a tenth of a second
    struct.pack_into(">H5s33sh2f", header, 0x24E, 3, b"TEST", b"", 5, 35.5, -120.25)
    for k, (name, angle) in enumerate(zip(names, altitudes_and_azimuths, strict=True)):
        struct.pack_into(">5s9x2h3H8x2f", header, 0x2C8 + 76 * k, name.encode(), *angle, sensor, 0, gain, 2.5, 1.25)
    frame = struct.pack(">BBHHLHHBBHB13s", 3, 20, 1, 122, 0, channel_map, 100, 0x80, 0, 0, 0, b"")
    samples = b"".join(int(count).to_bytes(3, "big", signed=True) for count in np.ravel(counts))
    return tagged(1, bytes(header)) + b"".join(
        tagged(2, frame, samples[start : start + 90]) for start in range(0, len(samples), 90)
    )


def win(counts):
    """One second of one channel: the first count, then differences of two bytes."""
    channel = struct.pack(f">HHi{len(counts) - 1}h", 0xA100, 0x2000 + len(counts), counts[0], *np.diff(counts))
    return struct.pack(">L", 10 + len(channel)) + bytes.fromhex("240131235959") + channel
