import { createContext } from 'preact';
import { useContext, useState } from 'preact/hooks';

/** The settings that were chosen for one kind of market, by name. */
export const Remembered = createContext(new Map<string, unknown>());

/** As `useState`, but the choice outlasts a new seed, size or reading of the market. */
export function useSetting<T>(name: string, initial: T): [T, (value: T) => void] {
  const remembered = useContext(Remembered);
  const [value, setValue] = useState(remembered.has(name) ? (remembered.get(name) as T) : initial);
  const choose = (chosen: T): void => {
    remembered.set(name, chosen);
    setValue(chosen);
  };
  return [value, choose];
}
