// From what is known at a site to its depths, as in idf/local.py.

import { data } from "../data.js";
import { logFactor } from "./climate.js";
import { Coverage } from "./coverage.js";
import { DAY } from "./durations.js";
import { Moments } from "./moments.js";
import { byRatios, consistent, namedFits, through } from "./named.js";
import { clip, least, plus, range, remembered, runningMax } from "./numbers.js";
import { alongDepth, held } from "./shape.js";
import { splinesAt } from "./surfaces.js";

const { WINDOW_DEVIATION, NODE_MINUTES } = data.constants["idf.local"];
const { Z90 } = data.constants["spatial.growth"];

export class LocalModel {
  constructor(model, site, ratios, rates) {
    this.reach = model.reach;
    this.reference = model.measured[0].duration;
    this.moments = new Moments(model, splinesAt(model, site));
    this.coverage = new Coverage(model, site);
    this.named = namedFits(model, site);
    this.ratios = ratios;
    this.rates = rates;
  }

  reaches({ minutes }) {
    return this.reach[0] <= minutes && minutes <= this.reach[1];
  }

  /** What takes a log depth from the reference's kind of window to this one. */
  logWindow(duration) {
    return this.ratios.logWindow(this.reference) - this.ratios.logWindow(duration);
  }

  /** The named fits' log depths for the reference's window, for one kind of window's curve. */
  namedDepths(fixed, period) {
    const found = new Map();
    for (const fit of this.named) {
      const { minutes } = fit.duration;
      if (found.has(minutes) && fit.duration.fixed !== fixed) continue;
      const window = this.logWindow(fit.duration);
      const [index, growth] = this.moments.indexAndGrowth(minutes, period);
      const depth = plus(fit.index ?? index, fit.growth?.(period) ?? growth);
      if (fit.index) depth.mean -= window;
      if (found.has(minutes)) {
        // A sliding window holds the fixed one.
        const other = found.get(minutes).mean + this.logWindow({ minutes, fixed: !fixed });
        depth.mean = (fixed ? Math.min : Math.max)(depth.mean, other - window);
      }
      found.set(minutes, depth);
    }
    return found;
  }

  /** Log depth in the climate of the records, for the reference's kind of window. */
  curve(fixed, period) {
    const { named, ratios, coverage } = this;
    let curve = remembered((minutes) => this.moments.logDepth(minutes, period));
    if (named.length) curve = through(curve, consistent(this.namedDepths(fixed, period)));
    if (!ratios.tables.named) return curve;
    return byRatios(curve, ratios, period, coverage.shortestShares(), coverage.minutes.at(-1));
  }

  /** The curves of all the periods, with no depth below that of a shorter return period. */
  rising(fixed, periods) {
    const curves = periods.map((period) => this.curve(fixed, period));
    const { named, asPublished } = this.ratios.tables;
    return (minutes) => {
      const found = curves.map((curve) => curve(minutes));
      if (!(this.named.length || named) || asPublished) return found;
      const means = runningMax(found.map(({ mean }) => mean));
      return found.map(({ variance }, p) => ({ mean: means[p], variance }));
    };
  }

  /** Those of NODE_MINUTES in reach that span these durations, the reference and a day. */
  nodes(minutes) {
    const inReach = (values) => values.map((one) => clip(one, ...this.reach)).sort((a, b) => a - b);
    const nodes = [...new Set(inReach([...NODE_MINUTES, ...this.coverage.minutes, ...this.reach]))];
    const spanned = inReach([...minutes, this.reference.minutes, DAY]);
    const first = nodes.findLastIndex((node) => node <= spanned[0]);
    return nodes.slice(first, nodes.findIndex((node) => node >= spanned.at(-1)) + 1);
  }

  /** For durations of one kind of window, what gives each one's cells. */
  ofOneKind(durations, periods, climate) {
    const [{ fixed }] = durations;
    const curves = this.rising(fixed, periods);
    const nodes = this.nodes(durations.map((one) => one.minutes));
    const nodeAt = (minutes) => least(range(nodes.length), (n) => Math.abs(nodes[n] - minutes));
    const atNodes = nodes.map(curves);
    const factors = nodes.map((node) => logFactor(this.rates, node, climate, data.climate.warming));
    const logFactors = factors.map(({ mean }) => mean);
    const own = [this.reference, ...this.named.map((fit) => fit.duration)];
    const ofWindow = own.some((one) => one.fixed === fixed) ? 0 : WINDOW_DEVIATION ** 2;

    const columns = periods.map((_, p) => {
      const depth = atNodes.map((row) => row[p].mean);
      const warming = held(logFactors, depth, nodes, nodeAt(DAY), false);
      const warmed = depth.map((mean, n) => mean + warming[n]);
      const widths = atNodes.map(
        (row, n) => Z90 * Math.sqrt(row[p].variance + factors[n].variance + ofWindow),
      );
      const halfWidth = held(widths, warmed, nodes, nodeAt(this.reference.minutes), true);
      return { depth, warming, halfWidth };
    });
    return (duration) =>
      curves(duration.minutes).map(({ mean }, p) => {
        const { depth, warming, halfWidth } = columns[p];
        const at = (values) => alongDepth(values, depth, nodes, duration.minutes, mean);
        const logDepth = mean + this.logWindow(duration) + at(warming);
        return { logDepth, halfWidth: at(halfWidth), logFactor: at(warming) };
      });
  }

  /** For each duration: its basis, notes and warming, and a cell of logarithms for each period. */
  depths(durations, periods, climate) {
    const ofKind = remembered((fixed) => {
      const same = durations.filter((one) => one.fixed === fixed);
      return this.ofOneKind(same, periods, climate);
    });
    return durations.map((duration) => ({
      ...this.coverage.basis(duration, this.ratios, periods),
      warming: (climate ?? data.climate).warming,
      cells: ofKind(duration.fixed)(duration),
    }));
  }
}
