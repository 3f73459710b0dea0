import { createContext } from 'preact';
import type { Desk } from './use-desk.js';

export const Amend = createContext<Desk['amend']>(() => undefined);
