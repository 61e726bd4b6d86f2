import { createClient, KeywayError, schema } from "./shop.js";
const shop = createClient({ baseUrl: "/api" });
const create = { path: "orders", method: "create" };
const form = document.forms[0];
const product = form.querySelector("select");
const quantity = form.querySelector("input");
const button = form.querySelector("button");
const fault = document.querySelector("#fault");
const orderView = document.querySelector("#order");
const stages = orderView.querySelector("ol");
let watching = new AbortController();
async function showProducts() {
    const chosen = product.value;
    const products = await shop.send({ path: "catalog", method: "list" });
    product.replaceChildren(...products.map((tea) => new Option(`${tea.name}, ${tea.price.toFixed(2)} (${tea.stock} left)`, tea.sku, false, tea.sku === chosen)));
}
async function follow(placed) {
    watching.abort();
    const { signal } = (watching = new AbortController());
    const order = await shop.send(schema.orders.create.action, placed.id);
    orderView.querySelector("h2").textContent = `Order ${order.id}`;
    orderView.querySelector("p").textContent = `${order.quantity} × ${order.sku}, ${order.total.toFixed(2)} in all`;
    stages.replaceChildren();
    orderView.hidden = false;
    for await (const update of shop.send({ ...schema.orders.create.links.track, signal }, order.id)) {
        stages.append(Object.assign(document.createElement("li"), { textContent: update.stage }));
    }
}
function explain(error) {
    const failure = shop.failureOf(create, error);
    const faults = error instanceof KeywayError ? error.errors["quantity"] : undefined;
    quantity.ariaInvalid = String(faults !== undefined);
    fault.textContent =
        failure?.code === "out_of_stock"
            ? `Only ${failure.details.available} tins are left.`
            : error instanceof DOMException && error.name === "AbortError"
                ? ""
                : (faults?.join(" ") ?? (error instanceof Error ? error.message : "Something went wrong."));
}
form.addEventListener("submit", async (event) => {
    event.preventDefault();
    fault.textContent = "";
    quantity.ariaInvalid = "false";
    button.disabled = true;
    try {
        const order = await shop
            .send(create, { sku: product.value, quantity: Number(quantity.value) })
            .finally(() => (button.disabled = false));
        await Promise.all([showProducts(), follow(order)]);
    }
    catch (error) {
        explain(error);
    }
});
showProducts().catch(explain);
