// A client that knows the shop only from its OpenAPI document.
import createClient from "openapi-fetch";
import { equal, server } from "./check.js";
import type { paths } from "./paths.js";

const shop = createClient<paths>({ baseUrl: `${server}api` });
const { data: order } = await shop.POST("/orders", { body: { sku: "assam", quantity: 2 } });
equal(order?.total satisfies number | undefined, 13);
equal((await shop.GET("/orders/{id}", { params: { path: { id: order?.id ?? 0 } } })).data, order);
equal((await shop.GET("/orders", { params: { query: { size: 1 } } })).data, { orders: [order], next: null });

const { error } = await shop.POST("/orders", { body: { sku: "silver-needle", quantity: 9 } });
equal(error && "details" in error && (error.details.available satisfies number), 3);
console.log("ok");
