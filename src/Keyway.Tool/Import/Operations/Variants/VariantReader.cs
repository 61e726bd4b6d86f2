namespace Keyway.Tool.Import;

/// <summary>
/// Gives operations their variants. An operation's main action has one type of request and one of reply, and is what a
/// server implements. A variant is a further action for clients, which calls the same operation in another way.
/// </summary>
internal sealed class VariantReader(
    RequestVariantReader requests,
    ReplyVariantReader replies,
    HeaderVariantReader headers,
    ImportReport report
)
{
    /// <summary>Adds the variants for other media types and for the reply's headers.</summary>
    public void Read(Operation main)
    {
        Operation[] otherRequests = ReadOrWarn(main, requests.Read);
        Operation[] otherReplies = ReadOrWarn(main, replies.Read);
        main.Variants.AddRange([.. otherRequests, .. otherReplies]);

        // To pair each request with each reply would bury the few pairs that people use. Those are the streams.
        foreach (Operation stream in otherReplies.Where(reply => reply.PlainStream is not null))
        {
            main.Variants.AddRange(otherRequests.Select(request => Pair(request, stream)));
        }

        main.Variants.AddRange(ReadOrWarn(main, headers.Read));
    }

    private static Operation Pair(Operation request, Operation stream)
    {
        Operation pair = request.CreateVariant(stream.Traits[^1]);
        pair.StreamAs(stream.PlainStream!);
        return pair;
    }

    /// <summary>
    /// A fault in a part that only a variant needs, such as a broken reference, costs only that variant.
    /// </summary>
    private Operation[] ReadOrWarn(Operation main, Func<Operation, IEnumerable<Operation>> read)
    {
        List<Operation> variants = [];
        try
        {
            foreach (Operation variant in read(main))
            {
                variants.Add(variant);
            }
        }
        catch (ToolException fault)
        {
            report.Warn(main.Node, $"Some of its media types or headers are left out. {fault.Message}");
        }

        return [.. variants];
    }
}
