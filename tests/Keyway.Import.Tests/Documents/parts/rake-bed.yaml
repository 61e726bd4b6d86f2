operationId: rakeBed
requestBody: { content: { application/json: { schema: { properties: { row: { type: integer } } } } } }
responses: { "204": { description: Raked. } }
