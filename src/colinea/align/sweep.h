/* Gotoh's three-state recurrence, one antidiagonal at a time.
 *
 * gotoh.h includes this file once for each cell type and instruction set, with CELL, DEAD, TARGET
 * and NAME defined. The cells of an antidiagonal do not depend on one another, and the loop
 * over them has a fixed length and a single type, so the compiler turns it into vector code.
 *
 * Cell i of antidiagonal d has used i bases of a and d - i of b. Rows are indexed by i. */

/* Ceilings that make lanes dead: the first lane or none, and all lanes from some one on. */
static const CELL NAME(below)[] = {DEAD, TIMES_16(-DEAD)};
static const CELL NAME(above)[] = {TIMES_16(-DEAD), TIMES_16(DEAD)};

typedef struct {
    CELL *a, *b;        /* a[i] is base i - 1; b is reversed, b[m - j] being base j - 1 */
    CELL *h[3];         /* best score, from the latest antidiagonal back */
    CELL *e[2], *f[2];  /* best score that ends in a deletion, and in an insertion */
    CELL *top, *top_at; /* each row's best score so far, and its antidiagonal */
    int64_t n, m;
    Scores scores;
} NAME(Matrix);

INLINE TARGET void NAME(lanes)(
    const CELL *restrict a, const CELL *restrict b, const CELL *restrict h2,
    const CELL *restrict h1, const CELL *restrict e1, const CELL *restrict f1, CELL *restrict h,
    CELL *restrict e, CELL *restrict f, CELL *restrict trace, CELL *restrict top,
    CELL *restrict top_at, int track, CELL d, const CELL *restrict below,
    const CELL *restrict above, Scores scores) {
    const CELL match = scores.match, mismatch = -scores.mismatch, extend = scores.extend;
    const CELL open = scores.open + scores.extend;
    NO_UNROLL
    for (int k = 0; k < LANES; k++) {
        CELL pair = a[k] == b[k] ? match : mismatch;
        pair = (CELL)(a[k] | b[k]) >= AMBIGUOUS ? (CELL)-AMBIGUOUS_COST : pair;
        CELL paired = h2[k - 1] + pair;
        CELL e_open = h1[k - 1] - open, e_more = e1[k - 1] - extend;
        CELL f_open = h1[k] - open, f_more = f1[k] - extend;
        CELL deleted = MAX(e_open, e_more), inserted = MAX(f_open, f_more);
        CELL gapped = MAX(deleted, inserted), best = MAX(paired, gapped);
        trace[k] = (gapped > paired ? FROM_GAP : 0) | (inserted > deleted ? FROM_INSERTION : 0) |
                   (e_more > e_open ? DELETION_GOES_ON : 0) |
                   (f_more > f_open ? INSERTION_GOES_ON : 0);
        CELL ceiling = MIN(below[k], above[k]);
        best = MIN(best, ceiling);
        h[k] = best;
        e[k] = MIN(deleted, ceiling);
        f[k] = MIN(inserted, ceiling);
        if (track) {
            CELL before = top[k], before_at = top_at[k];
            top_at[k] = best > before ? d : before_at;
            top[k] = MAX(best, before);
        }
    }
}

/* Compute cells low..high, and mark the cell on each side dead. `trace[0]` is for cell low - 1. */
INLINE TARGET void NAME(antidiagonal)(NAME(Matrix) *x, int64_t d, int64_t low, int64_t high,
                                      CELL *trace, int track) {
    CELL *h = x->h[2], *h1 = x->h[0], *h2 = x->h[1];
    CELL *e = x->e[1], *e1 = x->e[0], *f = x->f[1], *f1 = x->f[0];
    const CELL *a = x->a, *b = x->b + x->m - d;
    const CELL *below = NAME(below);
    for (int64_t i = low - 1; i <= high + 1; i += LANES, trace += LANES, below = NAME(below) + 1)
        NAME(lanes)(a + i, b + i, h2 + i, h1 + i, e1 + i, f1 + i, h + i, e + i, f + i, trace,
                    x->top + i, x->top_at + i, track, d, below,
                    NAME(above) + MAX(0, LANES - 1 - (high - i)), x->scores);
    x->h[0] = h, x->h[1] = h1, x->h[2] = h2;
    x->e[0] = e, x->e[1] = e1, x->f[0] = f, x->f[1] = f1;
}

