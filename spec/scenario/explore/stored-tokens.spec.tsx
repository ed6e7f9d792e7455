import { check, target } from 'react-interleave';
import { replies, typeahead } from './apps';

// Tokens that users have stored. Never edit one: a release that breaks it needs a migration.
const V1 = {
  replies: 'v1.7-1jk-1.0-2-x7x.1-1-8p2.3e',
  typeahead: target.concurrent ? 'v1.7-1jk-1.4-1-3hf.0-1-d6g.0-1-cfr.cz' : 'v1.7-1jk-1.3-1-cl4.0-1-d6g.0-1-cfr.ds',
};

test('tokens of format v1 replay', async () => {
  let order = [];
  await check(
    replies(4, (seen) => (order = seen)),
    { replay: V1.replies },
  );
  expect(order).toEqual([3, 1, 4, 2]);
  const { failure } = await check(typeahead('abc', { debounceMs: 100 }), { replay: V1.typeahead });
  expect(failure.error.message).toContain('"ab result"');
});
