// One genome's records, end to end, and the stretch of them that is in view.

const FEWEST_BASES = 40;
const withCommas = (value, decimals = 0) =>
  value.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });

class Axis {
  constructor({ title, names, lengths, reverse }) {
    Object.assign(this, { title, names, reverse });
    this.edges = [0];
    for (const length of lengths) this.edges.push(this.edges.at(-1) + length);
    this.total = Math.max(this.edges.at(-1), 1);
    this.show(0, this.total);
  }

  get high() {
    return this.low + this.span;
  }

  // The view keeps its middle when it has to grow, and never leaves the genome.
  show(low, span) {
    this.span = Math.min(Math.max(span, FEWEST_BASES), this.total);
    this.low = Math.min(Math.max(low + (span - this.span) / 2, 0), this.total - this.span);
  }

  // `share` is the point of the view, from 0 to 1, that stays where it is.
  zoom(factor, share) {
    const span = Math.min(Math.max(this.span / factor, FEWEST_BASES), this.total);
    this.show(this.low + share * (this.span - span), span);
  }

  recordAt(position) {
    let [low, high] = [0, this.names.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.edges[middle] <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  // A position on the axis as one on a record's forward strand.
  within(record, position) {
    return this.reverse[record] ? this.edges[record + 1] - position : position - this.edges[record];
  }

  // The record that holds all of a stretch, or -1.
  onlyRecord(low = this.low, high = this.high) {
    const record = this.recordAt(low + 0.5);
    return record === this.recordAt(high - 0.5) ? record : -1;
  }

  label(record) {
    return this.names[record] + (this.reverse[record] ? " (rev)" : "");
  }

  describe(low = this.low, high = this.high) {
    const record = this.onlyRecord(low, high);
    if (record < 0) return `${withCommas(this.recordAt(high - 0.5) - this.recordAt(low + 0.5) + 1)} records`;
    const ends = [low, high].map((end) => Math.round(this.within(record, end))).sort((a, b) => a - b);
    return `${this.names[record]}:${withCommas(Math.max(ends[0], 0))}–${withCommas(ends[1])}`;
  }

  get unit() {
    return this.span >= 1e6 ? [1e6, "Mb"] : this.span >= 1e3 ? [1e3, "kb"] : [1, "bp"];
  }

  // At most `count` round positions, as [share of the view, label]. Within one record they are the
  // record's own coordinates; across several, the distance along the axis.
  ticks(count) {
    const record = this.onlyRecord();
    const [from, to] = [this.low, this.high].map((end) => (record < 0 ? end : this.within(record, end)));
    const least = Math.max(this.span / count, 1);
    const power = 10 ** Math.floor(Math.log10(least));
    const step = [1, 2, 5, 10].map((times) => times * power).find((size) => size >= least);
    const [unit] = this.unit;
    const decimals = Math.max(0, Math.ceil(Math.log10(unit / step) - 1e-9));
    const ticks = [];
    for (let n = Math.ceil(Math.min(from, to) / step); n * step <= Math.max(from, to); n++) {
      ticks.push([(n * step - from) / (to - from), withCommas(Math.abs(n * step) / unit, n ? decimals : 0)]);
    }
    return ticks;
  }
}
