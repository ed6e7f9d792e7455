import { Option } from 'commander';
import { RUNNERS } from '../runners/find-runner';

export const runnerOption = (): Option =>
  new Option('--runner <name>', 'by default, the one that the project uses').choices(RUNNERS);
