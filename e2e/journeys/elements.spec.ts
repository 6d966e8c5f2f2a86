import { serveBuild } from '@/testing/serve';
import { openDemoLab } from '../support/demo';
import { fillElements } from './elements-data';
import { testJourneys } from './journeys';

testJourneys({
  async open() {
    const lab = await openDemoLab({ generation: 'legacy' });
    const schemas = await fillElements(lab);
    const modules = ['elements', 'element_calcium_imaging.imaging_report'];
    const served = await serveBuild(lab, { settings: { pipelines: [{ python: lab.pythonPath, modules }] } });
    return {
      url: served.url,
      lab,
      viewer: await lab.account(Object.fromEntries(Object.values(schemas).map((name) => [name, ['select']]))),
      curator: lab.owner,
      operator: lab.owner,
      schema: lab.schema,
      // The traces that the failed reports lacked have come since.
      mend: () => undefined,
      close: () => served.stop().finally(lab.close),
    };
  },
  spikes: {
    search: 'activity trace',
    table: ['imaging', 'Activity.Trace'],
    attribute: 'activity_trace',
    subject: 'm3',
    figure: /^Plot of/,
  },
  subjects: { table: ['subject', 'Subject'], key: 'subject', born: 'subject_birth_date', parents: {} },
  weighings: ['subject', 'Weighing'],
  sessions: {
    table: ['session', 'Session'],
    handEntered: [
      ['session', 'session'],
      ['session', 'session_note'],
      ['scan', 'scan'],
      ['imaging', 'processing_task'],
    ],
    belowResults: 'Curation',
  },
  failures: { table: ['imaging_report', 'TraceReport'], cause: /Error/, subjects: ['m2'] },
});
