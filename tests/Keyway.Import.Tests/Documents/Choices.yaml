# Unions that only a tag, or nothing at all, tells apart.
openapi: 3.1.0
info: { title: Choices, version: "1" }
paths:
  /picks:
    post:
      operationId: picks/echo
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Picks" } } } }
      responses:
        "200": { description: The same, content: { application/json: { schema: { $ref: "#/components/schemas/Picks" } } } }
        "409": { description: Others, content: { application/json: { schema: { $ref: "#/components/schemas/Picks" } } } }
components:
  schemas:
    Picks:
      properties:
        door: { oneOf: [{ $ref: "#/components/schemas/Open" }, { $ref: "#/components/schemas/Shut" }] }
        floor:
          oneOf:
            - { title: Cellar, required: [level], properties: { level: { type: integer, format: int32, enum: [-1] } } }
            - { title: Attic, required: [level], properties: { level: { type: integer, format: int32, enum: [3] } } }
        lamp:
          oneOf:
            - { title: Dim, properties: { watts: { const: 5 }, room: { type: string } } }
            - { title: Bright, properties: { watts: { const: 60 }, room: { type: string } } }
        drinks: { type: array, items: { $ref: "#/components/schemas/Drink" } }
        bound:
          required: [side]
          properties: { side: { type: string } }
          discriminator: { propertyName: side, mapping: { min: Least, max: Most } }
          oneOf: [{ $ref: "#/components/schemas/Least" }, { $ref: "#/components/schemas/Most" }]
        edge:
          discriminator: { propertyName: at, mapping: { top: Top, bottom: Bottom, base: Bottom } }
          oneOf: [{ $ref: "#/components/schemas/Top" }, { $ref: "#/components/schemas/Bottom" }]
        tool:
          discriminator: { propertyName: is, mapping: { saw: Saw, axe: Axe, most: Most } }
          oneOf: [{ $ref: "#/components/schemas/Most" }, { $ref: "#/components/schemas/Blade" }]
        reach: { $ref: "#/components/schemas/Reach" }
        size:
          oneOf:
            - { title: Square, required: [side], properties: { side: { type: integer } } }
            - { title: Circle, required: [radius], properties: { radius: { type: integer } } }
        row: { oneOf: [{ type: array, items: { type: integer } }, { type: array, items: { oneOf: [{ type: integer }, { type: boolean }] } }] }
    Open: { required: [locked], properties: { locked: { const: false }, by: { type: string } } }
    Shut: { required: [locked], properties: { locked: { const: true }, by: { type: string } } }
    Drink: { discriminator: { propertyName: sort }, oneOf: [{ $ref: "#/components/schemas/Juice" }, { $ref: "#/components/schemas/Hot" }] }
    Hot: { oneOf: [{ $ref: "#/components/schemas/Tea" }, { $ref: "#/components/schemas/Coffee" }] }
    Juice: { required: [sort], properties: { sort: { enum: [apple, pear] }, cup: { enum: [small, large] }, ml: { type: integer } } }
    Tea: { required: [sort], properties: { sort: { const: tea } } }
    Coffee: { required: [sort], properties: { sort: { enum: [mocha, latte] } } }
    Least: { required: [value], properties: { value: { type: integer } } }
    Most: { required: [value], properties: { value: { type: integer } } }
    Margin: { properties: { width: { type: integer } } }
    Top: { $ref: "#/components/schemas/Margin" }
    Bottom: { $ref: "#/components/schemas/Margin" }
    Blade: { oneOf: [{ $ref: "#/components/schemas/Saw" }, { $ref: "#/components/schemas/Axe" }] }
    Saw: { properties: { length: { type: integer } } }
    Axe: { properties: { length: { type: integer } } }
    Reach: { anyOf: [{ $ref: "#/components/schemas/ByMail" }, { $ref: "#/components/schemas/ByPhone" }] }
    ByMail: { properties: { mail: { type: string }, hours: { properties: { from: { type: integer } } }, next: { $ref: "#/components/schemas/Reach" } } }
    ByPhone: { properties: { phone: { type: integer }, hours: { properties: { to: { type: integer } } }, next: { $ref: "#/components/schemas/Reach" } } }
