title: Config
type: object
properties:
  port: { type: integer, format: uint16, minimum: 1024, default: 8080 }
  storage: { $ref: "#/$defs/storage" }
required: [storage]
additionalProperties: false

$defs:
  storage:
    type: object
    required: [kind]
    oneOf:
      - properties:
          kind: { const: memory }
        additionalProperties: false
      - properties:
          kind: { const: disk }
          path: { type: string, minLength: 1 }
        required: [path]
        additionalProperties: false
