using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using ShopApi;
using Imported = BankApi.Bank.Accounts;
using Own = Keyway.Transport.Tests.BankMessage.Accounts;

namespace Keyway.Import.Tests;

/// <summary>
/// The behaviour that all transports share, through the client that exporting its schema and importing that gives.
/// </summary>
public sealed class ThroughAnImportedClient : RemoteBehaviour
{
    protected override async Task<Dispatcher<Bank>> ConnectAsync(Action<DispatcherBuilder<Bank>> client)
    {
        Dispatcher<BankApi.Bank> imported = Own(
            await Site.StartAsync(services => AddBank(services), app => app.MapSchema<Bank>())
        )
            .Client.CreateDispatcher<BankApi.Bank>();
        return Dispatcher.CreatePartial(
            async (message, cancellation) =>
            {
                try
                {
                    if (message is Own.Follow { Content: var follow })
                    {
                        return imported
                            .SendAsync(
                                Imported.Follow,
                                new()
                                {
                                    LastEventId = follow.After,
                                    Body = new() { Type = follow.Type },
                                },
                                cancellation
                            )
                            .Select(ToSseItem);
                    }

                    return message is Own.Watch watch
                        ? WatchAsync(imported, watch.Content, cancellation)
                        : Recast(
                            await imported.SendAsync(Translate(message), cancellation),
                            message.Key.ResultType ?? typeof(object)
                        );
                }
                catch (FailureException<BankApi.Shortfall> failure)
                {
                    throw new FailureException<Shortfall>(failure.Code, failure.Message, new(failure.Details.Missing));
                }
                catch (InvalidContentException invalid) when (invalid.Action == Imported.Open)
                {
                    throw new InvalidContentException(message.Key, invalid.Errors);
                }
            },
            client
        );
    }

    // In an imported client, null is the way to leave an optional body out. The server then takes its default.
    public override async Task A_null_content_is_passed_on() =>
        Assert.Equal("you", await Client.SendAsync(Bank.Accounts.Greet, null).Soon());

    // The suite is written against the first schema, so each value is carried over as its JSON.
    private static object? Recast(object? value, Type type) =>
        JsonSerializer
            .SerializeToElement(value, JsonSerializerOptions.Web)
            .Deserialize(type, JsonSerializerOptions.Web);

    private static Message<BankApi.Bank> Translate(Message<Bank> message)
    {
        if (SchemaInfo.Of<BankApi.Bank>().Find(message.Key.Name) is null)
        {
            throw new InvalidOperationException($"{message.Key} is [InProcess], so it was not exported.");
        }

        // An imported content keeps the fields of its body apart from its other values.
        if (message is Own.Limit { Content: var limit })
        {
            return Imported.Limit.CreateMessage(
                new()
                {
                    Id = limit.Id,
                    Reason = limit.Reason,
                    Days = limit.Days,
                    Body = new() { Amount = limit.Amount },
                }
            );
        }

        return (Message<BankApi.Bank>)Recast(message, typeof(Message<BankApi.Bank>))!;
    }

    private static SseItem<Account> ToSseItem(BankApi.SseItemOfAccount item) =>
        new((Account)Recast(item.Data, typeof(Account))!, item.EventType == "message" ? null : item.EventType)
        {
            EventId = item.EventId,
            ReconnectionInterval = (TimeSpan?)Recast(item.ReconnectionInterval, typeof(TimeSpan?)),
        };

    private static async IAsyncEnumerable<Account?> WatchAsync(
        Dispatcher<BankApi.Bank> imported,
        string ending,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        await foreach (
            BankApi.Account? account in imported.SendAsync(Imported.Watch, new() { Ending = ending }, cancellation)
        )
        {
            yield return (Account?)Recast(account, typeof(Account));
        }
    }
}

public sealed class ImportedShopTests
{
    [Fact]
    public async Task The_shop_exported_and_imported_keeps_its_links_streams_and_errors()
    {
        using var folder = new Scratch();
        using RunningServer server = await RunningServer.StartAsync(folder.Root, "dotnet", Command.Built("Shop"));
        server.Client.BaseAddress = new(server.Client.BaseAddress!, "api");
        Dispatcher<Shop> shop = server.Client.CreateDispatcher<Shop>();

        Product tea = (await shop.SendAsync(Shop.Catalog.List)).MinBy(product => product.Stock)!;
        Order order = await shop.SendAsync(Shop.Orders.Create, new() { Sku = tea.Sku, Quantity = 2 });
        Assert.Equal((2 * tea.Price, order), (order.Total, await shop.SendAsync(Shop.Orders.Create.NextFrom(order))));
        Assert.Equal(
            ParcelStage.Delivered,
            (await shop.SendAsync(Shop.Orders.Create.Track, order.Id).LastAsync()).Stage
        );

        await shop.SendAsync(Shop.Orders.Create, new() { Sku = tea.Sku, Quantity = 1 });
        OrderPage page = await shop.SendAsync(Shop.Orders.List, new() { Size = 1 });
        Assert.Equal((order, order.Id), (page.Orders.Single(), page.Next!.Content.After));

        var shortage = await Assert.ThrowsAsync<FailureException<OutOfStock>>(async () =>
            await shop.SendAsync(Shop.Orders.Create, new() { Sku = tea.Sku, Quantity = 100 })
        );
        Assert.Equal(("out_of_stock", tea.Stock - 3), (shortage.Code, shortage.Details.Available));
        Assert.Equal(
            "not_found",
            (await Assert.ThrowsAsync<FailureException>(async () => await shop.SendAsync(Shop.Orders.Get, 99))).Code
        );
        Assert.Equal(
            ["quantity"],
            (
                await Assert.ThrowsAsync<InvalidContentException>(async () =>
                    await shop.SendAsync(Shop.Orders.Create, new() { Sku = tea.Sku, Quantity = 0 })
                )
            )
                .Errors
                .Keys
        );
    }
}
