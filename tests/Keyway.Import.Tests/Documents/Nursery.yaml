openapi: 3.1.0
info: { title: Nursery, version: "1" }
paths:
  /plants:
    post:
      operationId: plants/add
      parameters: [{ name: batch, in: query, schema: { type: integer, format: int32, minimum: 1, maximum: 9 } }]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Plant" } } }
      responses:
        "200": { content: { application/json: { schema: { $ref: "#/components/schemas/Plant" } } } }
  /plants/{code}:
    get:
      operationId: plants/get
      parameters: [{ name: code, in: path, required: true, schema: { type: string, maxLength: 3 } }]
      responses:
        "200": { content: { application/json: { schema: { $ref: "#/components/schemas/Plant" } } } }
  /orders:
    post:
      operationId: orders/place
      parameters: [{ name: dry, in: query, schema: { type: boolean } }]
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/OrdersPlaceRequest" } } }
      responses:
        "200": { content: { application/json: { schema: { $ref: "#/components/schemas/Garden" } } } }
  /beds:
    post: { $ref: parts/dig-bed.yaml }
    put: { $ref: parts/rake-bed.yaml }
  /growth:
    get:
      operationId: plants/watch
      responses: { "200": { x-keyway: true, content: { text/event-stream: {} } } }
webhooks:
  plant/sold: { post: {} }
  plant.sold: { post: {} }
components:
  schemas:
    Plant:
      properties:
        name: { type: string, minLength: 1, maxLength: 3 }
        code: { oneOf: [{ type: "null" }, { $ref: "#/components/schemas/Code" }] }
        height: { type: integer, minimum: 0 }
        share: { type: number, format: float, exclusiveMinimum: 0, maximum: 0.1 }
        price: { type: number, multipleOf: 0.01 }
        pots: { allOf: [{ type: integer, format: int32, maximum: 50 }, { maximum: 5, exclusiveMaximum: true }] }
        tags: { type: array, items: { type: string }, maxItems: 2, uniqueItems: true }
        notes: { additionalProperties: { type: string }, minProperties: 1 }
        # Their types must not hide the attributes.
        range: { $ref: "#/components/schemas/Range" }
        pattern: { $ref: "#/components/schemas/PatternAttribute" }
    Code: { type: string, pattern: '^\d+$' }
    Range: { properties: { from: { type: string } } }
    PatternAttribute: { properties: { stripes: { type: string } } }
    OrdersPlaceRequest:
      properties:
        pay: { type: string }
        address: { properties: { street: { type: string } } }
        count: { type: [integer, string], format: int32, pattern: '^-?(?:0|[1-9]\d*)$' }
        limit: { type: ["null", integer, string], format: int64, pattern: '^-?(?:0|[1-9]\d*)$' }
        weights: { type: array, items: { format: double, pattern: '^-?(?:0|[1-9]\d*)(?:\.\d+)?$' } }
      allOf:
        - if: { properties: { pay: { const: card }, channel: { const: web } } }
          then: { properties: { last4: { type: string }, proof: { type: string }, step: { enum: [a, b] } }, required: [last4] }
          else:
            properties: { proof: { type: integer }, step: { enum: [c, d] }, address: { properties: { zip: { type: string } } } }
            if: { required: [iban] }
            then: { $ref: "#/components/schemas/Transfer" }
      dependentSchemas: { pay: { properties: { paid: { type: boolean } } } }
    Transfer: { properties: { iban: { type: string } } }
    Garden:
      properties:
        shed: { $ref: "#/components/schemas/Shed" }
        keeper: { properties: { id: { type: string } } }
        front_gate: { properties: { width: { type: number } } }
        back_gate: { properties: { width: { type: number } } }
        houses: { items: { properties: { panes: { type: integer } } } }
        cookies: { items: { properties: { crumbs: { type: integer } } } }
        children: { items: { properties: { age: { type: integer } } } }
        data: { items: { properties: { rain: { type: number } } } }
        light: { $ref: "#/components/schemas/Light" }
        shade: { type: integer, enum: [1], allOf: [{ $ref: "#/components/schemas/Light" }] }
        size: { enum: [1.0, 2], x-enum-varnames: [Small, Large] }
        the_extraordinarily_lengthy_description_of_everything_underneath_the_herbaceous_borders:
          properties: { worms: { type: integer } }
    Shed: { properties: { id: { type: string } } }
    Light: { type: integer, oneOf: [{ title: HALF_SHADE, const: 1 }, { title: SUN, const: 2.0 }] }
