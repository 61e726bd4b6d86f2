namespace Keyway.Tool.Import;

/// <summary>Makes a variant for each further media type of a request's body, such as UpdateFromMergePatch.</summary>
internal sealed class RequestVariantReader(
    MediaOfferReader offers,
    BodyTypeReader bodies,
    OperationContentReader contents,
    TypeReader types
)
{
    private const string JsonPatch = "application/json-patch+json";

    public IEnumerable<Operation> Read(Operation main)
    {
        if (main.Body is not { } mainBody)
        {
            yield break;
        }

        MediaOffer[] all = offers.OfRequest(main.Source.RequestBody!);
        MediaOffer preferred = BodyTypeReader.Preferred(all, TransferMode.Request);
        HashSet<string> covered = [MediaAliases.OrJson(main.Consumes)];
        foreach (MediaOffer offer in MediaAliases.Further(all, preferred, types))
        {
            Operation variant = main.CreateVariant(VariantTrait.Sends(offer));
            TypedBody body = ReadBody(variant, offer);

            // A file carries its own media type, so one action can send files of every type.
            bool isSecondFile = body.Use.Type == BuiltinType.StreamedFile && mainBody.Use.Type == BuiltinType.FileData;
            if (!isSecondFile && covered.Add(MediaAliases.OrJson(body.MediaType)))
            {
                contents.ReplaceBody(variant, body);
                yield return variant;
            }
        }
    }

    private TypedBody ReadBody(Operation variant, MediaOffer offer)
    {
        DocumentNode place = contents.PlaceOfBody(variant);
        TypedBody body = bodies.Read(offer, place, TransferMode.Request, variant.HintFor("body", "Body"));

        // Documents often give all kinds of patch one schema, an object of any values. But a JSON Patch is a list.
        if (offer.MediaType == JsonPatch && body.Use.Type is MapType map)
        {
            return body with { Use = new TypeUse(new ArrayType(new TypeUse(map))) };
        }

        return body.WithStreamedFile();
    }
}
