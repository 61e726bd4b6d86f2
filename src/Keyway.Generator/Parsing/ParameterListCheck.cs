using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Says why an action's several parameters cannot be the fields of its content. Each reason completes the sentence
/// "Stock.Move cannot be an action: ...".
/// </summary>
internal static class ParameterListCheck
{
    // Other frameworks fill parameters of these types themselves. Here every parameter comes from the caller.
    private static readonly string[] ServiceTypes =
    [
        "Keyway.CallerInfo",
        MetadataNames.Dispatcher,
        "Keyway.IDispatcher`1",
        "Keyway.IEventPublisher",
        "System.IServiceProvider",
        "System.Security.Principal.IPrincipal",
        "Microsoft.AspNetCore.Http.HttpContext",
        "Microsoft.AspNetCore.Http.HttpRequest",
        "Microsoft.AspNetCore.Http.HttpResponse",
        "Microsoft.EntityFrameworkCore.DbContext",
        "Microsoft.Extensions.Logging.ILogger",
    ];

    private static readonly string[] ServiceAttributes =
    [
        "Microsoft.AspNetCore.Mvc.FromServicesAttribute",
        "Microsoft.Extensions.DependencyInjection.FromKeyedServicesAttribute",
    ];

    /// <summary>The first fault, or null if there is none.</summary>
    public static string? FindFault(IReadOnlyList<IParameterSymbol> parameters)
    {
        return CheckNames(parameters)
            ?? parameters.Select(CheckIsNoService).FirstOrDefault(fault => fault is not null)
            ?? parameters.Select(CheckAttributes).FirstOrDefault(fault => fault is not null);
    }

    private static string? CheckNames(IReadOnlyList<IParameterSymbol> parameters)
    {
        IEnumerable<string>? alike = parameters
            .Select(parameter => parameter.Name)
            .GroupBy(name => name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(names => names.Count() > 1);
        return alike is null ? null : $"{string.Join(" and ", alike)} differ only in case, which JSON does not heed.";
    }

    private static string? CheckIsNoService(IParameterSymbol parameter)
    {
        IEnumerable<ITypeSymbol> supertypes = parameter.Type.AllInterfaces.Concat(parameter.Type.SelfAndBases());
        bool isService =
            supertypes.Any(type => ServiceTypes.Any(type.Is)) || ServiceAttributes.Any(parameter.HasAttribute);
        if (!isService)
        {
            return null;
        }

        return $"{parameter.Name} is a {parameter.Type.ShortName()}, which a caller could make up, because "
            + "every parameter is part of the content. Take it in the class's constructor; CallerInfo gives the user.";
    }

    // The generated content repeats the attributes.
    private static string? CheckAttributes(IParameterSymbol parameter)
    {
        return ParameterAttributes
            .ToRepeat(parameter)
            .SelectMany(ParameterAttributes.TypesNamedBy)
            .Select(type => type.WhyUnnameable())
            .FirstOrDefault(fault => fault is not null);
    }
}
