// The choice of what to look at, offering only what the present domain has.

import { type Domain, type Form, formsOf, type Quantity, type View } from "../view/section.js";
import { byId, element, setText } from "./dom.js";
import { typeset } from "./numbers.js";

const FORM_NAMES = { curve: "Curve", map: "Map", disc: "Disc", globe: "Globe" };

export class ViewControls {
  readonly view: View = { form: "map", quantity: "real", normal: 2, depth: 0, spin: 0 };
  private readonly form = byId<HTMLSelectElement>("form");
  private readonly quantity = byId<HTMLSelectElement>("quantity");
  private readonly normal = byId<HTMLSelectElement>("normal");
  private readonly depth = byId<HTMLInputElement>("depth");
  private readonly spin = byId<HTMLInputElement>("spin");
  private domain: Domain | undefined;
  private kind = "";
  /** Where the slice lies along its axis, from 0 to 1, which outlasts a change of grid. */
  private fraction = 0.5;

  constructor(onChange: () => void) {
    const { view } = this;
    const listen = (control: HTMLSelectElement | HTMLInputElement, take: (value: string) => void): void =>
      control.addEventListener("input", () => {
        take(control.value);
        this.update();
        onChange();
      });
    listen(this.form, (value) => Object.assign(view, { form: value as Form }));
    listen(this.quantity, (value) => Object.assign(view, { quantity: value as Quantity }));
    listen(this.normal, (value) => {
      view.normal = Number(value);
      view.form = formsOf(this.domain as Domain, view.normal)[0];
    });
    listen(this.depth, (value) => Object.assign(this, { fraction: Number(value) / Number(this.depth.max) || 0 }));
    listen(this.spin, (value) => Object.assign(view, { spin: (Number(value) * Math.PI) / 180 }));
  }

  /** Keeps the choices if the new domain is of the same kind as the last. */
  fit(domain: Domain): void {
    const { geometry, complex, spans } = domain;
    const kind = JSON.stringify([geometry, complex, spans.map(({ name }) => name)]);
    this.domain = domain;
    if (kind !== this.kind) {
      Object.assign(this.view, {
        form: formsOf(domain, 2)[0],
        quantity: complex ? "phase" : "real",
        normal: 2,
        spin: 0,
      });
      this.normal.replaceChildren(...spans.map(({ name }, axis) => element("option", { value: `${axis}` }, name)));
      this.fraction = 0.5;
    }
    this.kind = kind;
    this.update();
  }

  /** Turns a globe eastwards, and says whether there is one. */
  turn(radians: number): boolean {
    const { view } = this;
    if (view.form !== "globe") return false;
    view.spin = ((view.spin - radians - Math.PI) % (2 * Math.PI)) + Math.PI;
    this.spin.valueAsNumber = Math.round((view.spin * 180) / Math.PI);
    return true;
  }

  private update(): void {
    const { view } = this;
    const domain = this.domain as Domain;
    const forms = formsOf(domain, view.normal);
    const cut = domain.spans.length === 3 ? domain.spans[view.normal].nodes : undefined;
    if (forms.join() !== Array.from(this.form.options, ({ value }) => value).join()) {
      this.form.replaceChildren(...forms.map((value) => element("option", { value }, FORM_NAMES[value])));
    }
    view.depth = cut ? Math.round(this.fraction * (cut.length - 1)) : 0;
    this.depth.max = String((cut?.length ?? 1) - 1);
    setText("depth-value", cut ? typeset(cut[view.depth], 3) : "");
    const offer = (control: HTMLSelectElement | HTMLInputElement, value: string | number, shown: boolean): void => {
      control.value = String(value);
      (control.closest("label") as HTMLElement).hidden = !shown;
    };
    offer(this.form, view.form, forms.length > 1);
    offer(this.quantity, view.quantity, domain.complex);
    offer(this.normal, view.normal, cut !== undefined);
    offer(this.depth, view.depth, cut !== undefined);
    offer(this.spin, (view.spin * 180) / Math.PI, view.form === "globe");
  }
}
