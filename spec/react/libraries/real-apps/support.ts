export const STRICT = { failOn: ['error', 'warning'], maxRuns: 6 };
