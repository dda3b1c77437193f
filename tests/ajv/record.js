// Writes Ajv's verdicts into tests/data/cases.json. A new text may be added to either list there.
const fs = require("fs");
const { compile, version } = require("./oracle");

const file = `${__dirname}/../end-to-end/data/cases.json`;
const { values, documents } = require(file);
const rules = require("../end-to-end/data/rules.json");
const judgeOf = (name) => compile({ ...rules, $ref: `#/$defs/${name}` });

// For each keyword, a row for each operand, with `+` or `-` for each value under test.
const judge = judgeOf("keywords");
const row = (keyword, operand) =>
  values.map((value) => (judge(JSON.stringify({ operand, [keyword]: value })) ? "+" : "-")).join("");
const keywords = Object.keys(rules.$defs.keywords.properties)
  .map((keyword) => [keyword, values.map((operand) => row(keyword, operand))]);

for (const [name, { valid, invalid }] of Object.entries(documents)) {
  const [all, judge] = [[...valid, ...invalid], judgeOf(name)];
  documents[name] = { valid: all.filter(judge), invalid: all.filter((text) => !judge(text)) };
}

const recorded = { ajv: version, values: "VALUES", keywords: Object.fromEntries(keywords), documents };
fs.writeFileSync(file, `${JSON.stringify(recorded, null, 2).replace('"VALUES"', () => JSON.stringify(values))}\n`);
