"""Further anchors within the gaps of a chain.

Only the gap's own rectangle is searched, so a seed can be far shorter than across the genomes:

1. Every seed that the two sides share is extended without gaps, to a *hit*.
2. The hits are chained optimally from corner to corner. A link costs what chance would find in the
   room that it skips, so a hit must be significant beside its neighbours to be taken.
3. Each hit of the chain gives its longest exact match as an anchor, and the gaps between those are
   searched in their turn.
"""

from libc.math cimport log
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t
from libc.stdlib cimport qsort
from libc.string cimport memset

from colinea._bases cimport AMBIGUOUS, match_right, matches_in_32
from colinea._buffer cimport Buffer, new_buffer, push, push3, release, reserve, to_array
from colinea.align._gotoh cimport pair_score, read_scores
from colinea.chain._fragments cimport Costs, Fragment, link_fragments


cdef enum:
    # A gap with fewer bases on either side has no room for a hit.
    MIN_SIDE = 12
    MIN_SEED = 5
    MAX_DEPTH = 6
    # A seed with more copies in the rectangle is of a repeat, and places nothing.
    MAX_SEED_COPIES = 12
    # A seed is extended if this many of the 32 bases around it match, besides its own.
    MIN_AROUND = 10
    # The weakest hit that is chained, in nats. In a large rectangle chance must give fewer than
    # one for this many bases of its sides.
    MIN_NATS = 7
    BASES_PER_HIT = 200
    # A hit on the other strand must beat the best that chance gives there by this many nats.
    TURNED_MARGIN = 8
    FRAGMENT_WORDS = 10


cdef struct Box:
    int64_t x0, y0, x1, y1


cdef struct Searcher:
    const uint8_t* ref
    const uint8_t* qry
    # The score of each pair of codes, at `16 * a + b`, and what a point is worth.
    int pair[256]
    int drop, extra_seed
    double nats
    Costs costs
    int64_t max_exact_gap
    # `index` holds the seeds' table, their lists, and how far each diagonal has been followed.
    Buffer index, hits, out


