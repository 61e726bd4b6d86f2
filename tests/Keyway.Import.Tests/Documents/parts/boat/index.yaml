properties: { length: { type: number } }
