import { workerData } from 'node:worker_threads';
import { serveJobs } from '../pool/channel.ts';

serveJobs(workerData);
