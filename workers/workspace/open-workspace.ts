import { Workspace } from '../../engine/io/opfs/workspace.ts';
import { isGuestWorker } from '../guest.ts';

export const openWorkspace = () => Workspace.open(isGuestWorker() ? 'guest' : 'own');
