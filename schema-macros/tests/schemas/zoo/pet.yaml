type: object
properties:
  kind: {type: string}
  name: {type: string, nullable: true}
required: [kind, name]
discriminator:
  propertyName: kind
  mapping: {dog: Dog}
