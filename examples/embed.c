/* bridgeseis export-c lib && cc embed.c -Ilib lib/libbridgeseis.a -lm && ./a.out */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "bridgeseis.h"

enum { SAMPLES = 1000, COUNT = 3 };

static void check(int status) {
    if (status != BRIDGESEIS_OK) {
        fprintf(stderr, "bridgeseis: status %d\n", status);
        exit(1);
    }
}

static double *doubles(int64_t size) {
    double *memory = malloc((size_t)size * sizeof *memory);
    if (!memory) exit(1);
    return memory;
}

static void show(const char *name, const double *values) {
    printf("%s %.17g %.17g %.17g\n", name, values[0], values[1], values[2]);
}

int main(void) {
    const double dt = 0.01, periods[COUNT] = {0.2, 0.5, 1.0}, dampings[COUNT] = {0.05, 0.05, 0.05};
    const double yield_coefficients[COUNT] = {0.2, 0.2, 0.2}, path[3] = {0.03, -0.02, 0.01};
    double acc[SAMPLES], out[5 * COUNT], forces[3], tangent;
    for (int i = 0; i < SAMPLES; i++) acc[i] = 3.0 * (dt * i) * exp(-0.5 * (dt * i)) * sin(12.0 * (dt * i));

    /* Spectra of a whole record. */
    int64_t size = bridgeseis_workspace_size(SAMPLES);
    double *workspace = doubles(size);
    check(bridgeseis_response_spectrum(acc, SAMPLES, dt, periods, dampings, COUNT, BRIDGESEIS_CONTINUOUS,
                                      workspace, size, out));
    show("sa", out + BRIDGESEIS_SA * COUNT);
    check(bridgeseis_inelastic_spectrum(acc, SAMPLES, dt, periods, dampings, yield_coefficients, COUNT,
                                       BRIDGESEIS_CLOUGH, 0.05, 0.0, 0, 0, workspace, size, out));
    show("peak_displacement", out + BRIDGESEIS_PEAK_DISPLACEMENT * COUNT);
    free(workspace);

    /* Samples that arrive a hundred at a time. */
    size = bridgeseis_stream_size(COUNT);
    double *bank = doubles(size);
    check(bridgeseis_stream_start(bank, size, dt, periods, dampings, COUNT, BRIDGESEIS_CONTINUOUS));
    for (int i = 0; i < SAMPLES; i += 100) check(bridgeseis_stream_feed(bank, size, acc + i, 100));
    check(bridgeseis_stream_peaks(bank, size, out, COUNT));
    show("streamed_sa", out + BRIDGESEIS_SA * COUNT);
    free(bank);

    /* A Takeda spring of 1,000 N/m that yields at 10 N. */
    size = bridgeseis_material_size(BRIDGESEIS_TAKEDA);
    double *spring = doubles(size);
    check(bridgeseis_material_start(spring, size, BRIDGESEIS_TAKEDA, 0.05, 0.4, 1000.0, 10.0));
    for (int i = 0; i < 3; i++) {
        check(bridgeseis_material_trial(spring, size, path[i], &forces[i], &tangent));
        check(bridgeseis_material_commit(spring, size));
    }
    show("force", forces);
    free(spring);
    return 0;
}
