import { expect, test } from 'vitest';
import { environmentOfFlags, flagsOfCommand, parseFlags } from './flags';
import { usage } from './usage';

test('hands the flags of serve to the web server', () => {
  const flags = parseFlags('serve', [
    '--port=8080',
    '--state-dir',
    'state',
    '--module',
    'lab.a',
    '--module',
    'lab.b',
  ]);
  expect(flags.port).toBe(8080);
  expect(environmentOfFlags(flags)).toEqual({
    PIPEDECK_WORKING_DIR: process.cwd(),
    PIPEDECK_STATE_DIR: 'state',
    PIPEDECK_MODULES: 'lab.a,lab.b',
  });
});

test.each([
  [['--port', '80a'], '--port: expected a number from 1 to 65535, not "80a"'],
  [['--port', '0'], '--port: expected a number'],
  [['--port', '65536'], '--port: expected a number'],
  [['--port'], /--port.*missing/],
  [['--host', ''], '--host: expected a value'],
  [['--postgres'], '--postgres: not a flag of serve; expected --port, --host'],
  [['8080'], '8080: not a flag of serve'],
])('refuses serve %j', (args, message) => {
  expect(() => parseFlags('serve', args)).toThrow(message);
});

test.each(Object.entries(flagsOfCommand))('the help names every flag of %s', (command, flags) => {
  const section = usage.split('\n\n').find((text) => text.startsWith(`pipedeck ${command}`));
  for (const flag of flags) expect(section).toContain(`--${flag}`);
});
