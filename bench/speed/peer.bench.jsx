/** @jest-environment jsdom */
import { HANDS, play } from '../players/fast-check';
import { timeWorkloads } from './time';

for (const hand of Object.keys(HANDS)) {
  timeWorkloads(hand === 'default' ? 'peer' : `peer, ${hand}`, (script, runs) => play(script, runs, { hand }), 0.25);
}
