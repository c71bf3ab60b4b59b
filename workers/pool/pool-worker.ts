import { expose } from 'comlink';
import { keepErrorDetails } from '../error-transfer.ts';
import { type PoolJob, runPoolJob } from './jobs.ts';
import { transferOwned } from './transferable.ts';

keepErrorDetails();
expose(async (job: PoolJob) => transferOwned({ result: await runPoolJob(job) }));
