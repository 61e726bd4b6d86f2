using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Keyway.AspNetCore;

/// <summary>Says at start-up what an application has set up that will have no effect on a mapped schema.</summary>
internal static partial class SetUpWarnings
{
    public static void Give<TSchema>(IServiceProvider services, Gate gate, JsonSettings settings)
        where TSchema : ISchema<TSchema>
    {
        if (
            settings.SerializerOptions is null
            && services.GetService<IOptions<JsonOptions>>()?.Value.SerializerOptions is { } application
            && Difference(application, settings.ContractOf<TSchema>(), gate) is { } difference
        )
        {
            gate.Logger.OptionsIgnored(typeof(TSchema).Name, difference);
        }

        if (
            services.GetDispatcher<TSchema>().SkipsValidation()
            && gate.Actions.FirstOrDefault(HasRules) is { } unvalidated
        )
        {
            gate.Logger.NotValidated(unvalidated.Action.Name, typeof(TSchema).Name);
        }
    }

    private static string? Difference(JsonSerializerOptions application, JsonContract own, Gate gate)
    {
        if (
            application.PropertyNamingPolicy != JsonNamingPolicy.CamelCase
            && application.PropertyNamingPolicy != own.Options.PropertyNamingPolicy
        )
        {
            return "the names of fields";
        }

        IEnumerable<JsonTypeInfo> roots = gate
            .Actions.SelectMany(served =>
                new[] { served.Action.ContentType, served.Action.ItemType ?? served.Action.ResultType }
            )
            .Select(type => JsonTypes.Find(own, type))
            .OfType<JsonTypeInfo>();
        return
            application.Converters.Count > 0
            && JsonTypes
                .Within(own, roots)
                .FirstOrDefault(info =>
                    IsPlain(info) && application.Converters.Any(converter => converter.CanConvert(info.Type))
                )
                is { } converted
            ? TypeNames.Of(converted.Type)
            : null;

        static bool IsPlain(JsonTypeInfo info) => Converters.IsBuiltIn(info) && EnumInfo.Of(info)?.IsNumbered != false;
    }

    // Import writes AllowedValues to tell a union's cases apart.
    private static bool HasRules(ServedAction served) =>
        (served.ContentInfo?.Properties ?? [])
            .SelectMany(JsonMembers.Attributes)
            .Concat(served.Action.ContentParameter?.GetCustomAttributes(inherit: true) ?? [])
            .Any(attribute => attribute is ValidationAttribute and not AllowedValuesAttribute);

    [LoggerMessage(
        20,
        LogLevel.Warning,
        "The application's JSON options differ from those of {Schema}, for {Difference}. They do not apply to it, as its clients and exports could not see them, "
            + "though ASP.NET Core's OpenAPI document shows them. Set the same on the types, or on a serializer context that the schema names."
    )]
    private static partial void OptionsIgnored(this ILogger logger, string schema, string difference);

    [LoggerMessage(
        21,
        LogLevel.Warning,
        "The content of {Action} has validation attributes, but nothing checks them. Call UseValidation where {Schema} is registered."
    )]
    private static partial void NotValidated(this ILogger logger, string action, string schema);
}
