# The vendor's description, as it is published.
openapi: 3.0.3
info: {title: Nursery, version: "1"}
paths:
  /plants:
    post:
      operationId: createPlant
      parameters:
        - {name: bed, in: query, schema: {type: integer, minimum: 1}}
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [name, light]
              properties:
                name: {type: string, minLength: 1}
                light: {$ref: "#/components/schemas/Light"}
      responses:
        "201":
          description: The new plant.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Plant"}
        "409":
          description: The bed is full.
          content:
            application/json:
              schema:
                type: object
                required: [reason]
                properties:
                  reason: {type: string}
  /invoices:
    get:
      operationId: listInvoices
      responses:
        "200":
          description: Broken, but `only` leaves it unread.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Invoice"}
components:
  schemas:
    Light: {type: string, enum: [sun, shade]}
    Gardener:
      type: object
      required: [name]
      properties:
        name: {type: string}
    Plant:
      type: object
      required: [id, name, light, gardener]
      properties:
        # The server sends a number. The patch mends that.
        id: {type: string}
        name: {type: string}
        light: {$ref: "#/components/schemas/Light"}
        # OpenAPI 3.0 ignores `nullable` beside `$ref`. `lenient` heeds it.
        gardener: {$ref: "#/components/schemas/Gardener", nullable: true}
