// The visitor's own scripts, kept in the browser. An example, a file or a link becomes one only when it is edited, and
// then a new one, so that nothing from outside can take the place of their work.

const PREFIX = "resrepl script ";
const CURRENT = "resrepl current";

export interface Script {
  /** Its key in the store, if it is one of the visitor's own. */
  id?: string;
  name: string;
  text: string;
}

/** A browser may refuse all storage, or be out of room. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function read(store: () => Storage, key: string): Script | undefined {
  const script = attempt(() => JSON.parse(store().getItem(key) ?? "") as Partial<Script> | null);
  return typeof script?.text === "string" && typeof script.name === "string" ? (script as Script) : undefined;
}

export function own(id: string): Script | undefined {
  return read(() => localStorage, PREFIX + id);
}

/** The newest first. */
export function allOwn(): Script[] {
  const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX))) ?? [];
  return keys.sort().reverse().flatMap((key) => own(key.slice(PREFIX.length)) ?? []);
}

export function remove(id: string): void {
  attempt(() => localStorage.removeItem(PREFIX + id));
}

/** What this tab showed before it was reloaded. */
export function current(): Script | undefined {
  return read(() => sessionStorage, CURRENT);
}

export function remember(script: Script): void {
  attempt(() => sessionStorage.setItem(CURRENT, JSON.stringify(script)));
}

/** Stores new text, and tells whether that worked. If another tab has changed the script, this one goes on in a copy. */
export function store(script: Script, text: string): boolean {
  if (script.id === undefined || own(script.id)?.text !== script.text) {
    script.id = `${Date.now()}-${Math.random().toString(36).slice(2)}`;
  }
  const isStored = attempt(() => {
    localStorage.setItem(PREFIX + script.id, JSON.stringify({ ...script, text }));
    return true;
  });
  script.text = text;
  remember(script);
  return isStored ?? false;
}

export function linkTo(text: string): string {
  return `${location.origin}${location.pathname}#${new URLSearchParams({ script: text })}`;
}
