using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Patterns;

namespace Keyway.Shared;

/// <summary>
/// Asks a typed result, such as <c>Results&lt;Ok&lt;Order&gt;, NotFound&gt;</c>, which responses it can write. The
/// server's endpoint metadata and the OpenAPI export both use the answer.
/// </summary>
internal static class TypedResultResponses
{
    /// <summary>
    /// Gives the responses that the action's result declares. A plain <see cref="IResult"/> declares none. Under Native
    /// AOT none are found, because the question needs a generic method that is made at run time.
    /// </summary>
    public static IProducesResponseTypeMetadata[] Of(ActionInfo action, IServiceProvider services)
    {
        if (!RuntimeFeature.IsDynamicCodeSupported)
        {
            return [];
        }

        if (
            action.ResultType is not { IsInterface: false } type
            || !type.IsAssignableTo(typeof(IEndpointMetadataProvider))
        )
        {
            return [];
        }

        var builder = new RouteEndpointBuilder(requestDelegate: null, RoutePatternFactory.Parse("/"), order: 0)
        {
            ApplicationServices = services,
        };
        MethodInfo populate = typeof(TypedResultResponses).GetMethod(nameof(Populate))!.MakeGenericMethod(type);
        populate.Invoke(obj: null, [action.Declaration, builder]);
        return [.. builder.Metadata.OfType<IProducesResponseTypeMetadata>()];
    }

    public static void Populate<TResult>(MethodInfo method, EndpointBuilder builder)
        where TResult : IEndpointMetadataProvider => TResult.PopulateMetadata(method, builder);
}
