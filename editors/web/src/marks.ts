/** What is drawn over the text: colours, hints, the worksheet's values, and the source of a step or a judgement. */

import { type Extension, type Range, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { element } from "../../vscode/src/panels/dom";

class Label extends WidgetType {
  constructor(private readonly className: string, private readonly text: string) {
    super();
  }

  override eq(other: Label): boolean {
    return other.text === this.text && other.className === this.className;
  }

  toDOM(): HTMLElement {
    return element("span", this.className, this.text);
  }
}

export function label(className: string, text: string, offset: number): Range<Decoration> {
  return Decoration.widget({ widget: new Label(className, text), side: 1 }).range(offset);
}

/** Decorations that are replaced as a whole. An edit moves them, or else clears them. */
export class Layer {
  private readonly replace = StateEffect.define<DecorationSet>();
  readonly extension: Extension;

  constructor(outlivesEdits: boolean) {
    this.extension = StateField.define<DecorationSet>({
      create: () => Decoration.none,
      update: (old, { effects, docChanged, changes }) => {
        const newer = effects.find((effect) => effect.is(this.replace));
        return newer?.value ?? (docChanged && !outlivesEdits ? Decoration.none : old.map(changes));
      },
      provide: (field) => EditorView.decorations.from(field),
    });
  }

  show(view: EditorView, ranges: Range<Decoration>[]): void {
    view.dispatch({ effects: this.replace.of(Decoration.set(ranges, true)) });
  }
}

export const colours = new Layer(true);
export const worksheet = new Layer(false);
export const source = new Layer(false);