/* Lay out the rows and load the bases, read in `direction` (1 or -1). */
INLINE TARGET int NAME(load)(NAME(Matrix) *x, Workspace *work, const uint8_t *a, int64_t n,
                             const uint8_t *b, int64_t m, int direction) {
    int64_t row = n + 2 * MARGIN;
    CELL *memory = grow(&work->rows, (10 * row + m + 2 * MARGIN) * sizeof(CELL));
    if (!memory) return -1;
    CELL **rows[] = {&x->h[0], &x->h[1], &x->h[2], &x->e[0],    &x->e[1], &x->f[0],
                     &x->f[1], &x->top,  &x->top_at, &x->a, &x->b};
    for (int r = 0; r < 11; r++) *rows[r] = memory + r * row + MARGIN;
    CELL *restrict to_a = x->a + 1, *restrict to_b = x->b + m - 1;
    if (direction > 0) {
        for (int64_t i = 0; i < n; i++) to_a[i] = a[i];
        for (int64_t j = 0; j < m; j++) to_b[-j] = b[j];
    } else {
        for (int64_t i = 0; i < n; i++) to_a[i] = a[-i];
        for (int64_t j = 0; j < m; j++) to_b[-j] = b[-j];
    }
    x->n = n, x->m = m, x->scores = work->scores;
    return 0;
}

/* Set antidiagonals -1 and 0. */
INLINE TARGET void NAME(start)(NAME(Matrix) *x) {
    for (int i = -2; i < 2; i++) x->h[0][i] = x->h[1][i] = x->e[0][i] = x->f[0][i] = DEAD;
    x->h[0][0] = 0;
}

/* Follow the trace from `at` until it leaves antidiagonals `first` and up. */
static TARGET void NAME(trace_back)(Workspace *work, Cursor *at, int64_t first) {
    const CELL *trace = work->trace.data;
    const int64_t *origins = work->origins.data;
    int64_t i = at->i, j = at->j;
    int state = at->state;
    while (i + j >= first) {
        CELL step = trace[origins[i + j - first] + i];
        if (state == PAIRED && step & FROM_GAP) state = step & FROM_INSERTION ? INSERTED : DELETED;
        if (state == PAIRED) {
            add_pairs(work, --i, --j, 1);
        } else if (state == DELETED) {
            i--, state = step & DELETION_GOES_ON ? DELETED : PAIRED;
        } else {
            j--, state = step & INSERTION_GOES_ON ? INSERTED : PAIRED;
        }
    }
    *at = (Cursor){i, j, state};
}

/* Compute antidiagonals first..last within a band, with their trace if `keep`. */
static TARGET int NAME(sweep)(NAME(Matrix) *matrix, Workspace *work, Band band, int64_t first,
                              int64_t last, int keep) {
    int64_t width = band_width(band), kept = keep ? last - first + 1 : 1;
    CELL *trace = grow(&work->trace, kept * width * sizeof(CELL));
    int64_t *origins = grow(&work->origins, kept * sizeof(int64_t));
    if (!trace || !origins) return -1;
    NAME(Matrix) x = *matrix;
    for (int64_t d = first; d <= last; d++) {
        int64_t low = band_low(band, d), slot = keep ? d - first : 0;
        origins[slot] = slot * width - (low - 1);
        NAME(antidiagonal)(&x, d, low, band_high(band, d), trace + slot * width, 0);
    }
    *matrix = x;
    return 0;
}

/* Copy the live part of the rows after antidiagonal `d` out to `saved`, or back. */
static TARGET void NAME(checkpoint)(NAME(Matrix) *x, Band band, int64_t d, CELL *saved, int back) {
    CELL *rows[] = {x->h[0], x->h[1], x->e[0], x->f[0]};
    int64_t low = band_low(band, d) - 2, size = band_high(band, d) + 2 - low;
    for (int r = 0; r < 4; r++, saved += size)
        memcpy(back ? rows[r] + low : saved, back ? saved : rows[r] + low, size * sizeof(CELL));
}

