export const PAGE_STYLE = `
:root {
  color-scheme: light dark;
  --paper: #fff; --panel: #f5f6f8; --ink: #1c2027; --quiet: #5b6472; --line: #d8dce2; --accent: #1d5fd1;
  --selected: #e2ecfd; --marked: #fff1cc; --amber: #8a5a00; --red: #c0262d; --green: #1a7340; --violet: #7a3fc0;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #14171c; --panel: #1c2027; --ink: #e4e7ec; --quiet: #9aa4b2; --line: #333a45; --accent: #7fb0ff;
    --selected: #1f3355; --marked: #43350f; --amber: #f0c05a; --red: #ff8b8b; --green: #6fd49a; --violet: #c8a2f7;
  }
}
* { box-sizing: border-box; min-width: 0; }
body { margin: 0; height: 100vh; min-height: 560px; display: flex; flex-direction: column;
  font: 14px/1.4 system-ui, sans-serif; background: var(--paper); color: var(--ink); overflow-wrap: anywhere; }
h1, h2, h3, h4, pre, dl, dd, p { margin: 0; }
h1 { font-size: 17px; } h2 { font-size: 15px; } h3, h4 { font-size: 13px; }
pre, .row, .notes, kbd { font: 12px/1.45 ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap; }
header, footer { padding: 10px 16px; background: var(--panel); }
header { border-bottom: 1px solid var(--line); max-height: 20vh; overflow: auto; }
footer { display: flex; flex-wrap: wrap; gap: 4px 20px; padding-block: 6px; border-top: 1px solid var(--line); color: var(--quiet); }
kbd { padding: 0 4px; border: 1px solid var(--line); border-radius: 3px; color: var(--ink); }
.content { flex: 1; display: flex; min-height: 0; }
.quiet, dt { color: var(--quiet); }

nav { flex: 0 0 280px; display: flex; flex-direction: column; gap: 8px; padding: 12px 8px 0; border-right: 1px solid var(--line); }
nav input[type=search] { padding: 4px 8px; font: inherit; }
.filters { display: flex; flex-wrap: wrap; gap: 2px 4px; }
.tests { overflow: auto; }
.tests h3 { padding: 10px 6px 2px; }
.tests button { display: block; width: 100%; padding: 4px 6px; border: 0; border-radius: 4px; background: none; color: inherit;
  font: inherit; font-size: 13px; text-align: left; cursor: pointer; content-visibility: auto; contain-intrinsic-height: auto 40px; }
.tests [aria-current] { background: var(--selected); }
.verdict { margin-right: 6px; font-weight: 600; color: var(--quiet); }
.broken, .failing, .race { color: var(--red); } .changed, .flaky, .suspect { color: var(--amber); } .fixed { color: var(--green); } .unstable { color: var(--violet); }

main { flex: 1; display: flex; flex-direction: column; gap: 8px; padding: 12px 16px; }
.about { flex: none; max-height: 35%; overflow: auto; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 1px 12px; margin-top: 4px; }
.excerpt, .failure { margin-top: 4px; padding: 6px 8px; max-height: 120px; overflow: auto; background: var(--panel); border-left: 3px solid var(--amber); }
.failure { border-color: var(--red); }
.about .failure { max-height: none; }
.told { display: flex; flex-wrap: wrap; gap: 0 10px; }
.told > * { flex: 1 1 380px; }
.diagnosis { margin-top: 4px; padding: 6px 8px; background: var(--panel); border-left: 3px solid var(--accent); }
.sides { flex: 1; display: grid; grid-auto-flow: column; grid-auto-columns: 1fr; grid-template-rows: auto minmax(0, 1fr); gap: 6px 16px; min-height: 0; }
section { display: contents; }
.pane { display: grid; grid-template: minmax(0, 1fr) / 2fr 1fr; gap: 10px; }
.two .pane { grid-template: minmax(0, 1fr) minmax(0, 1fr) / 1fr; }

.moves { overflow: auto; border: 1px solid var(--line); border-radius: 4px; scroll-padding-top: 26px; outline: 0; }
.moves.active { border-color: var(--accent); }
.block { content-visibility: auto; contain-intrinsic-height: auto 1200px; }
.row { display: grid; grid-template-columns: 62px repeat(var(--lanes), 1fr) 2fr; border-bottom: 1px solid var(--line); cursor: pointer; }
.head { position: sticky; top: 0; z-index: 1; background: var(--panel); font-weight: 600; cursor: auto; }
.time, .cell { padding: 3px 6px; }
.time { text-align: right; color: var(--quiet); }
.cell { border-left: 1px solid var(--line); }
.user { color: var(--accent); } .network { color: var(--green); } .timers { color: var(--violet); }
.row[aria-selected] { background: var(--selected); outline: 2px solid var(--accent); outline-offset: -2px; }
.row.marked { background: var(--marked); }
.marked .time { color: var(--amber); font-weight: 700; }

.detail { overflow: auto; }
.detail > * { margin: 0 0 6px; }
.preview { min-height: 40px; max-height: 50%; padding: 8px; overflow: auto; contain: paint; border: 1px solid var(--line);
  border-radius: 4px; background: #fff; color: #111; color-scheme: light; }
.renders { padding-left: 18px; font-size: 13px; }
.notes { padding-left: 32px; }
.markup { padding: 6px 8px; background: var(--panel); color: var(--quiet); }
mark { padding: 0 1px; background: var(--marked); color: var(--ink); outline: 1px solid var(--amber); }
@media (max-width: 800px) {
  .content { flex-direction: column; }
  body { height: auto; }
  nav { flex: none; max-height: 240px; }
  main { flex: none; height: 100vh; }
  .pane { grid-template: minmax(0, 1fr) minmax(0, 1fr) / 1fr; }
}
`;
