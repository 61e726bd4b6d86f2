// Uses the shop's page in a browser. The arguments are the browser, the shop's address and a folder for screenshots.
import assert from "node:assert/strict";
import { chromium } from "playwright-core";

const [executablePath, address, screenshots] = process.argv.slice(2);
const browser = await chromium.launch({
  executablePath,
  args: [
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ],
});
try {
  const page = await browser.newPage({ viewport: { width: 900, height: 520 } });
  page.setDefaultTimeout(60_000);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(address);
  const order = async (sku, tins) => {
    await page.getByLabel("Tea").selectOption(sku);
    await page.getByLabel("Tins").fill(tins);
    await page.getByRole("button", { name: "Place order" }).click();
  };

  await order("sencha", "2");
  await page.getByText("Delivered").waitFor();
  assert.deepEqual(await page.getByRole("listitem").allTextContents(), ["Booked", "Packed", "Shipped", "Delivered"]);
  assert.equal(await page.locator("#order p").textContent(), "2 × sencha, 17.80 in all");

  await order("silver-needle", "9");
  await page.getByText("Only 3 tins are left.").waitFor();
  await order("assam", "0");
  await page.getByText("The field Quantity must be between 1 and 100.").waitFor();
  assert.equal(await page.getByLabel("Tins").getAttribute("aria-invalid"), "true");
  await page.screenshot({ path: `${screenshots}/shop.png` });
  assert.deepEqual(errors, []);

  await page.setViewportSize({ width: 1200, height: 700 });
  await page.getByRole("link", { name: "API reference" }).click();
  await page.getByText("/api/products").first().waitFor({ state: "attached" });
  await page.screenshot({ path: `${screenshots}/reference.png` });
  console.log("ok");
} finally {
  await browser.close();
}
