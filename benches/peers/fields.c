/* Products and inverses in FLINT's fq_nmod, on the sparse modulus that FLINT chooses.
 *
 *     cc -O2 benches/peers/fields.c -lflint -lgmp -o target/fields-flint && target/fields-flint
 *
 * Prints the same lines as `cargo bench -p etale-benches --bench fields -- --peer`: a name, and the
 * seconds for one operation in the fastest of many short batches. */

#include <stdio.h>
#include <time.h>

#include <flint/fmpz.h>
#include <flint/fq_nmod.h>
#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>

enum { OPERANDS = 16 };

static const struct {
    ulong p;
    slong k;
} FIELDS[] = {{2, 500}, {7, 1000}, {101, 60}, {1009, 300}, {(UWORD(1) << 61) - 1, 24}};

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

static double seconds(int invert, fq_nmod_t *a, const fq_nmod_ctx_t field) {
    fq_nmod_t result;
    fq_nmod_init(result, field);
    double best = 1e9, end = now() + 0.3;
    while (now() < end) {
        double start = now();
        for (int i = 0; i < OPERANDS; i++) {
            if (invert)
                fq_nmod_inv(result, a[i], field);
            else
                fq_nmod_mul(result, a[i], a[(i + 1) % OPERANDS], field);
        }
        double each = (now() - start) / OPERANDS;
        if (each < best) best = each;
    }
    fq_nmod_clear(result, field);
    return best;
}

int main(void) {
    flint_rand_t state;
    flint_randinit(state);
    for (size_t n = 0; n < sizeof FIELDS / sizeof *FIELDS; n++) {
        ulong p = FIELDS[n].p;
        slong k = FIELDS[n].k;
        fmpz_t characteristic;
        fmpz_init_set_ui(characteristic, p);
        fq_nmod_ctx_t field;
        fq_nmod_ctx_init(field, characteristic, k, "t");
        fq_nmod_t a[OPERANDS];
        for (int i = 0; i < OPERANDS; i++) {
            fq_nmod_init(a[i], field);
            for (slong e = 0; e < k; e++) nmod_poly_set_coeff_ui(a[i], e, n_randint(state, p));
        }
        printf("product/%lu^%ld %e\n", p, k, seconds(0, a, field));
        printf("inverse/%lu^%ld %e\n", p, k, seconds(1, a, field));
        for (int i = 0; i < OPERANDS; i++) fq_nmod_clear(a[i], field);
        fq_nmod_ctx_clear(field);
        fmpz_clear(characteristic);
    }
    flint_randclear(state);
    return 0;
}
