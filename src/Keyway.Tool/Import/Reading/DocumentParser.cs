using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using Microsoft.OpenApi;
using SharpYaml;

namespace Keyway.Tool.Import;

/// <summary>Turns a file's bytes into JSON, whether they are JSON or YAML, in UTF-8, UTF-16 or UTF-32.</summary>
internal static class DocumentParser
{
    private const int MaxDepth = 200;

    private static readonly JsonDocumentOptions JsonOptions = new()
    {
        MaxDepth = MaxDepth,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    private static ReadOnlySpan<byte> Whitespace => " \t\r\n"u8;

    /// <param name="bytes">The file's content.</param>
    /// <param name="fileName">The file's name, for messages and for its extension.</param>
    public static JsonNode? Parse(byte[] bytes, string fileName)
    {
        ReadOnlySpan<byte> text = JsonText.AsPlainUtf8(bytes);
        CheckEncoding(text, fileName);
        try
        {
            return IsJson(text, fileName)
                ? JsonNode.Parse(text, documentOptions: JsonOptions)
                : YamlToJson.Convert(Encoding.UTF8.GetString(text), MaxDepth);
        }
        catch (JsonException exception)
        {
            string place = exception.LineNumber is { } line ? $"{fileName}, line {line + 1}" : fileName;
            throw new ToolException($"{place}: It is not valid JSON. {JsonText.Reason(exception)}");
        }
        catch (YamlException exception)
        {
            // SharpYaml starts its message with the position, which ends in "): ".
            string reason = exception.Message.Split("): ", 2)[^1];
            string yaml = Encoding.UTF8.GetString(text);
            if (InvisibleCharacters.Explain(yaml, exception.Start.Line, exception.End.Line) is { } cause)
            {
                reason = $"{reason.TrimEnd('.')}. {cause}";
            }

            throw new ToolException($"{fileName}, line {exception.Start.Line + 1}: It is not valid YAML. {reason}");
        }
        catch (Exception exception) when (IsCausedByOddInput(exception))
        {
            throw new ToolException($"{fileName}: It cannot be read. {exception.Message}");
        }
    }

    private static void CheckEncoding(ReadOnlySpan<byte> text, string fileName)
    {
        if (Utf8.IsValid(text))
        {
            return;
        }

        // Decoding stops at the first invalid byte, which gives the line to report.
        Utf8.ToUtf16(text, new char[text.Length], out int validBytes, out _, replaceInvalidSequences: false);
        var line = JsonText.CountLines(text[..validBytes]) + 1;
        throw new ToolException($"{fileName}, line {line}: {JsonText.NotUtf8}");
    }

    private static bool IsJson(ReadOnlySpan<byte> text, string fileName)
    {
        ReadOnlySpan<byte> start = text.TrimStart(Whitespace);
        if (start.IsEmpty)
        {
            return false;
        }

        if (fileName.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        // YAML can start with a brace too, so what follows the brace decides. A quote suggests JSON, because YAML
        // seldom quotes its keys. A slash suggests a comment in JSON, because a comment in YAML starts with #.
        ReadOnlySpan<byte> afterBrace = start[1..].TrimStart(Whitespace);
        return start.StartsWith("{"u8) && (afterBrace.StartsWith("\""u8) || afterBrace.StartsWith("/"u8));
    }

    /// <summary>The libraries throw these for text that is well formed but has no meaning as JSON.</summary>
    private static bool IsCausedByOddInput(Exception exception)
    {
        return exception
            is OpenApiException
                or ArgumentException
                or InvalidOperationException
                or InvalidCastException
                or NotSupportedException;
    }
}
