/**
 * Text to a syntax tree, by jsep. A subclass adds powers and removes what is JavaScript and not mathematics, so jsep's
 * global tables stay as its other users expect them.
 */
import jsep from "jsep";

/** How deep brackets, calls, powers and conditionals may nest. */
export const maximumExpressionNesting = 200;

export type Syntax = { start?: number; bracketed?: boolean } & (
  | { type: "Literal"; value: unknown; raw: string }
  | { type: "Identifier"; name: string }
  | { type: "ThisExpression" }
  | { type: "UnaryExpression"; operator: string; argument: Syntax }
  | { type: "BinaryExpression"; operator: string; left: Syntax; right: Syntax }
  | { type: "ConditionalExpression"; test: Syntax; consequent: Syntax; alternate: Syntax }
  | { type: "CallExpression"; name: string; arguments: Syntax[] }
);

/** Reports a fault at a position of the plain text. */
export type Fail = (problem: string, position: number) => never;

/** The part of jsep's parser class that is used here; its typings leave the class out. */
declare class Base {
  constructor(text: string);
  index: number;
  readonly expr: string;
  readonly char: string;
  gobbleSpaces(): void;
  gobbleExpression(): Syntax | false;
  gobbleBinaryOp(): string | false;
  gobbleToken(): Syntax | false;
}
const Jsep = (jsep as unknown as { Jsep: typeof Base }).Jsep;

const operators = new Set(["+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!=", "&&", "||"]);
const alphabet = /(?![ˣⁿ])[\p{L}\p{M}\d_ +\-*/%^<>=!&|?:(),.√]/u;
const advice: [RegExp, string][] = [
  [/[[\]{}]/, "use round brackets"],
  [/[|]/, 'write abs(x) for |x|, and "||" for "or"'],
  [/&/, 'write "&&" for "and"'],
  [/=/, 'give only the right-hand side, and compare with "==", "<=" or ">="'],
  [/\\/, "write names without a backslash, as in sin(pi*x)"],
  [/°/, "angles are in radians: multiply degrees by pi/180"],
  [/,/, "a decimal number is written with a point, as in 1.5"],
  [/[.]/, "write functions and operators without a dot, as in sin(x)*x^2"],
  [/[)]/, "it closes no bracket"],
];

class Parser extends Jsep {
  private depth = 0;
  private readonly fail: Fail;

  constructor(text: string, fail: Fail) {
    super(text);
    this.fail = fail;
  }

  read(): Syntax {
    for (const { 0: character, index } of this.expr.matchAll(/./gsu)) {
      if (!alphabet.test(character)) this.unexpected(index);
    }
    if (this.expr.trim() === "") this.fail("the expression is empty", 0);
    const tree = this.gobbleExpression();
    if (this.index < this.expr.length) this.unexpected(this.index);
    return tree;
  }

  private unexpected(position: number): never {
    if (position >= this.expr.length)
      this.fail("the expression ends where a number, a name or a bracket should follow", position);
    const character = String.fromCodePoint(this.expr.codePointAt(position) ?? 0);
    const remedy = advice.find(([pattern]) => pattern.test(character))?.[1];
    return this.fail(`unexpected ${JSON.stringify(character)}${remedy ? `; ${remedy}` : ""}`, position);
  }

  private nested(read: () => Syntax): Syntax {
    // A level of brackets passes here twice, as a token and as an expression.
    if (++this.depth > 2 * maximumExpressionNesting + 2) {
      this.fail(
        `the expression nests more than ${maximumExpressionNesting} deep; name some parts as parameters`,
        this.index,
      );
    }
    const tree = read();
    this.depth--;
    return tree;
  }

  throwError(message: string): never {
    return this.fail(
      message === "Expected :" ? 'a conditional needs its ":", as in x < 1 ? a : b' : message,
      this.index,
    );
  }

  override gobbleExpression(): Syntax {
    return this.nested(() => {
      const tree = super.gobbleExpression() || this.unexpected(this.index);
      if (this.char === "" || ",):".includes(this.char)) return tree;
      const [following] =
        /^(?:[\p{L}_(√\d][\p{L}\d_.]*|\.\d+)/u.exec(this.expr.slice(this.index, this.index + 30)) ?? [];
      if (following === undefined) this.unexpected(this.index);
      if (/^(and|or)$/i.test(following)) this.fail('write "&&" for "and", and "||" for "or"', this.index);
      const remedy = 'a product is written with "*", as in 2*x, and a function with brackets, as in sin(x)';
      return this.fail(`an operator is missing before "${following}"; ${remedy}`, this.index);
    });
  }

  override gobbleBinaryOp(): string | false {
    const operator = super.gobbleBinaryOp();
    if (operator && !operators.has(operator)) this.unexpected(this.index - operator.length);
    return operator;
  }

  /** A signed power. jsep reads a sign's operand through this method, which makes -x^2 mean -(x^2). */
  override gobbleToken(): Syntax {
    return this.nested(() => {
      this.gobbleSpaces();
      const start = this.index;
      if (this.char === "√") {
        this.index++;
        return { type: "CallExpression", name: "sqrt", arguments: [this.gobbleToken()], start };
      }
      const base = super.gobbleToken();
      if (!base && this.char === ")") this.fail('a number, a name or a bracket is missing before ")"', start);
      if (!base) this.unexpected(start);
      base.start ??= start;
      this.gobbleSpaces();
      const power = ["^", "**"].find((sign) => this.expr.startsWith(sign, this.index));
      if (!power) return base;
      this.index += power.length;
      return { type: "CallExpression", name: "pow", arguments: [base, this.gobbleToken()], start };
    });
  }

  gobbleNumericLiteral(): Syntax {
    const pattern = /(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/iy;
    pattern.lastIndex = this.index;
    const [raw] = pattern.exec(this.expr) ?? this.unexpected(this.index);
    if (!Number.isFinite(Number(raw))) this.fail("this number is too large for double precision", this.index);
    this.index += raw.length;
    if (this.char === ".") this.fail("this number has a point too many", this.index);
    return { type: "Literal", value: Number(raw), raw };
  }

  gobbleGroup(): Syntax {
    const opening = this.index++;
    const tree = this.gobbleExpression();
    this.close(opening);
    return { ...tree, bracketed: true };
  }

  /** Only a name can be followed by anything, and only by its arguments. */
  gobbleTokenProperty(tree: Syntax): Syntax {
    this.gobbleSpaces();
    if (tree.type !== "Identifier" || tree.bracketed || this.char !== "(") return tree;
    const opening = this.index;
    const operands: Syntax[] = [];
    do {
      this.index++;
      operands.push(this.gobbleExpression());
    } while (this.expr[this.index] === ",");
    this.close(opening);
    return { type: "CallExpression", name: tree.name, arguments: operands };
  }

  private close(opening: number): void {
    if (this.char === "") this.fail("this bracket is never closed", opening);
    if (this.char !== ")") this.unexpected(this.index);
    this.index++;
  }
}

/** The syntax tree of plain text. */
export function readSyntax(plain: string, fail: Fail): Syntax {
  return new Parser(plain, fail).read();
}
