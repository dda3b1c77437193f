// Ajv 8 with `$data`. Node must find the packages `ajv` and `ajv-formats`, as through NODE_PATH.
const Ajv = require("ajv/dist/2020");
const addFormats = require("ajv-formats");

// Gives a function from a JSON text to Ajv's verdict.
exports.compile = (schema) => {
  const ajv = addFormats(new Ajv({ $data: true, logger: false }));
  const validate = ajv.compile(schema);
  return (text) => validate(JSON.parse(text));
};

exports.version = require("ajv/package.json").version;
