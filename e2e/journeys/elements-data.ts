import { declareElements } from '@/testing/fixtures/elements';
import type { Lab } from '@/testing/lab';

const fill = `
  import datetime, uuid
  from elements import *

  # The Elements have no table of weights, so a lab adds its own.
  @subject.schema
  class Weighing(dj.Manual):
      definition = """
      # Body weight on one day (synthetic)
      -> Subject
      weighed_on : date
      ---
      weight : decimal(4,1)  # (g)
      """

  random = np.random.default_rng(1)
  direct = dict(allow_direct_insert=True)
  subject.Line.insert1(dict(line='PV', is_active=1))
  genotyping.BreedingPair.insert1(dict(line='PV', breeding_pair='pair1'))
  imaging.ProcessingParamSet.insert1((1, 'suite2p', 'synthetic', uuid.UUID(int=1), dict(tau=1.0)))
  for name in ('m1', 'm2', 'm3', 'm4'):
      Subject.insert1(dict(subject=name, sex='F', subject_birth_date='2025-01-10'))
      when = datetime.datetime(2025, 4, int(name[1]), 9, 30)
      key = dict(subject=name, session_datetime=when)
      Session.insert1(key)
      session.SessionNote.insert1(dict(key, session_note='synthetic'))
      key.update(scan_id=1)
      scan.Scan.insert1(dict(key, acq_software='ScanImage'))
      scan.ScanInfo.insert1(dict(key, nfields=1, nchannels=1, ndepths=1, nframes=600, nrois=0, fps=30, bidirectional=1), **direct)
      key.update(paramset_idx=1)
      imaging.ProcessingTask.insert1(dict(key, processing_output_dir=name))
      imaging.Processing.insert1(dict(key, processing_time=when), **direct)
      key.update(curation_id=1)
      imaging.Curation.insert1(dict(key, curation_time=when, curation_output_dir=name, manual_curation=0))
      imaging.Segmentation.insert1(key, **direct)
      imaging.Fluorescence.insert1(key, **direct)
      method = dict(extraction_method='suite2p_deconvolution')
      imaging.Activity.insert1(dict(key, **method), **direct)
      for mask in (1, 2):
          pixels = dict(mask_npix=2, mask_center_x=5, mask_center_y=5, mask_xpix=[4, 5], mask_ypix=[5, 5], mask_weights=[1, 1])
          imaging.Segmentation.Mask.insert1(dict(key, mask=mask, segmentation_channel=0, **pixels))
          spikes = (random.random(600) < 0.02) * random.random(600)
          trace = dict(key, mask=mask, fluo_channel=0)
          imaging.Fluorescence.Trace.insert1(dict(trace, fluorescence=np.convolve(spikes, np.exp(-np.arange(60) / 15))[:600]))
          imaging.Activity.Trace.insert1(dict(trace, **method, activity_trace=spikes))

  # The report of m2 is tried before its traces have come, and fails. Those of m3 and m4 wait.
  late = imaging.Activity.Trace & dict(subject='m2')
  traces = late.fetch(as_dict=True)
  late.delete_quick()
  imaging_report.TraceReport.populate("subject in ('m1', 'm2')", reserve_jobs=True, suppress_errors=True)
  imaging.Activity.Trace.insert(traces)
`;

/** The Elements with four synthetic imaging sessions, and the reports of one of them failed. */
export async function fillElements(lab: Lab) {
  const schemas = await declareElements(lab);
  await lab.python(fill);
  return schemas;
}
