using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>OpenAPI's styles, as the named arguments of Keyway's attributes.</summary>
internal static class Styles
{
    /// <summary>The reader drops OpenAPI 2.0's default, which is not that of later versions.</summary>
    public static (ParameterStyle Style, bool Explode) OfSwagger(Node parameter, Report report)
    {
        string? format = parameter["collectionFormat"]?.Text;
        bool isPairs = parameter["in"]?.Text is "query" or "formData";
        if (format is not (null or "csv") && !(isPairs && (format is "multi" or "ssv" or "pipes")))
        {
            report.Warn(parameter, $"Its items are joined with commas, because {format} has no counterpart here.");
        }

        return !isPairs
            ? (ParameterStyle.Simple, false)
            : (
                format switch
                {
                    "ssv" => ParameterStyle.SpaceDelimited,
                    "pipes" => ParameterStyle.PipeDelimited,
                    _ => ParameterStyle.Form,
                },
                format == "multi" || parameter["type"]?.Text != "array"
            );
    }

    /// <summary>Nothing where the attribute's own default spells the value alike.</summary>
    public static IEnumerable<string> Arguments(ParameterStyle? declared, bool explode, ValueStyle usual, Use use)
    {
        ValueStyle style = declared is null or ParameterStyle.Cookie
            ? usual
            : Enum.Parse<ValueStyle>(declared.ToString()!);
        bool isSingle = IsSingle(use);
        bool isUsual = isSingle
            ? style is not (ValueStyle.Label or ValueStyle.Matrix)
            : style == ValueStyle.Form && explode && use.Kind is Container { IsMap: false } list && IsSingle(list.Item);
        return isUsual
            ? []
            :
            [
                $"Style = ValueStyle.{style}",
                .. isSingle || style == ValueStyle.DeepObject || explode == (style == ValueStyle.Form)
                    ? []
                    : new[] { $"Explode = {(explode ? "true" : "false")}" },
            ];
    }

    public static bool IsSingle(Use use) =>
        use.Kind is EnumType or NumbersType
        || (use.Kind is Builtin && use.Kind != Builtin.Json && use.Kind != Builtin.File);
}
