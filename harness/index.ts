export { screen, within } from '@testing-library/dom';
export { InterleaveError } from './errors/interleave-error';
export type { ComponentRef } from './react/identity';
export { target } from './react/modules';
export { formatTimeline } from './report/timeline';
export { simulate } from './run/simulate';
export type { RunOptions } from './sim/options';
export type { Locator, RenderOptions, Scenario, Sim, View } from './sim/types';
export type { Actor, Commit, Effect, Move, Render, RenderCause, Target, Trace } from './trace/types';
