using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using BenchmarkDotNet.Attributes;

namespace Keyway.Benchmarks;

/// <summary>A message of about 120 bytes.</summary>
public class JsonSmall() : JsonBenchmarks(lines: 0);

/// <summary>A message of about 8 KB.</summary>
public class JsonLarge() : JsonBenchmarks(lines: 190);

/// <summary>
/// From UTF-8 bytes to a handler. Every candidate uses generated metadata and refuses missing and null members.
/// </summary>
public abstract class JsonBenchmarks
{
    private const int Calls = 20;

    private readonly Purchases _handler = new();
    private readonly Dispatcher<Store> _store = new StoreHandlers { Purchases = new() }.ToDispatcher();
    private readonly MessageSerializer<Store> _serializer = new();
    private readonly byte[] _content;
    private readonly byte[] _nameFirst;
    private readonly byte[] _nameLast;
    private readonly byte[] _moreFields;

    protected JsonBenchmarks(int lines)
    {
        var purchase = new Purchase(
            1042,
            "customer-17",
            24.5m,
            true,
            [.. Enumerable.Range(0, lines).Select(i => new PurchaseLine($"sku-{i:D4}", i % 9, 3.25m))]
        );
        string content = JsonSerializer.Serialize(purchase, StoreJson.Default.Purchase);
        _content = Encoding.UTF8.GetBytes(content);
        _nameFirst = Encoding.UTF8.GetBytes($$"""{"name":"purchases.record","content":{{content}}}""");
        _nameLast = Encoding.UTF8.GetBytes($$"""{"content":{{content}},"name":"purchases.record"}""");
        _moreFields = Encoding.UTF8.GetBytes($$"""{"id": 1, "name": "purchases.record", "content": {{content}}}""");
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Calls)]
    public ValueTask<int> ContentAlone()
    {
        for (int i = 0; i < Calls; i++)
        {
            _handler.Record(JsonSerializer.Deserialize(_content, StoreJson.Default.Purchase)!);
        }

        return new(Purchases.TakeTotal());
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public ValueTask<int> KeywayNameFirst() => SendAsync(_nameFirst);

    [Benchmark(OperationsPerInvoke = Calls)]
    public ValueTask<int> KeywayNameLast() => SendAsync(_nameLast);

    [Benchmark(OperationsPerInvoke = Calls)]
    public ValueTask<int> KeywayAmongOtherFields() => SendAsync(_moreFields);

    [Benchmark(OperationsPerInvoke = Calls)]
    public ValueTask<int> PolymorphicNameFirst() => SwitchOn(_nameFirst, StoreJson.Default);

    [Benchmark(OperationsPerInvoke = Calls)]
    public ValueTask<int> PolymorphicNameLast() => SwitchOn(_nameLast, StoreJson.AnyOrder);

    private async ValueTask<int> SendAsync(byte[] json)
    {
        for (int i = 0; i < Calls; i++)
        {
            await _store.SendJsonAsync(json, _serializer);
        }

        return Purchases.TakeTotal();
    }

    private ValueTask<int> SwitchOn(byte[] json, StoreJson context)
    {
        for (int i = 0; i < Calls; i++)
        {
            if (JsonSerializer.Deserialize(json, context.Envelope) is RecordEnvelope record)
            {
                _handler.Record(record.Content);
            }
        }

        return new(Purchases.TakeTotal());
    }
}

[Schema(JsonContext = typeof(StoreJson))]
internal sealed partial class Store;

[Path<Store>("purchases")]
internal sealed class Purchases
{
    private static int s_total;

    [NotAnAction]
    public static int TakeTotal() => Interlocked.Exchange(ref s_total, 0);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Record(Purchase purchase) => s_total += purchase.Id + purchase.Lines.Length;

    public void Cancel(int id) => s_total -= id;
}

internal sealed record Purchase(int Id, string Customer, decimal Total, bool Paid, PurchaseLine[] Lines);

internal sealed record PurchaseLine(string Sku, int Quantity, decimal Price);

[JsonPolymorphic(TypeDiscriminatorPropertyName = "name")]
[JsonDerivedType(typeof(RecordEnvelope), "purchases.record")]
[JsonDerivedType(typeof(CancelEnvelope), "purchases.cancel")]
internal abstract record Envelope;

internal sealed record RecordEnvelope(Purchase Content) : Envelope;

internal sealed record CancelEnvelope(int Content) : Envelope;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    PropertyNameCaseInsensitive = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(Purchase))]
[JsonSerializable(typeof(Envelope))]
[JsonSerializable(typeof(int))]
internal sealed partial class StoreJson : JsonSerializerContext
{
    public static StoreJson AnyOrder =>
        field ??= new(new JsonSerializerOptions(Default.Options) { AllowOutOfOrderMetadataProperties = true });
}