cdef class Reseeder:
    """Searches rectangles of two coded genomes. A box is a row of x0, y0, x1, y1."""

    cdef Searcher s
    cdef object owners

    def __cinit__(self, const uint8_t[::1] ref, const uint8_t[::1] qry, rules):
        self.s.ref, self.s.qry, self.owners = &ref[0], &qry[0], (ref, qry)
        self.s.index, self.s.hits, self.s.out = new_buffer(), new_buffer(), new_buffer()
        scores, costs = read_scores(rules.scores), rules.costs
        self.s.drop = 4 * scores.match + scores.mismatch
        for code in range(256):
            self.s.pair[code] = pair_score(scores, code >> 4, code & 15)
            if (code >> 4 | code & 15) >= AMBIGUOUS:
                self.s.pair[code] = -self.s.drop
        self.s.nats, self.s.max_exact_gap = rules.nats, rules.max_exact_gap
        self.s.extra_seed = rules.extra_seed
        self.s.costs = Costs(costs.link, costs.distance, costs.shift, costs.base, costs.reach, 0)

    def __dealloc__(self):
        release(&self.s.index)
        release(&self.s.hits)
        release(&self.s.out)

    def anchors(self, const int64_t[:, ::1] boxes):
        """The anchors from corner to corner of each box, in order, as flat (box, x, y, length)."""
        cdef int64_t box
        self.s.out.size = 0
        with nogil:
            for box in range(boxes.shape[0]):
                fill(&self.s, box, (<const Box*> &boxes[box, 0])[0], 0)
        return to_array(&self.s.out)

    def best_hits(self, const int64_t[:, ::1] boxes):
        """The same for the one best hit of each box, if it is significant by itself."""
        cdef int64_t box, i
        cdef Box room
        cdef Fragment* hits
        cdef Fragment* best
        self.s.out.size = 0
        with nogil:
            for box in range(boxes.shape[0]):
                room = (<const Box*> &boxes[box, 0])[0]
                self.s.hits.size = 0
                find_hits(&self.s, room, log(area(room)) + TURNED_MARGIN)
                best = hits = <Fragment*> self.s.hits.data
                for i in range(self.s.hits.size // FRAGMENT_WORDS):
                    best = &hits[i] if hits[i].weight > best.weight else best
                if self.s.hits.size:
                    emit(&self.s, box, longest_match(&self.s, best, room))
        return to_array(&self.s.out)


cdef inline double area(Box box) noexcept nogil:
    return <double> (box.x1 - box.x0) * (box.y1 - box.y0)


cdef inline int emit(Searcher* s, int64_t number, Box match) except -1 nogil:
    push(&s.out, number)
    return push3(&s.out, match.x0, match.y0, match.x1 - match.x0)


cdef int fill(Searcher* s, int64_t number, Box box, int depth) except -1 nogil:
    cdef int64_t n = box.x1 - box.x0, m = box.y1 - box.y0, i
    if min(n, m) < MIN_SIDE or max(n, m) <= s.max_exact_gap or depth == MAX_DEPTH:
        return 0
    cdef Buffer chosen = new_buffer()
    cdef Box match
    try:
        chain_hits(s, box, &chosen)
        for i in range(chosen.size - 3, -1, -3):
            match.x0, match.y0 = chosen.data[i], chosen.data[i + 1]
            match.x1, match.y1 = match.x0 + chosen.data[i + 2], match.y0 + chosen.data[i + 2]
            fill(s, number, Box(box.x0, box.y0, match.x0, match.y0), depth + 1)
            emit(s, number, match)
            box.x0, box.y0 = match.x1, match.y1
        if chosen.size:
            fill(s, number, box, depth + 1)
    finally:
        release(&chosen)
    return 0


cdef int chain_hits(Searcher* s, Box box, Buffer* chosen) except -1 nogil:
    """Put the anchors of the best chain through the box into `chosen`, the last one first."""
    cdef double sides = box.x1 - box.x0 + box.y1 - box.y0
    s.hits.size = 0
    # The first corner weighs so much that every chain starts from it.
    add_hit(s, box.x0 - 1, box.y0 - 1, 1, 1e9)
    find_hits(s, box, max(<double> MIN_NATS, log(0.2 * area(box) * BASES_PER_HIT / sides)))
    add_hit(s, box.x1, box.y1, 1, 0)
    cdef int64_t count = s.hits.size // FRAGMENT_WORDS, at
    cdef Fragment* hits = <Fragment*> s.hits.data
    cdef Box match
    if count == 2:
        return 0
    qsort(hits + 1, count - 2, sizeof(Fragment), compare_starts)
    link_fragments(hits, count, &s.costs)
    at = hits[count - 1].before
    while at > 0:
        match = longest_match(s, &hits[at], box)
        if match.x1 > match.x0:
            push3(chosen, match.x0, match.y0, match.x1 - match.x0)
            box.x1, box.y1 = match.x0, match.y0
        at = hits[at].before
    return 0


cdef int compare_starts(const void* one, const void* other) noexcept nogil:
    cdef const Fragment* a = <const Fragment*> one
    cdef const Fragment* b = <const Fragment*> other
    if a.y0 == b.y0:
        return (a.x0 > b.x0) - (a.x0 < b.x0)
    return 1 if a.y0 > b.y0 else -1


cdef inline int add_hit(
    Searcher* s, int64_t x, int64_t y, int64_t length, double weight
) except -1 nogil:
    reserve(&s.hits, FRAGMENT_WORDS)
    (<Fragment*> (s.hits.data + s.hits.size))[0] = Fragment(
        x, y, x + length, y + length, -1, -1, weight, 1, 0, -1
    )
    s.hits.size += FRAGMENT_WORDS
    return 0


cdef Box longest_match(const Searcher* s, const Fragment* hit, Box box) noexcept nogil:
    """The longest exact match in the part of a hit that ends within the box."""
    cdef int64_t length = min(hit.x1 - hit.x0, box.x1 - hit.x0, box.y1 - hit.y0)
    cdef int64_t i = 0, run, longest = 0, at = 0
    while i < length:
        run = match_right(s.ref + hit.x0 + i, s.qry + hit.y0 + i, length - i)
        if run > longest:
            longest, at = run, i
        i += run + 1
    return Box(hit.x0 + at, hit.y0 + at, hit.x0 + at + longest, hit.y0 + at + longest)


cdef inline int64_t ungapped(
    const Searcher* s, const uint8_t* a, const uint8_t* b, int direction, int64_t limit, int* total
) noexcept nogil:
    """The length of the best extension without gaps; its score is added to `total`."""
    cdef int64_t i = 0, length = 0
    cdef int score = 0, best = 0
    while i < limit and score > best - s.drop:
        score += s.pair[16 * a[direction * i] + b[direction * i]]
        i += 1
        length = i if score > best else length
        best = max(best, score)
    total[0] += best
    return length


cdef int find_hits(Searcher* s, Box box, double min_nats) except -1 nogil:
    """Add the box's hits of at least that weight. The shorter side is indexed."""
    cdef bint by_ref = box.x1 - box.x0 <= box.y1 - box.y0
    cdef const uint8_t* a = s.ref + box.x0 if by_ref else s.qry + box.y0
    cdef const uint8_t* b = s.qry + box.y0 if by_ref else s.ref + box.x0
    cdef int64_t n = min(box.x1 - box.x0, box.y1 - box.y0), m = max(box.x1 - box.x0, box.y1 - box.y0)
    # With this seed, a position of the longer side has about one hit by chance, or fewer.
    cdef int k = MIN_SEED
    while 1LL << 2 * k < n << s.extra_seed:
        k += 1
    cdef uint32_t mask = (1 << 2 * k) - 1, key = 0
    cdef int64_t words = mask + 1 + n + 1 + n + m, i, j, plain = 0, left, right, copies
    cdef int score, min_score = <int> (min_nats / s.nats) + 1
    s.index.size = 0
    reserve(&s.index, words // 2 + 1)
    memset(s.index.data, 0, words * sizeof(int32_t))
    # A seed is known by the position after it.
    cdef int32_t* latest = <int32_t*> s.index.data
    cdef int32_t* earlier = latest + mask + 1
    cdef int32_t* followed = earlier + n + 1 + n
    for i in range(1, n + 1):
        key = (key << 2 | a[i - 1] & 3) & mask
        plain = plain + 1 if a[i - 1] < AMBIGUOUS else 0
        if plain >= k:
            earlier[i], latest[key] = latest[key], i
    plain = 0
    for j in range(1, m + 1):
        key = (key << 2 | b[j - 1] & 3) & mask
        plain = plain + 1 if b[j - 1] < AMBIGUOUS else 0
        i, copies = latest[key] if plain >= k else 0, 0
        while i and copies < MAX_SEED_COPIES:
            if matches_in_32(a + i - 16 - k // 2, b + j - 16 - k // 2) >= k + MIN_AROUND and (
                followed[j - i] < j
            ):
                score = 0
                right = ungapped(s, a + i, b + j, 1, min(n - i, m - j), &score)
                left = ungapped(s, a + i - 1, b + j - 1, -1, min(i, j - followed[j - i]), &score)
                followed[j - i] = j + right
                if score >= min_score:
                    add_hit(
                        s, box.x0 + (i if by_ref else j) - left,
                        box.y0 + (j if by_ref else i) - left, left + right, score * s.nats,
                    )
            i, copies = earlier[i], copies + 1
        # A tandem repeat has hits without end. Those so far are chained, and the rest sought later.
        if s.hits.size // FRAGMENT_WORDS > 64 + (n + m) // 8:
            break
    return 0
