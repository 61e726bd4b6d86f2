namespace Keyway.Tool.Import;

/// <summary>
/// Makes a variant for each further media type of an operation's successful responses, such as GetAsCsv. Server-sent
/// events and JSON Lines give a stream of items, such as TalkAsStream.
/// </summary>
internal sealed class ReplyVariantReader(
    MediaOfferReader offers,
    BodyTypeReader bodies,
    PlainStreamReader streams,
    TypeReader types
)
{
    public IEnumerable<Operation> Read(Operation main) =>
        main.IsStream ? [] : ReadStreams(main).Concat(ReadWholes(main));

    private IEnumerable<Operation> ReadStreams(Operation main)
    {
        // JSON Lines goes by several names, and the client takes each for the others.
        IEnumerable<ReplyOffer> sequences = main
            .Successes.SelectMany(
                success => offers.OfResponse(main, success),
                (success, offer) => new ReplyOffer(success, offer)
            )
            .Where(reply => reply.Offer.IsSequence)
            .DistinctBy(reply => reply.Offer.IsEventStream);
        foreach (var (index, (success, offer)) in sequences.Index())
        {
            Operation variant = main.CreateVariant(VariantTrait.Streams(offer, isFirst: index == 0));

            // The item is TalkItem, and not TalkAsStreamItem.
            NameHint hint = main.HintFor($"{success.Key.Text} {offer.MediaType}", "Item");
            variant.StreamAs(streams.Read(offer, success.Node, hint));
            yield return variant;
        }
    }

    private IEnumerable<Operation> ReadWholes(Operation main)
    {
        HashSet<string> covered = main.Result is null ? [] : [MediaAliases.OrJson(main.Produces)];
        IEnumerable<ReplyOffer> further = main.Successes.SelectMany(success => FurtherOffers(main, success));
        foreach (ReplyOffer[] sameType in further.GroupBy(reply => reply.Offer.MediaType, (_, all) => all.ToArray()))
        {
            Operation variant = main.CreateVariant(VariantTrait.Receives(sameType[0].Offer));
            if (main.Result?.Type is RecordType { IsEnvelope: true } envelope)
            {
                variant.Result = new TypeUse(CopyWithBodies(envelope, variant, sameType));
                yield return variant;
                continue;
            }

            TypedBody body = ReadBody(variant, sameType[0], word: "Response");
            if (covered.Add(MediaAliases.OrJson(body.MediaType)))
            {
                variant.Result = body.Use;
                variant.Produces = body.MediaType;
                variant.SucceedWith(sameType[0].Success.Key.Status);
                yield return variant;
            }
        }
    }

    private IEnumerable<ReplyOffer> FurtherOffers(Operation main, DocumentResponse success)
    {
        MediaOffer[] all = offers.OfResponse(main, success);
        MediaOffer? preferred = MediaOfferReader.PromiseBody(all)
            ? BodyTypeReader.Preferred(all, TransferMode.Response)
            : null;
        return MediaAliases
            .Further(all, preferred, types)
            .Where(offer => !offer.IsSequence)
            .Select(offer => new ReplyOffer(success, offer));
    }

    /// <summary>
    /// Copies a result with a field for each status. The statuses that have the media type get its body.
    /// </summary>
    private RecordType CopyWithBodies(RecordType envelope, Operation variant, ReplyOffer[] replies)
    {
        RecordType copy = OperationResultReader.CreateEnvelope(variant, envelope.Docs!);
        foreach (var (success, field) in variant.Successes.Zip(envelope.Fields))
        {
            ReplyOffer? reply = Array.Find(replies, each => each.Success == success);
            TypedBody? body = reply is null ? null : ReadBody(variant, reply, CSharpNames.Pascal(success.Key.Phrase));
            copy.Fields.Add(body is null ? field with { } : OperationResultReader.FieldFor(success, body));
        }

        return copy;
    }

    private TypedBody ReadBody(Operation variant, ReplyOffer reply, string word)
    {
        NameHint hint = variant.HintFor(reply.Success.Key.Text, word);
        return bodies.Read(reply.Offer, reply.Success.Node, TransferMode.Response, hint).WithStreamedFile();
    }

    private sealed record ReplyOffer(DocumentResponse Success, MediaOffer Offer);
}
