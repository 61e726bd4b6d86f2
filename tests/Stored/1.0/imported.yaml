openapi: 3.1.0
info: { title: Small, version: "1" }
paths:
  /pets/{id}:
    get:
      operationId: pets/get
      parameters: [{ name: id, in: path, schema: { type: string } }, { name: sort, in: query, schema: { enum: [up, down] } }]
      responses:
        "200":
          content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } }
          links: { again: { operationId: pets/get } }
webhooks:
  sold: { post: { requestBody: { content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } } } } }
components:
  schemas:
    Pet: { properties: { home: { oneOf: [{ type: string }, { required: [street], properties: { street: { type: string } } }] } } }