/* Trace antidiagonals first..last, by halves while their trace would not fit. */
static TARGET int NAME(solve)(NAME(Matrix) *x, Workspace *work, Band band, int64_t first,
                              int64_t last, Cursor *at) {
    if (first == last || (last - first + 1) * band_width(band) <= work->trace_cells) {
        if (NAME(sweep)(x, work, band, first, last, 1)) return -1;
        NAME(trace_back)(work, at, first);
        return 0;
    }
    int64_t middle = (first + last + 1) / 2;
    CELL *saved = malloc(4 * band_width(band) * sizeof(CELL));
    if (!saved) return -1;
    NAME(checkpoint)(x, band, first - 1, saved, 0);
    int failed = NAME(sweep)(x, work, band, first, middle - 1, 0) ||
                 NAME(solve)(x, work, band, middle, last, at);
    NAME(checkpoint)(x, band, first - 1, saved, 1);
    free(saved);
    return failed || NAME(solve)(x, work, band, first, middle - 1, at) ? -1 : 0;
}

/* The optimal global alignment. The band doubles until no path outside it could score more. */
static TARGET int NAME(global)(Workspace *work, const uint8_t *a, int64_t n, const uint8_t *b,
                               int64_t m) {
    NAME(Matrix) x;
    if (NAME(load)(&x, work, a, n, b, m, 1)) return -1;
    /* The first band fills the lanes of one vector, which costs no more than a narrower one. */
    int64_t reach = MAX(2, (2 * LANES - 5 - llabs(n - m)) / 2);
    for (;;) {
        Band band = band_of(n, m, reach);
        int fits = (n + m) * band_width(band) <= work->trace_cells;
        NAME(start)(&x);
        if (NAME(sweep)(&x, work, band, 1, n + m, fits)) return -1;
        work->score = x.h[0][n];
        int64_t needed = reach_that_proves(work->scores, n, m, work->score);
        if (needed > reach) {
            reach = MIN(needed, 2 * reach + 2 * LANES);
            continue;
        }
        Cursor at = {n, m, PAIRED};
        if (fits) return NAME(trace_back)(work, &at, 1), 0;
        NAME(start)(&x);
        return NAME(solve)(&x, work, band_of(n, m, MAX(needed, 1)), 1, n + m, &at);
    }
}

/* The best alignment from the corner that never falls `drop` below its best, within `depth`
 * antidiagonals. Gives 1 if it was still alive at that depth. */
static TARGET int NAME(extend)(Workspace *work, const uint8_t *a, int64_t n, const uint8_t *b,
                               int64_t m, int direction, int64_t depth, int drop) {
    NAME(Matrix) x;
    if (NAME(load)(&x, work, a, n, b, m, direction)) return -1;
    NAME(start)(&x);
    for (int64_t i = -1; i <= n + LANES; i++) x.top[i] = 0;
    int64_t last = MIN(depth, n + m), low = 0, high = 0, highest = 0, used = 0, d = 1;
    int64_t *origins = grow(&work->origins, (last + 1) * sizeof(int64_t));
    if (!origins) return -1;
    CELL best = 0;
    while (d <= last && low <= high) {
        int64_t most = used + PRUNE_EVERY * (high - low + PRUNE_EVERY + 3) + LANES;
        CELL *trace = grow(&work->trace, most * sizeof(CELL));
        if (!trace) return -1;
        for (int64_t stop = MIN(d + PRUNE_EVERY - 1, last); d <= stop; d++) {
            low = MAX(low, d - m), high = MIN(high + 1, n);
            origins[d - 1] = used - (low - 1);
            NAME(antidiagonal)(&x, d, low, high, trace + used, 1);
            used += high - low + 3;
        }
        highest = MAX(highest, high);
        for (int64_t i = low; i <= high; i += LANES) {
            NO_UNROLL
            for (int k = 0; k < LANES; k++) best = MAX(best, x.top[i + k]);
        }
        while (low <= high && x.h[0][low] < best - drop) low++;
        while (low <= high && x.h[0][high] < best - drop) high--;
    }
    Cursor at = {0, 0, PAIRED};
    work->score = 0;
    for (int64_t i = 1; i <= highest; i++)
        if (x.top[i] > work->score) work->score = x.top[i], at.i = i, at.j = x.top_at[i] - i;
    work->end_i = at.i, work->end_j = at.j;
    NAME(trace_back)(work, &at, 1);
    return low <= high && last < n + m;
}

#undef CELL
#undef DEAD
#undef NAME
