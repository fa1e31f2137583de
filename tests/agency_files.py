"""One made-up motion in the layout of each agency's files."""

import numpy as np

#: In gal, at steps of DT. The fifth sample fills its field, so that it touches the one before.
GAL = np.array([0.0, 12.5, -30.25, 98.125, -490.5, 7.0, -0.5, 49.0, 3.75, -2.0, 1.0])
DT, G = 0.02, 980.665


def block(values, per_line, layout):
    fields = [f"{value:{layout}}" for value in values]
    return "".join("".join(fields[k : k + per_line]) + "\n" for k in range(0, len(fields), per_line))


def prose(count, **lines):
    return "".join(lines.get(f"at{k}", "*") + "\n" for k in range(1, count + 1))


def csmip_v2(channel="1:  90 Deg"):
    return (
        prose(
            25,
            at1=f"Corrected accelerogram   00001-X  Chan  {channel}",
            at6="Station No. 00001   35.000N, 120.000W",
            at8=f"Chan  {channel}",
            at16="    11 points of instrument- and baseline-corrected accel, veloc and displ data",
            at18="Peak acceleration =  -490.500    cm/sec/sec  at     .080   sec.",
        )
        + block([0] * 100, 16, "5d")
        + block([0] * 100, 8, "10.3f")
        + "    11 points of accel data equally spaced at  .020 sec, in cm/sec2. (8f10.5)\n"
        + block(GAL, 8, "10.5f")
        + "    11 points of veloc data equally spaced at  .020 sec, in cm/sec.  (8f10.7)\n"
        + block([2] * 11, 8, "10.7f")
        + "    11 points of displ data equally spaced at  .020 sec, in cm.      (8f10.7)\n"
        + block([3] * 11, 8, "10.7f")
        + "/&  ----------  End of data for channel  ----------\n"
    )


def volume_1(title, channel, unit, data):
    text = prose(13, at1=title, at5="Station No. 00001", at7=channel, at11="No. of Points =  11", at12=unit)
    return text + block([0] * 100, 16, "5d") + block([0] * 50, 8, "10.3f") + data


def film(times=None):
    pairs = np.c_[DT * np.arange(11) if times is None else times, 10 * GAL / G].ravel()
    unit = "UNITS OF UNCOR ACCEL ARE SEC AND G/10.     MAX  =  -.500 G, AT    .080 SEC."
    return volume_1("UNCORRECTED ACCELEROGRAM DATA", "CHAN  1:  90 DEG", unit, block(pairs, 10, "7.3f") + "/&\n")


def cosmos(quantity="acceleration", unit="cm/sec2(04)"):
    reals = [-999.0] * 100
    reals[61], reals[63] = 1000 * DT, -490.5
    return (
        prose(
            13,
            at1=f"Corrected {quantity}    (Format v01.20 with 13 text lines)",
            at5="Statn No: 05- 00001 Code:XX-00001",
            at9="Sta Chan  1:  90 deg (Rcrdr Chan  1)",
        )
        + " 100 Integer-header values follow on  10 lines, Format= (10I8)\n"
        + block([-999] * 100, 10, "8d")
        + " 100 Real-header values follow on  20 lines, Format= (5F15.6)\n"
        + block(reals, 5, "15.6f")
        + '   1 Comment line(s) follow, each starting with a "|":\n| 1 2 3\n'
        + f"      11 {quantity} pts, approx    0 secs, units={unit},Format=(3E13.6)\n"
        + block(GAL, 3, "13.6E")
        + "End-of-data for Chan  1\n"
    )


def smc(title="2 CORRECTED ACCELEROGRAM", rate=1 / DT):
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[12:17] = 90, 90, 0, 2, 11
    reals[1] = rate
    values = GAL if rate < 1e38 else np.c_[DT * np.arange(11), GAL].ravel()
    return (
        prose(11, at1=title, at6="station = Nowhere       component=    90")
        + block(integers, 8, "10d")
        + block(reals, 5, "15.7E")
        + "|\n| 1 2\n"
        + block([f"{value:.4E}".replace("+0", "+").replace("E-0", "E-") for value in values], 8, ">10")
    )


def geonet():
    integers, reals = [0] * 40, [0.0] * 60
    integers[33:36], reals[24:26] = [11] * 3, [0.005, DT]
    text = prose(16, at1="Corrected accelerogram X", at2="Site TEST", at13="Component N90E  Longitudinal")
    return (
        text
        + block(integers, 10, "8d")
        + block(reals, 10, "8.4f")
        + block(10 * GAL, 10, "8.2f")
        + 2 * block([2] * 11, 10, "8.2f")
    )


def esm(kind="ACCELERATION"):
    keys = f"EVENT_NAME: X\nEVENT_ID: 1\nSTATION_CODE: TEST\nSAMPLING_INTERVAL_S: {DT}\nNDATA: 11\nSTREAM: HNE\n"
    return keys + f"UNITS: cm/s^2\nPGA_CM/S^2: -490.5\nDATA_TYPE: {kind}\nUSER5: \n" + block(GAL, 1, ".6f")


FILES = {
    "csmip 2": csmip_v2(),
    "csmip 1": volume_1(
        "Uncorrected Accelerogram Data",
        "Chan  1:  90 Deg",
        "Units of uncor data are sec and g .",
        "    11 Accelerogram points at  50 pts/sec in units of g .      Format: (8f9.6)\n"
        + block(GAL / G, 8, "9.6f")
        + "/&\n",
    ),
    "csmip film": film(),
    "usc": volume_1(
        "FILE     0 OF UNCORRECTED ACCELEROGRAM DATA OF VOLUME I:",
        "COMP N90E                     9",
        "UNITS ARE SEC AND G/10        22",
        "".join(
            f" {line}\n" for line in block(np.c_[DT * np.arange(11), 10 * GAL / G].ravel(), 10, "7.3f").splitlines()
        ),
    ),
    "cosmos": cosmos(),
    "smc": smc(),
    "smc pairs": smc("1 UNCORRECTED ACCELEROGRAM", 1.7e38),
    "geonet": geonet(),
    "esm": esm(),
    "itaca": "Event Date & Time : 2000-01-01\nStation Code / Name : 1 / Nowhere\nOrientation : EW\n"
    f"Time Increment (s) : {DT}\nNumber of Data : 11\nPGA (m/s/s) : 4.905E+00\nAccelaration time series in m/s/s\n"
    + block(GAL / 100, 5, "14.7E"),
    "cwb": "#StationCode: TEST\n\n#SampleRate(Hz): 50\n#AmplitudeUnit:  gal. DCoffset(corr)\n"
    "#AmplitudeMAX. E:   98.125~ -490.500\n#DataSequence: Time U(+); N(+); E(+)\n#Data: 4F10.3\n"
    + block(np.c_[DT * np.arange(11), GAL / 4, GAL / 2, GAL].ravel(), 4, "10.3f"),
    "afad": f"STRONG GROUND MOTION RECORDS OF TURKIYE\nSTATION ID : 0001\n"
    f"NUMBER OF DATA : 11\nSAMPLING INTERVAL (sec) : {DT}\n"
    "RAW PGA VALUES (gal) : (N-S) 245.25 (E-W) 490.5 (U-D) 122.625\n   N-S   E-W   U-D\n"
    + block(np.c_[GAL / 2, GAL, GAL / 4].ravel(), 3, "13.6f"),
    "canterbury": f"TEST       090\n11 {DT} 0 0 0.0 0.0 0.0 0.0\n" + block(GAL / G, 6, "14.5e"),
}
