# Shapes as other people's generators write them.
openapi: 3.2.0
info: { title: Dialects, version: "1" }
paths:
  /v{version}/{name}.{ext}:
    post:
      operationId: files/put
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              properties:
                source: { anyOf: [{ type: string, format: binary }, { type: string, format: uri }] }
                notes: { type: array, items: { properties: { value: {} } } }
      parameters:
        - { name: version, in: path, required: true, schema: { type: string } }
        - { name: name, in: path, required: true, schema: { type: string } }
        - { name: ext, in: path, required: true, schema: { type: string } }
      responses:
        "204": { description: Nothing }
        2XX:
          description: Something
          content: { "*/*": { schema: { type: string, format: uuid } } }
          links: { get: { operationId: files/get, parameters: { id: "file-{$response.body}" } } }
  /grant:
    post:
      operationId: grant
      x-keyway: root
      responses: { "200": { description: Rights, content: { application/json: { schema: { $ref: "#/components/schemas/Rights" } } } } }
  /levels:
    post: { operationId: levels, x-keyway: root, responses: {} }
x-ms-paths:
  /files/{id}?raw:
    get:
      operationId: files/get
      parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
      responses: { "302": { description: Elsewhere }, default: { description: Trouble, content: { application/json: { schema: { $ref: "#/components/schemas/Shapes" } } } } }
  /levels/{level}:
    get:
      operationId: levels/next
      parameters:
        - { name: level, in: path, required: true, schema: { $ref: "#/components/schemas/Level" } }
        - { name: label, in: query, schema: { type: string } }
      responses:
        "200":
          description: The next level
          content: { application/json: { schema: { $ref: "#/components/schemas/Level" } } }
          links: { lowest: { operationId: levels/next, parameters: { level: -1, label: $response.body } } }
components:
  schemas:
    Shapes:
      properties:
        outcome:
          anyOf:
            - { title: Bad, required: [id], properties: { id: { type: integer }, error: { type: string } } }
            - { title: Good, required: [id, result], properties: { id: { type: integer }, result: { type: object } } }
        payment: { oneOf: [{ $ref: "#/components/schemas/Credit" }, { $ref: "#/components/schemas/Refund" }] }
        fallback: { oneOf: [{ $ref: "#/components/schemas/Credit" }, { $ref: "#/components/schemas/Refund" }], discriminator: { propertyName: type, defaultMapping: Refund } }
        shark: { $ref: "parts/fish.yaml#/definitions/Shark" }
        boat: { $ref: "parts/boat/index.yaml" }
        port: { type: string, format: int-or-string }
        level: { $ref: "#/components/schemas/Level" }
        rank: { type: integer, enum: [1, 2], x-enumNames: { "1": first, "2": second } }
        meta: { type: object, properties: {} }
        agent: { $ref: "https://schemas.example/value" }
    Value: { $id: "https://schemas.example/value", type: string, enum: [007, 1e3] }
    Level: { type: integer, format: int32, enum: [-1, 5], x-enum-varnames: [VERY_LOW, high] }
    Rights: { type: integer, x-enum-values: [1, 2], x-enum-varnames: [Read, Write], x-enumFlags: true }
    Vessel: { $ref: "parts/boat/index.yaml" }
    Payment: { properties: { type: { type: string } }, discriminator: { propertyName: type, mapping: { credit: Credit, refund: Refund } } }
    Credit: { allOf: [{ $ref: "#/components/schemas/Payment" }] }
    Refund: { allOf: [{ $ref: "#/components/schemas/Payment" }] }
webhooks:
  changed:
    post:
      requestBody: { content: { application/json: { schema: { $ref: "#/components/schemas/Shapes" } } } }
