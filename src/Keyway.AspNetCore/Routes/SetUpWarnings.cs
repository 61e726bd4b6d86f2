using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Keyway.AspNetCore;

/// <summary>
/// Warns at start-up of two things that an application may have set up, but that have no effect on a mapped schema:
/// ASP.NET Core's own JSON options, and validation attributes where validation is not switched on.
/// </summary>
internal static partial class SetUpWarnings
{
    public static void Give<TSchema>(IServiceProvider services, Gate gate, JsonSettings settings)
        where TSchema : ISchema<TSchema>
    {
        WarnOfIgnoredJsonOptions<TSchema>(services, gate, settings);
        WarnOfUncheckedAttributes<TSchema>(services, gate);
    }

    private static void WarnOfIgnoredJsonOptions<TSchema>(IServiceProvider services, Gate gate, JsonSettings settings)
        where TSchema : ISchema<TSchema>
    {
        // An application that passes options for this schema does not expect ASP.NET Core's options to apply.
        if (settings.SerializerOptions is not null)
        {
            return;
        }

        JsonSerializerOptions? appOptions = services.GetService<IOptions<JsonOptions>>()?.Value.SerializerOptions;
        if (appOptions is null)
        {
            return;
        }

        if (FindDifference(appOptions, settings.ContractOf<TSchema>(), gate) is { } difference)
        {
            gate.Logger.OptionsIgnored(typeof(TSchema).Name, difference);
        }
    }

    /// <summary>
    /// Names something that the application's options would write differently from the schema's options. Gives null if
    /// there is no such difference.
    /// </summary>
    private static string? FindDifference(JsonSerializerOptions appOptions, JsonContract contract, Gate gate)
    {
        // Camel case is ASP.NET Core's default, so it is no sign that the application has chosen anything.
        bool hasChosenNaming = appOptions.PropertyNamingPolicy != JsonNamingPolicy.CamelCase;
        if (hasChosenNaming && appOptions.PropertyNamingPolicy != contract.Options.PropertyNamingPolicy)
        {
            return "the names of fields";
        }

        if (appOptions.Converters.Count == 0)
        {
            return null;
        }

        foreach (JsonTypeInfo info in TypesOnTheWire(contract, gate))
        {
            if (HasDefaultConversion(info) && appOptions.Converters.Any(converter => converter.CanConvert(info.Type)))
            {
                return TypeNames.Of(info.Type);
            }
        }

        return null;
    }

    /// <summary>The contents and results of the served actions, and all the types within those.</summary>
    private static IEnumerable<JsonTypeInfo> TypesOnTheWire(JsonContract contract, Gate gate)
    {
        IEnumerable<JsonTypeInfo> roots = gate
            .Actions.Select(served => served.Action)
            .SelectMany(action => new[] { action.ContentType, action.ItemType ?? action.ResultType })
            .Select(type => JsonTypes.Find(contract, type))
            .OfType<JsonTypeInfo>();
        return JsonTypes.Within(contract, roots);
    }

    /// <summary>
    /// Whether the schema leaves a type to the serializer's defaults, which write an enum as a number.
    /// </summary>
    private static bool HasDefaultConversion(JsonTypeInfo info) =>
        Converters.IsBuiltIn(info) && EnumInfo.Of(info) is null or { IsNumbered: true };

    private static void WarnOfUncheckedAttributes<TSchema>(IServiceProvider services, Gate gate)
        where TSchema : ISchema<TSchema>
    {
        if (!services.GetDispatcher<TSchema>().SkipsValidation())
        {
            return;
        }

        if (gate.Actions.FirstOrDefault(HasValidationAttributes) is { } unvalidated)
        {
            gate.Logger.NotValidated(unvalidated.Action.Name, typeof(TSchema).Name);
        }
    }

    private static bool HasValidationAttributes(ServedAction served)
    {
        IEnumerable<JsonPropertyInfo> properties = served.ContentInfo?.Properties ?? [];
        IEnumerable<object> onProperties = properties.SelectMany(JsonMembers.Attributes);
        object[] onParameter = served.Action.ContentParameter?.GetCustomAttributes(inherit: true) ?? [];

        // [AllowedValues] does not count, because the importer writes it only to tell a union's cases apart.
        return onProperties
            .Concat(onParameter)
            .Any(attribute => attribute is ValidationAttribute and not AllowedValuesAttribute);
    }

    [LoggerMessage(
        20,
        LogLevel.Warning,
        "The application's JSON options differ from those of {Schema}, for {Difference}. "
            + "They do not apply to it, as its clients and exports could not see them, "
            + "though ASP.NET Core's OpenAPI document shows them. "
            + "Set the same on the types, or on a serializer context that the schema names."
    )]
    private static partial void OptionsIgnored(this ILogger logger, string schema, string difference);

    [LoggerMessage(
        21,
        LogLevel.Warning,
        "The content of {Action} has validation attributes, but nothing checks them. "
            + "Call UseValidation where {Schema} is registered."
    )]
    private static partial void NotValidated(this ILogger logger, string action, string schema);
}
