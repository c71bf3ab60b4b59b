import type { Endpoint } from 'comlink';
import { serveJobs } from './channel.ts';

serveJobs(self as Endpoint);
