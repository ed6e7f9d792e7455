import { findJest, jestAt } from './jest/jest';
import type { Runner } from './runner';

export const findRunner = (directory: string): Runner => jestAt(findJest(directory));
