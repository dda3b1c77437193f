title: Config
type: object
properties:
  name:
    type: string
    pattern: ^[a-z][a-z0-9-]*$
    patternErrorMessage: use small letters, digits and hyphens
  port: { type: integer, format: uint16, minimum: 1024, default: 8080 }
  storage: { $ref: "#/$defs/storage" }
  log:
    type: object
    properties:
      level: { enum: [error, warn, info, debug], default: info }
    additionalProperties: false
  admin:
    type: object
    properties:
      user: { type: string, default: admin }
      password: { type: string, minLength: 12, writeOnly: true }
    required: [password]
    additionalProperties: false
required: [name, storage]
additionalProperties: false

$defs:
  storage:
    type: object
    required: [kind]
    oneOf:
      - properties:
          kind: { const: memory }
          megabytes: { type: integer, minimum: 1, default: 64 }
        additionalProperties: false
      - properties:
          kind: { const: disk }
          path: { type: string, minLength: 1, default: data }
        additionalProperties: false
