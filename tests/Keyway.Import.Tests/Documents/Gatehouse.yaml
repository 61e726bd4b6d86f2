openapi: 3.1.0
info: { title: Gatehouse, version: '1' }
servers:
  - url: https://{site}.gatehouse.invalid/v1
    variables: { site: { default: north } }
security:
  - token: []
paths:
  /usual:
    get: { operationId: usual, responses: { 204: { description: Done } } }
  /open:
    get: { operationId: open, security: [], responses: { 204: { description: Done } } }
  /either:
    post:
      operationId: either
      security: [{}, { header_key: [], query_key: [], cookie_key: [] }, { user: [] }]
      responses: { 204: { description: Done } }
  /elsewhere:
    servers: [{ url: 'https://uploads.gatehouse.invalid' }]
    get: { operationId: elsewhere, responses: { 204: { description: Done } } }
  /visitors:
    get:
      operationId: visitors
      security: [{ query_key: [] }]
      parameters: [{ name: page, in: query, schema: { type: integer } }]
      responses:
        200: { description: A page, content: { application/json: { schema: { type: array, items: { type: string } } } } }
components:
  securitySchemes:
    token: { type: http, scheme: Bearer }
    user: { type: http, scheme: basic }
    header_key: { type: apiKey, in: header, name: X-Key }
    query_key: { type: apiKey, in: query, name: key }
    cookie_key: { type: apiKey, in: cookie, name: visit }
