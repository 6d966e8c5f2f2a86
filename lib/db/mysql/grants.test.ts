import { expect, test } from 'vitest';
import { deleteGrants } from './grants';

test.each([
  ['GRANT ALL PRIVILEGES ON *.* TO `a`@`%`', 'lab', 'x', true],
  ['GRANT SELECT, INSERT ON *.* TO `a`@`%`', 'lab', 'x', false],
  ['GRANT SELECT, DELETE HISTORY ON *.* TO `a`@`%`', 'lab', 'x', false],
  ['GRANT SELECT, DELETE ON `lab\\_%`.* TO `a`@`%`', 'lab_ephys', 'x', true],
  ['GRANT SELECT, DELETE ON `lab\\_%`.* TO `a`@`%`', 'labs', 'x', false],
  ['GRANT DELETE ON `l_b`.* TO `a`@`%`', 'lab', 'x', true],
  ['GRANT DELETE ON `l.b`.* TO `a`@`%`', 'lab', 'x', false],
  ['GRANT SELECT (`a`, DELETE, `c`), DELETE ON `lab`.`odd``name` TO `a`@`%`', 'lab', 'odd`name', true],
  ['GRANT DELETE ON `lab`.`x` TO `a`@`%`', 'lab', 'y', false],
  ['GRANT `curator` TO `a`@`%`', 'lab', 'x', false],
  ['GRANT DELETE ON *.* TO `a`@`%`\nREVOKE DELETE ON `lab`.* FROM `a`@`%`', 'lab', 'x', false],
])('%s on %s.%s', (grants, schema, table, allowed) => {
  expect(deleteGrants(grants.split('\n'))(schema, table)).toBe(allowed);
});
