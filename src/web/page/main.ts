// The page: its menu and buttons, and which script it opens on.

import { Editor } from "./editor";
import { Engine, loadProgram } from "./engine";
import type { Example } from "./protocol";
import { download } from "./results";
import { Runner } from "./runner";
import * as scripts from "./scripts";
import { Sliders } from "./sliders";

function element<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

const [menu, status, picker] = [element<HTMLSelectElement>("menu"), element("status"), element<HTMLInputElement>("file")];

class Page {
  private script: scripts.Script = { name: "script", text: "" };
  private readonly editor: Editor;
  private readonly runner: Runner;

  constructor(
    program: WebAssembly.Module,
    private readonly assistant: Engine,
    private readonly examples: Example[],
  ) {
    const sliders = new Sliders(element("sliders"), (place, number) => {
      this.editor.drag(place, number);
      this.runner.run(true);
    });
    this.editor = new Editor(element("editor"), assistant, {
      changed: (text, isDragged) => this.keep(text, isDragged),
      slidersFound: (found) => {
        element("stage").hidden = found.length === 0;
        sliders.show(found, this.editor.text);
      },
    });
    const parts = { results: element("results"), picture: element("picture"), status, stop: element<HTMLButtonElement>("stop") };
    this.runner = new Runner(new Engine(program), this.editor, parts);
  }

  start(): void {
    element("run").onclick = () => this.runner.run();
    element("stop").onclick = () => this.runner.stop();
    element("open").onclick = () => picker.click();
    element("download").onclick = () => download(`${this.script.name}.res`, this.editor.text);
    element("share").onclick = () => void this.share();
    element("delete").onclick = () => this.remove();
    element("present").onclick = () => (element("present").ariaPressed = String(document.body.classList.toggle("presenting")));
    picker.onchange = () => void this.openFiles([...(picker.files ?? [])]);
    menu.onchange = () => this.choose(menu.value);
    onhashchange = () => this.followLink();
    onkeydown = (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey || event.shiftKey)) this.runner.run();
      if (event.key === "Escape" && !event.defaultPrevented) this.runner.stop();
    };
    const earlier = scripts.current();
    if (this.followLink()) return;
    if (earlier) this.open(earlier);
    else this.choose("example main");
  }

  private open(script: scripts.Script): void {
    if (onbeforeunload && !confirm("Your script could not be stored. Leave it?")) return this.list();
    onbeforeunload = null;
    scripts.remember((this.script = script));
    this.editor.load(script.text);
    this.list();
    this.runner.run();
  }

  /** Moving the slider of an example does not make it one's own. */
  private keep(text: string, isDragged: boolean): void {
    if (isDragged && this.script.id === undefined) return scripts.remember(Object.assign(this.script, { text }));
    const isStored = scripts.store(this.script, text);
    onbeforeunload = isStored ? null : (event) => event.preventDefault();
    if (!isStored) status.textContent = "This browser does not store your script: download it.";
    if (menu.value !== `own ${this.script.id}`) this.list();
  }

  private list(): void {
    const group = (label: string, options: HTMLOptionElement[]): HTMLElement[] => {
      const parent = Object.assign(document.createElement("optgroup"), { label });
      parent.append(...options);
      return options.length > 0 ? [parent] : [];
    };
    const dated = ({ id, name }: scripts.Script): string => `${name}, ${new Date(parseInt(id ?? "")).toLocaleString()}`;
    const { id, name, text } = this.script;
    const example = this.examples.find((each) => each.name === name && each.text === text);
    menu.replaceChildren(
      ...(id === undefined && !example ? [new Option(name, "this")] : []),
      ...group("Examples and lessons", this.examples.map((each) => new Option(each.title, `example ${each.name}`))),
      ...group("Your scripts", [...scripts.allOwn().map((each) => new Option(dated(each), `own ${each.id}`)), new Option("New script", "new")]),
    );
    menu.value = id !== undefined ? `own ${id}` : example ? `example ${name}` : "this";
    element("delete").hidden = id === undefined;
  }

  private choose(choice: string): void {
    const [kind, key = ""] = choice.split(" ");
    const example = this.examples.find(({ name }) => kind === "example" && name === key);
    const script = kind === "new" ? { name: "script", text: "" } : example ? { name: key, text: example.text } : scripts.own(key);
    if (script) this.open(script);
  }

  private remove(): void {
    if (this.script.id === undefined || !confirm("Delete this script from the browser for good?")) return;
    scripts.remove(this.script.id);
    this.choose("example main");
  }

  /** The address is then cleared, so that a reload shows what has been made of the script since. */
  private followLink(): boolean {
    const link = new URLSearchParams(location.hash.slice(1));
    const [text, lesson] = [link.get("script"), this.examples.find(({ name }) => name === link.get("lesson"))];
    if (text === null && !lesson) return false;
    history.replaceState(null, "", location.pathname);
    this.open(lesson ? { name: lesson.name, text: lesson.text } : { name: "from a link", text: text ?? "" });
    return true;
  }

  private async share(): Promise<void> {
    const link = scripts.linkTo(this.editor.text);
    try {
      await navigator.clipboard.writeText(link);
      status.textContent = "The link is copied. It holds the whole script.";
    } catch {
      prompt("This link holds the whole script:", link);
    }
  }

  /** A script can then read each file by its name. The first script among them is shown, or else a system is solved. */
  private async openFiles(files: File[]): Promise<void> {
    for (const file of files) this.runner.files.set(file.name, new Uint8Array(await file.arrayBuffer()));
    picker.value = "";
    const script = files.find(({ name }) => /\.res$/i.test(name));
    const first = script ?? files[0];
    if (!first) return;
    const opening = { kind: "open", name: first.name } as const;
    await this.assistant.start<{ text: string }>(opening, this.runner.files, ({ text }) => this.open({ name: first.name.replace(/\.\w+$/, ""), text }));
  }
}

async function start(): Promise<void> {
  const program = await loadProgram();
  const assistant = new Engine(program);
  const { examples } = await assistant.ask<{ examples: Example[] }>({ kind: "examples" });
  new Page(program, assistant, examples).start();
}

start().catch((cause: unknown) => {
  const remedy = location.protocol === "file:" ? " The page must come from a web server." : "";
  status.textContent = `The playground could not start: ${cause}.${remedy}`;
});
