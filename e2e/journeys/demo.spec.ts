import { truncateSync } from 'node:fs';
import path from 'node:path';
import { startFreshDemo } from '@/testing/fresh-demo';
import { demoFiles, openDemoLab } from '../support/demo';
import { testJourneys } from './journeys';

const truncated = ['M002', 'M011', 'M018'];
const account = (user: string) => ({ user, password: `${user}-demo` });

testJourneys({
  // A demo of its own, since other specs count on the failures that the operator mends.
  async open() {
    const demo = await startFreshDemo();
    const lab = await openDemoLab({ folder: demo.folder });
    await lab.python('dj.conn(user=user, password=password, reset=True)', account('viewer'));
    const rawFile = (subject: string) =>
      path.join(demoFiles(demo.folder), 'raw', subject, 'session_4', 'synthetic_tetrode.dat');
    return {
      url: demo.url,
      lab,
      viewer: account('viewer'),
      curator: account('curator'),
      operator: account('operator'),
      schema: (name) => name,
      mend: () => truncated.forEach((subject) => truncateSync(rawFile(subject), 480_000)),
      close: () => lab.close().finally(demo.stop),
    };
  },
  spikes: {
    search: 'spike times',
    table: ['ephys', 'Sorting.Unit'],
    attribute: 'spike_times',
    subject: 'M003',
    figure: /^Raster of/,
  },
  subjects: {
    table: ['colony', 'Subject'],
    key: 'subject_id',
    born: 'date_of_birth',
    parents: { Line: 'PV' },
  },
  weighings: ['colony', 'Weighing'],
  sessions: { table: ['behavior', 'Session'], handEntered: [['behavior', 'session']] },
  failures: { table: ['ephys', 'LFP'], cause: /is truncated/, subjects: truncated },
});
