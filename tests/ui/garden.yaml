openapi: 3.0.3
paths:
  /plants:
    get:
      operationId: listPlants
      responses:
        200: {content: {application/json: {schema: {$ref: '#/components/schemas/Plant'}}}}
components:
  schemas:
    Plant:
      type: object
      properties:
        light: {type: string, nullable: true, enum: [sun]}
        soil: {type: string, nullable: true, enum: [clay]}
        water: {type: string, nullable: true, enum: [daily]}
        zone: {type: string, nullable: true, enum: [north]}
        size: {type: string, nullable: true, enum: [small]}
