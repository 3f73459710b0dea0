/** The style sheet of reports, which the web page builds on. It follows the reader's light or dark setting. */
export const styles: string = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f5f6f8, #0f1319);
  --card: light-dark(#ffffff, #181e27);
  --sunken: light-dark(#eef1f5, #222a36);
  --line: light-dark(#dde2e9, #2e3846);
  --shade: light-dark(#ccd3dd, #3a4658);
  --ink: light-dark(#18212e, #e7ebf1);
  --muted: light-dark(#586476, #9ca9bb);
  --faint: light-dark(#8d99aa, #6d7b8f);
  --accent: light-dark(#2158cf, #7eabff);
  --accent-soft: light-dark(#e6eeff, #1c2d4d);
  --on-accent: light-dark(#ffffff, #0d1626);
  --good: light-dark(#0f7050, #5fd3a6);
  --good-soft: light-dark(#ddf4ea, #14352b);
  --warn: light-dark(#985200, #f3b65c);
  --warn-soft: light-dark(#fdf0d9, #3b2d14);
  --bad: light-dark(#bb2836, #ff8b92);
  --bad-soft: light-dark(#fde9ea, #401d22);
  --gold: light-dark(#dd8a00, #f3b65c);
}
*, ::before, ::after { box-sizing: border-box; }
body {
  margin: 0; background: var(--page); color: var(--ink);
  font: 15px/1.5 -apple-system, BlinkMacSystemFont, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif;
}
h1, h2, h3, p, dl, dd { margin: 0; }
h1 { font-size: 1.6rem; line-height: 1.25; letter-spacing: -0.015em; }
h2 { font-size: 1.05rem; }
h3 { font-size: 0.95rem; }
h1, p, li, dd { overflow-wrap: anywhere; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
.report { max-width: 1120px; margin: 0 auto; padding: 32px 16px; }
.stack { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px; align-content: start; }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 400px), 1fr)); gap: 16px; }
.card {
  display: flex; flex-direction: column; gap: 12px; min-width: 0; padding: 18px 20px;
  background: var(--card); border: 1px solid var(--line); border-radius: 12px;
}
.lead, .note { color: var(--muted); max-width: 88ch; }
.card > .lead { margin-top: -8px; font-size: 0.9rem; }
.note { font-size: 0.85rem; }
.placeholder { display: grid; flex: 1; place-items: center; max-height: 280px; padding: 24px 16px; color: var(--muted); text-align: center; background: var(--sunken); border-radius: 8px; }
.callout { padding: 12px 16px; background: var(--accent-soft); border-radius: 10px; }
.callout.warn { background: var(--warn-soft); }
.refusal .card { border-color: var(--bad); }
.refusal h2 { color: var(--bad); }
.callout.bad { background: var(--bad-soft); }

.figures { display: flex; flex-wrap: wrap; gap: 12px; }
.figures > div { flex: 1 1 150px; padding: 12px 16px; background: var(--card); border: 1px solid var(--line); border-radius: 12px; }
.figures dt, .figures dd { color: var(--muted); font-size: 0.83rem; }
.figures .value { color: var(--ink); font-size: 1.6rem; font-weight: 650; line-height: 1.3; letter-spacing: -0.02em; }

/* A shadow at the foot or the side says that there is more. A cover, which scrolls too, hides it at the end. */
.table, .dense, .scrolls {
  overflow: auto;
  background:
    linear-gradient(transparent, var(--card) 40%) bottom / 100% 36px no-repeat local,
    linear-gradient(transparent, var(--shade)) bottom / 100% 14px no-repeat scroll,
    linear-gradient(90deg, transparent, var(--card) 40%) right / 36px 100% no-repeat local,
    linear-gradient(90deg, transparent, var(--shade)) right / 14px 100% no-repeat scroll;
}
.table { max-height: 460px; }
.columns .table { max-height: 350px; }
.report > :last-child .table { max-height: none; }
.dense { font-variant-numeric: tabular-nums; }
.dense th, .dense td { position: static; padding: 2px 10px; }
.fold > summary { cursor: pointer; overflow-wrap: anywhere; }
.fold small { margin-left: 8px; color: var(--muted); font-size: 0.85rem; }
.fold h3 { margin: 10px 10px 0; }
.fold + .fold { margin-top: -6px; }
.fold[open] { padding-bottom: 12px; }
table { width: 100%; border-collapse: separate; border-spacing: 0; font-size: 0.9rem; }
th, td { padding: 7px 10px; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line); }
thead th { position: sticky; top: 0; vertical-align: bottom; background: var(--card); color: var(--muted); font-size: 0.8rem; font-weight: 600; }
tbody tr:last-child > * { border-bottom: 0; }
td:first-child { font-weight: 550; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number { white-space: nowrap; }
td.prose { min-width: 16em; }
td small { color: var(--muted); font-weight: 400; unicode-bidi: isolate; }
.best { margin-right: -6px; padding: 2px 6px; color: var(--good); background: var(--good-soft); border-radius: 5px; font-weight: 650; }
.badge { display: inline-block; padding: 1px 9px; border-radius: 99px; font-size: 0.8rem; font-weight: 600; white-space: nowrap; }
.badge.plain { color: var(--muted); background: var(--sunken); }
.badge.accent { color: var(--accent); background: var(--accent-soft); }
.badge.good { color: var(--good); background: var(--good-soft); }
.badge.warn { color: var(--warn); background: var(--warn-soft); }
.badge.bad { color: var(--bad); background: var(--bad-soft); }
.run-in { display: flex; flex-wrap: wrap; gap: 0 20px; margin: 0; padding: 0; list-style: none; }
.whole { white-space: nowrap; }
.facts { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 4px 18px; font-size: 0.9rem; }
.facts dt { color: var(--muted); }
.facts dd { white-space: pre-wrap; }
.card > ul { margin-block: 0; }
.meter { width: 64px; height: 8px; margin-left: 8px; background: var(--sunken); border-radius: 4px; fill: var(--gold); }

.shares { display: block; width: 100%; height: 14px; border-radius: 7px; }
.shares rect { stroke: var(--card); }
.share-good { fill: var(--good); background: var(--good); }
.share-accent { fill: var(--accent); background: var(--accent); }
.share-bad { fill: var(--bad); background: var(--bad); }
.share-warn { fill: var(--gold); background: var(--gold); }
.share-plain { fill: var(--faint); background: var(--faint); }

.chart svg { display: block; width: 100%; max-width: 600px; height: auto; margin: 0 auto; color: var(--muted); }
.legend { display: flex; flex-wrap: wrap; gap: 4px 18px; margin: 0; padding: 0; list-style: none; color: var(--muted); font-size: 0.83rem; }
.legend i { display: inline-block; width: 13px; height: 13px; margin-right: 6px; vertical-align: -2px; border-radius: 4px; }
.legend .chosen { background: var(--accent); }
.legend .optimal { border: 2.5px solid var(--gold); }
.legend .severed, .legend .infinite { width: 20px; height: 0; vertical-align: 4px; border-radius: 0; }
.legend .severed { border-top: 2.5px solid var(--bad); }
.legend .infinite { border-top: 2px dashed var(--faint); }

.graph { display: grid; flex: 1; align-items: center; overflow: auto; }
.graph > div { display: grid; grid-template-columns: minmax(min-content, 1fr); }
.drawing { max-width: 100%; margin: 0 auto; }
.drawing text { fill: var(--ink); font-size: 13px; font-weight: 600; text-anchor: middle; dominant-baseline: central; }
.drawing .detail { font-size: 12px; font-weight: 400; }
.node rect { fill: var(--sunken); stroke: var(--faint); }
.node:focus:not(:focus-visible) { outline: none; }
.node.bar rect { stroke: none; }
.node[role='button'] { cursor: pointer; }
.node[role='button']:hover rect { stroke: var(--accent); stroke-width: 2.5; }
.node.chosen rect, .node[aria-pressed='true'] rect { fill: var(--accent); stroke: var(--accent); }
.node.chosen text, .node[aria-pressed='true'] text { fill: var(--on-accent); }
.drawing .node.optimal rect { stroke: var(--gold); stroke-width: 3.5; }
.edge { color: var(--faint); }
.edge path { fill: none; stroke: currentColor; stroke-width: 1.3; }
.edge polygon { fill: currentColor; }
.edge text { fill: var(--muted); font-size: 12px; stroke: var(--card); stroke-width: 6; stroke-linejoin: round; paint-order: stroke; }
.edge.infinite path { stroke-dasharray: 5 4; }
.edge.severed { color: var(--bad); }
.edge.severed path { stroke-width: 2.2; }
.edge.severed text { fill: var(--bad); }

@media (max-width: 600px) {
  .card { padding: 14px; }
  .meter { width: 28px; }
  .chart svg { font-size: 15.5px; }
  th, td { padding: 7px 6px; }
  .dense { white-space: nowrap; }
}
@media print {
  :root { color-scheme: light; --page: #ffffff; font-size: 12px; }
  body { font-size: 1rem; }
  .report, .report .card { display: block; padding: 0; border: 0; }
  .report > * + *, .report .card > * + * { margin-top: 12px; }
  .table, .columns .table, .dense { max-height: none; overflow: visible; background: none; }
  .figures, .chart, .graph, tr { break-inside: avoid; }
  h2, h3, summary { break-after: avoid; }
  .fold::details-content { content-visibility: visible; }
  .fold > summary { display: block; font-size: 1.2rem; }
  .fold .dense { columns: 2; white-space: normal; }
  .fold .dense th, .fold .dense td { padding: 0 4px; font-size: 0.75rem; }
}
`;
