'use server';

import { z } from 'zod';
import { action } from '@/lib/http/action';
import { cancelRun, startRun } from '@/lib/jobs/runs/runs';
import { runRequest } from '@/lib/jobs/runs/types';

export const startRunAction = action(runRequest, (request, context) => startRun(context, request));

export const cancelRunAction = action(z.string(), (id, context) => cancelRun(context, id));
