namespace Keyway.Tool.Queue;

/// <summary>Prints the backlog, as a table or as JSON.</summary>
internal static class BacklogPrinter
{
    public static void Print(IReadOnlyList<BacklogRow> rows, bool asJson)
    {
        if (!asJson)
        {
            PrintTable(rows);
            return;
        }

        foreach (BacklogRow row in rows)
        {
            JsonLine.Print(row);
        }
    }

    private static void PrintTable(IReadOnlyList<BacklogRow> rows)
    {
        var table = new TextTable("ACTION", "SERVICE", "WAITING", "IN PROGRESS", "DEAD", "NOTE");
        foreach (BacklogRow row in rows)
        {
            string service = row.Service ?? "-";
            table.Add(row.Action, service, $"{row.Waiting}", $"{row.InProgress}", $"{row.DeadLetters}", NoteOn(row));
        }

        table.Print(ifEmpty: "No actions with messages or consumers.");
    }

    private static string NoteOn(BacklogRow row)
    {
        if (row.IsServiceUnknown)
        {
            return $"unknown service, with the consumer {row.Consumer}";
        }

        return row.Consumer is null ? "no consumer" : "";
    }
}
