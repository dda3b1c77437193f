// random.js SEED COUNT DOCUMENTS: prints random schemas with `$data`, each with texts and Ajv's verdicts.
const { compile } = require("./oracle");

const KEYS = ["a", "b", "c"];
const STRINGS = ["", "a", "b", "ab", "abc", "é😀", "^a", "b$", "^(a|b)+$", "(", "date", "2024-02-29"];
const NUMBERS = [0, 1, 1, 2, 2, 3, 4, -2, 0.5, 1.5];
const KEYWORDS = {
  any: ["const", "enum"],
  number: ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"],
  string: ["minLength", "maxLength", "pattern", "format"],
  array: ["minItems", "maxItems", "uniqueItems"],
  object: ["minProperties", "maxProperties", "required"],
};

let state;
function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}
const chance = (percent) => below(100) < percent;
const pick = (items) => items[below(items.length)];
const some = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make);

// Ajv refuses a pointer that starts above the root, so `level` says how far up one may go.
function pointer(level) {
  if (level > 0 && chance(12)) return `${below(level)}#`;
  const start = chance(25) ? "" : String(level > 0 && chance(85) ? 1 + below(level) : 0);
  const further = chance(25) ? `/${pick([...KEYS, "0", "1", "length"])}` : "";
  return `${start}/${chance(90) ? pick(KEYS) : pick(["0", "1"])}${further}`;
}

function rule(type, level) {
  const keyword = pick(KEYWORDS[type in KEYWORDS && chance(80) ? type : "any"]);
  return { [keyword]: { $data: pointer(level) } };
}

// Ajv cannot compile `0#` for a key.
function keyRule(level) {
  const made = rule("string", level);
  return Object.values(made)[0].$data === "0#" ? keyRule(level) : made;
}

// `room` is how much deeper the schema may nest.
function schema(level, room, type) {
  type ??= pick(room > 0 ? ["object", "object", "array", "number", "string"] : ["number", "string", "array", "boolean"]);
  const made = chance(70) || level === 0 ? { type: chance(10) ? [type, "null"] : type } : {};
  const inner = () => (chance(12) ? { $ref: pick(["#/$defs/shared", "#/$defs/shared", "#"]) } : schema(level + 1, room - 1));
  const beside = () => schema(level, room - 1, type);
  if (chance(level === 0 ? 20 : 60)) Object.assign(made, rule(type, level));
  if (room <= 0) return made;
  if (type === "object") {
    if (chance(85)) made.properties = Object.fromEntries(some(2, 3, () => [pick(KEYS), inner()]));
    if (chance(25)) made.additionalProperties = inner();
    if (chance(20)) made.required = [pick(KEYS)];
    if (chance(12)) made.propertyNames = keyRule(level + 1);
    if (chance(8)) made.dependentSchemas = { [pick(KEYS)]: beside() };
  }
  if (type === "array") {
    const keyword = pick(["items", "items", "items", "contains", "prefixItems"]);
    made[keyword] = keyword === "prefixItems" ? some(1, 2, inner) : inner();
    // Ajv lets an empty list inherit the verdict of `contains` on the list before it.
    if (keyword === "contains") Object.assign(made, { minItems: 1, type: "array" });
  }
  if (chance(30)) made[pick(["anyOf", "oneOf", "allOf"])] = some(2, 2, beside);
  else if (chance(15)) Object.assign(made, { if: beside(), then: beside() }, chance(50) && { else: beside() });
  else if (chance(10)) made.not = rule(type, level);
  return made;
}

// A JSON text that mostly has the shape that `wanted` asks for. Keys may repeat.
function text(wanted, root, room) {
  if (wanted.$ref) wanted = wanted.$ref === "#" ? root : root.$defs.shared;
  const branches = wanted.anyOf ?? wanted.oneOf ?? wanted.allOf ?? [wanted.then ?? {}];
  wanted = { ...pick(branches), ...wanted };
  const inner = (part) => text(part ?? {}, root, room - 1);
  const type = (chance(93) && pick([wanted.type].flat())) || (wanted.properties && "object")
    || pick(["number", "number", "string", "array", "object", "boolean", "null"]);
  const most = room > 0 ? 3 : 0;
  const member = (key) => `"${key}":${inner(wanted.properties?.[key] ?? wanted.additionalProperties)}`;
  const item = (_, index) => inner(wanted.items ?? wanted.contains ?? wanted.prefixItems?.[index]);
  switch (type) {
    case "object": return `{${some(0, most + Math.sign(most), () => member(pick(KEYS)))}}`;
    case "array": return `[${some(0, most, item)}]`;
    case "string": return JSON.stringify(pick(STRINGS));
    case "number": return chance(10) ? "2.0" : String(pick(NUMBERS));
    default: return type === "null" ? "null" : String(chance(50));
  }
}

function randomCase(seed, documents) {
  state = Math.imul(seed + 1, 2654435761) >>> 0;
  const root = { $schema: "https://json-schema.org/draft/2020-12/schema", ...schema(0, 3, "object") };
  // Ajv follows a pointer out of a definition only if that has no `$ref` of its own.
  root.$defs = { shared: { type: "object", properties: { a: rule("number", 2), b: rule("string", 2) } } };
  const judge = compile(root);
  const byVerdict = [new Set(), new Set()];
  for (let tries = 0; tries < documents * 50; tries++) {
    const document = text(root, root, 4);
    const kept = byVerdict[Number(judge(document))];
    // Small documents give pointers little to find.
    if (kept.size < documents / 2 && (document.length > 24 || tries > documents * 40)) kept.add(document);
  }
  return { seed, schema: JSON.stringify(root), invalid: [...byVerdict[0]], valid: [...byVerdict[1]] };
}

const [first, count, documents] = process.argv.slice(2).map(Number);
console.log(JSON.stringify(Array.from({ length: count }, (_, index) => randomCase(first + index, documents))));
