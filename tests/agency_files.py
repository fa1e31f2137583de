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


def smc(title="2 CORRECTED ACCELEROGRAM", rate=1 / DT, wide=False):
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[12:17] = 90, 90, 0, 2, 11
    integers[46], reals[1] = 8 if wide else -32768, rate
    values = GAL if rate < 1e38 else np.c_[DT * np.arange(11), GAL].ravel()
    narrow = [f"{value:.4E}".replace("+0", "+").replace("E-0", "E-") for value in values]
    return (
        prose(11, at1=title, at6="station = Nowhere       component=    90")
        + block(integers, 8, "10d")
        + block(reals, 5, "15.7E")
        + "|\n| 1 2\n"
        + (block(values, 5, "14.7E") if wide else block(narrow, 8, ">10"))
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


def usc_volume_2(unit="", component="N90E"):
    return (
        prose(
            25,
            at1=f"CORRECTED ACCELEROGRAM  IIXX001  00.001.0 COMP {component}   FILE   0  CORRESPONDING T",
            at2="FILE     0 OF UNCORRECTED ACCELEROGRAM DATA OF VOLUME I:",
            at4="JAN 02, 1999 -0304 GMT",
            at6="STATION USC# 0001   35 30 00N, 120 15 00W",
            at8=f"COMP {component}",
            at10="EPICENTER -   34 45 00N, 119 06 00W",
            at15="ACCELEROGRAM IS BAND-PASS FILTERED BETWEEN  .200- .400 AND 25.00-27.00 CYC/SEC.",
            at18="PEAK ACCELERATION =  -490.50000  CMS/SEC/SEC AT     .080   SEC.",
            at23="MAGNITUDE =  6.5    EPICENTRAL DISTANCE = 133.50 KM    M.M.I. =  0.",
        )
        + block([0] * 100, 16, "5d")
        + block([0] * 100, 8, "10.3f")
        + f"    11 POINTS OF ACC DATA EQUALLY SPACED AT   .020 SEC. {unit}\n"
        + block(GAL, 8, "10.3f")
    )


def knet_csv(columns=(GAL / 2, GAL, GAL / 4), titles=("N-S", "E-W", "U-D"), heights="5", dt=DT, offset=16.5):
    named = ",".join(f"{title}(gal)" for title in titles)
    header = [
        *("K-NET CSV", "Event", "OriginTime,Latitude,Longitude,Depth(km),Magnitude"),
        *("1999/01/02 03:04:00,34.750,135.100,12,6.5", "Station", "Code,Latitude,Longitude,Height(m)"),
        *(f"TST001,35.5000,136.2500,{heights}", "Record", "SamplingFrequency(Hz)", f"{1 / dt:g}"),
        *("DurationTime(s)", f"{len(columns[0]) * dt:g}", "Offset", named, ",".join([f"{offset}"] * len(titles))),
        f"Time,RelativeTime(s),{named}",
    ]
    rows = [
        f"1999/01/02 03:04:{10 + k * dt:05.2f},{k * dt:.2f}," + ",".join(f"{value + offset:.3f}" for value in row)
        for k, row in enumerate(zip(*columns, strict=True))
    ]
    return "".join(f"#{line}\n" for line in header) + "".join(f"{row}\n" for row in rows)


def asa(columns=(GAL / 4, GAL, GAL / 2), labels=("+V", "N90E", "N00E"), layout="10.3f"):
    def each(name, values):
        return {f"{name}, C1-C6": "/" + "/".join(values[:6]), f"{name}, C7-C12": "/".join(["", *values[6:]])}

    count, width = len(columns[0]), len(columns)
    fields = {
        "NOMBRE DE LA ESTACION": "NINGUNA PARTE",
        "CLAVE DE LA ESTACION": "TEST",
        "COORDENADAS DE LA ESTACION": f"17.5 LAT. N\n{'':39}: 99.25 LONG. W",
        "ALTITUD (msnm)": "5",
        **each("ORIENTACION", labels),
        **each("VEL. DE MUESTREO", ["50"] * width),
        **each("INTERVALO DE MUESTREO", ["0.02"] * width),
        "FECHA DEL SISMO [GMT]": "02/ENE/99",
        "HORA EPICENTRO (GMT)": "03:04:05,5",
        "MAGNITUD(ES)": "/Mb=6.1/Mw=6.5",
        "COORDENADAS DEL EPICENTRO": f"16.75 LAT. N\n{'':39}: 100.1 LONG. W",
        "PROFUNDIDAD FOCAL (Km)": "12",
        **each("DURACION DEL REGISTRO (s)", [f"{count * DT:.2f}"] * width),
        **each("NUM. TOTAL DE MUESTRAS", [str(count)] * width),
        **each("ACEL. MAX.(Gal)", [f"{np.abs(column).max():.2f}" for column in columns]),
        "UNIDADES DE LOS DATOS": "Gal (cm/s/s)",
        "FACTOR DE DECIMACION": "1",
    }
    ruler = "---------+" * 8 + "\n"
    return (
        "*" * 80
        + "\nARCHIVO ESTANDAR DE ACELERACION:\n"
        + "".join(f"{name:39}: {value}\n" for name, value in fields.items())
        + f"DATOS DE ACELERACION:\n{ruler}"
        + block([f"CANAL-{k + 1}" for k in range(width)], width, ">10")
        + block(labels, width, ">10")
        + ruler
        + block(np.column_stack(columns).ravel(), width, layout)
    )


def bhrc(columns=(GAL / 2, GAL / 4, GAL)):
    count = len(columns[0])
    return "".join(
        prose(
            13,
            at1="* VOL1DS FILE:  0001/01",
            at3="Origin Time : 1999/01/02   03:04:05",
            at7=f"COMP {label}",
            at8="Now Here                  Station   35.500 N 50.250 E   Altitude    5m   Azimuth L 0     T 90",
            at9="Epicenter 34.750 N 49.100 E   FD 12 Km mb6.1   Ms      Mw6.5   M        ML   (BHRC   )",
            at11=f"NO. OF POINTS = {count:6}      DURATION = {count * DT:7.3f}",
            at12="UNITS ARE SECONDS AND G/10",
        )
        + block([0] * 88, 14, "5d")
        + block([0] * 5 + [1 / DT] + [0] * 26, 5, "13.5E")
        + block(10 * column / G, 10, "13.5E")
        + "/&\n"
        for label, column in zip(["L1", "V2", "T3"], columns, strict=True)
    )


def csmnc(samples=GAL, label="EW", quantity="UNCORRECTED ACCELERATION          UNIT: CM/SEC/SEC"):
    return (
        "099TST990102030401\n0990102030405 1999-01-02 03:04:05 BTM\nNOWHERE EARTHQUAKE, NOWHERE,CHN\n"
        "EPICENTER  34.750N 104.100E DEPTH 12 KM\nMAGNITUDE  6.5(Ms)\nSTATION: 99TST 35.500N 105.250E\n"
        f"SITE CONDITION: SOIL\nINSTRUMENT TYPE: TEST\nOBSERVING POINT: GROUND\nCOMP. {label}\n{quantity}\n"
        f"NO. OF POINTS:  {len(samples)}  EQUALLY SPACED INTERVALS OF:  {DT}  SEC\n"
        f"PEAK VALUE:  {np.abs(samples).max():.3f}   AT   0.08 SEC    DURATION:  1 SEC\n"
        "PRE-EVENT TIME:  20  SEC\nCSMNC\n\n" + block(samples, 8, "14.6E")
    )


FILES = {
    "asa": asa(),
    "bhrc": bhrc(),
    "csmnc": csmnc(),
    "knet_csv": knet_csv(),
    "usc 2": usc_volume_2(),
    "usc 2 with a unit": usc_volume_2("IN UNITS CM/SEC/SEC"),
    "smc wide": smc(wide=True),
    "csmip 1990s": volume_1(
        "UNCORRECTED ACCELEROGRAM DATA",
        "CHAN  1:  90 DEG",
        "UNITS OF UNCOR ACCEL IS G.",
        "   11 POINTS OF ACCEL DATA EQUALLY SPACED AT .020 SEC.  (UNITS: G)\n" + block(GAL / G, 8, "9.6f") + "/&\n",
    ),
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
