namespace Keyway.Benchmarks;

/// <summary>Ten actions that are alike, for the benchmark of durable messages.</summary>
[Schema(JsonContext = typeof(QuoteJson))]
internal sealed partial class Workshop;

[Path<Workshop>]
internal interface IJobs
{
    ValueTask Job0(Inquiry inquiry);

    ValueTask Job1(Inquiry inquiry);

    ValueTask Job2(Inquiry inquiry);

    ValueTask Job3(Inquiry inquiry);

    ValueTask Job4(Inquiry inquiry);

    ValueTask Job5(Inquiry inquiry);

    ValueTask Job6(Inquiry inquiry);

    ValueTask Job7(Inquiry inquiry);

    ValueTask Job8(Inquiry inquiry);

    ValueTask Job9(Inquiry inquiry);
}
